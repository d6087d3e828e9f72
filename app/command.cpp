#include "app/command.hpp"

#include <algorithm>

#include "app/measurement/frf_arguments.hpp"

namespace holdfast::app {

Option output_option() {
  return {.name = "--out", .help = "Folder for the results; created if need be", .required = true};
}

std::vector<Option> case_options() {
  return {{.name = "CASE", .help = "The case file (TOML)", .required = true},
          {.name = "--set",
           .help = "Replace a key, as in 'tool.overhang=80 mm'",
           .kind = Option::Kind::repeated}};
}

io::Case load_case(const Arguments& arguments, Diagnostics& diagnostics) {
  io::Case input = io::Case::load(arguments.value("CASE"), arguments.values("--set"));
  // Reading the title here also refuses a bad one before the work, not after it.
  const std::string title = input.title();
  const std::string bytes = io::read_file(arguments.value("CASE"));
  const bool is_ascii =
      std::all_of(title.begin(), title.end(), [](unsigned char byte) { return byte < 0x80; });
  const bool recoded = bytes.find('\0') == std::string::npos && input["title"].is(io::Node::Kind::text) &&
                       input.text().find(title) != std::string::npos &&
                       bytes.find(title) == std::string::npos;
  if (!is_ascii && recoded && !input["title"].node().override)
    diagnostics.warn(
        "The case is not UTF-8, and was read as Windows-1252. If its title looks wrong, save it as UTF-8.");
  return input;
}

void add_case(Outcome& outcome, const io::Case& input) {
  outcome.report.title = input.title();
  io::report::Table table;
  for (const auto& [key, value] : input.inputs()) table.rows.push_back({key, value});
  outcome.report.sections.push_back({.title = "Inputs", .tables = {table}, .in_terminal = false});
}

Command case_command(std::string name, std::string help,
                     std::function<Outcome(const io::Case&, Diagnostics&)> run) {
  std::vector<Option> options = case_options();
  options.push_back(output_option());
  return {std::move(name), std::move(help), std::move(options),
          [run = std::move(run)](const Arguments& arguments, Diagnostics& diagnostics) {
            const io::Case input = load_case(arguments, diagnostics);

            Outcome outcome = run(input, diagnostics);
            for (const char* table : {"validation", "dynamics", "taps"}) {
              const std::vector<std::filesystem::path> measurements = input.named_files(table);
              refuse_overwriting(arguments, outcome, {measurements.begin(), measurements.end()});
            }
            add_case(outcome, input);
            return outcome;
          }};
}

}  // namespace holdfast::app
