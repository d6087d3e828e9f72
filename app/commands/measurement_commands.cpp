#include "app/commands/measurement_commands.hpp"

#include "app/measurement/frf_files.hpp"

namespace holdfast::app {

std::vector<Command> measurement_commands() { return {frf_info_command(), frf_convert_command()}; }

void check_measurement(const io::Case&, io::report::Table&, Diagnostics&) {}

}  // namespace holdfast::app
