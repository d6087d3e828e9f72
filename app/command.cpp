#include "app/command.hpp"

#include <algorithm>

namespace holdfast::app {

Option output_option() {
  return {.name = "--out",
          .help = "Folder for the results; created if need be",
          .required = true,
          .is_output = true};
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
  static_cast<void>(input.title());
  input.warn_of_code_page(diagnostics);
  return input;
}

void add_case(Outcome& outcome, const io::Case& input) {
  outcome.report.title = input.title();
  io::report::Table table;
  for (const auto& [key, value] : input.inputs()) table.rows.push_back({key, value});
  outcome.report.sections.push_back({.title = "Inputs", .tables = {table}, .in_terminal = false});
  // The base may be what `identify base` on this same case is there to make again.
  std::vector<std::filesystem::path> files = input.named_files();
  for (const std::filesystem::path& file : input.named_files("base")) std::erase(files, file);
  outcome.inputs.insert(outcome.inputs.end(), files.begin(), files.end());
}

Command case_command(std::string name, std::string help,
                     std::function<Outcome(const io::Case&, Diagnostics&)> run) {
  std::vector<Option> options = case_options();
  options.push_back(output_option());
  return {std::move(name), std::move(help), std::move(options),
          [run = std::move(run)](const Arguments& arguments, Diagnostics& diagnostics) {
            const io::Case input = load_case(arguments, diagnostics);
            Outcome outcome = run(input, diagnostics);
            add_case(outcome, input);
            return outcome;
          }};
}

}  // namespace holdfast::app
