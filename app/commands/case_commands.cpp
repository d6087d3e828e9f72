#include "app/commands/case_commands.hpp"

#include <embedded/starter_case.hpp>
#include <fmt/format.h>

#include "app/commands/check.hpp"
#include "holdfast/errors.hpp"

namespace holdfast::app {
namespace {

Outcome write_starter_case(const Arguments& arguments, Diagnostics& /*diagnostics*/) {
  if (!arguments.has("FILE")) return {.text = embedded::starter_case};
  const std::string file = arguments.value("FILE");
  if (std::filesystem::exists(file))
    throw InputError(fmt::format("{} exists already, and is left as it is", file));
  io::write_file(file, embedded::starter_case);
  return {.summary = {{"file", file}}, .text = io::report::printable(fmt::format("Written to {}\n", file))};
}

}  // namespace

std::vector<Command> case_commands() {
  return {{"init",
           "Write a commented case to start from",
           {{.name = "FILE", .help = "Where to write it; by default it is printed"}},
           write_starter_case},
          {"check", "Validate a case without solving it", case_options(),
           [](const Arguments& arguments, Diagnostics& diagnostics) {
             return check_case(load_case(arguments, diagnostics), diagnostics);
           }},
          {"keys", "Print the reference of all case keys", {}, [](const Arguments&, Diagnostics&) {
             return Outcome{.text = io::key_reference()};
           }}};
}

}  // namespace holdfast::app
