#pragma once

#include "app/command.hpp"

namespace holdfast::app {

/// `frf` and `identify`.
[[nodiscard]] std::vector<Command> measurement_commands();

/// Reads the tables of a case that name measurements, and their files, and adds what it finds to `facts`.
void check_measurement(const io::Case& input, io::report::Table& facts, Diagnostics& diagnostics);

}  // namespace holdfast::app
