#include "app/slicing/classifier_training.hpp"

#include <fmt/format.h>

#include "cad/shapes.hpp"
#include "cad/training.hpp"
#include "holdfast/errors.hpp"
#include "io/sections_file.hpp"
#include "model/parallel.hpp"

namespace holdfast::app {
namespace {

std::vector<cad::Example> examples_in_file(const std::string& file, std::size_t tool,
                                           const CadOptions& options, Diagnostics& diagnostics) {
  Diagnostics own;
  const CadModel model = slice_cad_file(file, options, own);
  for (const std::string& warning : own.warnings()) diagnostics.warn(fmt::format("{}: {}", file, warning));
  try {
    return cad::examples_of(model.stack, tool);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file, error.what()));
  }
}

io::report::Table confusion_table(const cad::Confusion& confusion, io::Json& summary) {
  io::report::Table table{
      .header = {"True label", "as body", "as holder", "as channel", "as insert", "Recall", "Precision"}};
  summary["labels"] = cad::label_names();
  summary["confusion"] = confusion.counts;
  for (std::size_t label = 0; label < cad::label_names().size(); ++label) {
    const std::string& name = cad::label_names()[label];
    std::vector<std::string>& row = table.rows.emplace_back(1, name);
    for (const std::size_t count : confusion.counts[label]) row.push_back(std::to_string(count));
    for (const auto& [key, share] :
         {std::pair{"recall", confusion.recall(label)}, {"precision", confusion.precision(label)}}) {
      row.push_back(share ? fmt::format("{:.1f}%", 100 * *share) : "");
      if (share) summary[key][name] = *share;
    }
  }
  return table;
}

io::report::Table feature_table(const std::vector<cad::FeatureTest>& tests, io::Json& summary) {
  io::report::Table table{.header = {"Feature", "Chi-square", "p", "Used"}};
  for (std::size_t index = 0; index < tests.size(); ++index) {
    const cad::FeatureTest& test = tests[index];
    const std::string& name = cad::feature_names()[index];
    summary["features"].push_back({{"name", name},
                                   {"chi_square", test.chi_square},
                                   {"p_value", test.p_value},
                                   {"selected", test.selected()}});
    table.rows.push_back({name, fmt::format("{:.0f}", test.chi_square), fmt::format("{:.2g}", test.p_value),
                          test.selected() ? "yes" : "no"});
  }
  return table;
}

}  // namespace

Outcome train_classifier(const std::vector<std::string>& files, std::size_t generated,
                         const CadOptions& options, Diagnostics& diagnostics) {
  const std::size_t count = files.size() + generated;
  if (count < cad::fewest_training_tools || count > cad::most_training_tools) {
    throw InputError(
        fmt::format("training takes {} to {} tools, and there are {}; --generated adds synthetic ones",
                    cad::fewest_training_tools, cad::most_training_tools, count));
  }
  std::vector<std::vector<cad::Example>> per_tool(count);
  for (std::size_t tool = 0; tool < files.size(); ++tool)
    per_tool[tool] = examples_in_file(files[tool], tool, options, diagnostics);
  parallel_for(generated, [&](std::size_t index) {
    const cad::Stack stack = cad::stack_slices(cad::closed_mesh(cad::generated_tool(index), diagnostics),
                                               1e-3, {0, 0, 1}, diagnostics);
    per_tool[files.size() + index] = cad::examples_of(stack, files.size() + index);
  });
  std::vector<cad::Example> examples;
  for (const std::vector<cad::Example>& own : per_tool)
    examples.insert(examples.end(), own.begin(), own.end());
  diagnostics.progress(fmt::format("training on {} contours", examples.size()));
  const cad::Training training = cad::train(examples);

  Outcome outcome{.summary = {{"given_tools", files.size()},
                              {"generated_tools", generated},
                              {"trained_tools", training.trained_tools},
                              {"held_out_tools", training.held_out_tools},
                              {"cost", training.cost},
                              {"gamma", training.classifier.gamma}},
                  .report = {.title = "Contour classifier"},
                  .files = {{"classifier.json", io::classifier_text(training.classifier)}}};
  const io::report::Table facts{
      .rows = {{"Tools", fmt::format("{} from files, {} synthetic", files.size(), generated)},
               {"Kept out of training", std::to_string(training.held_out_tools)},
               {"Cost, gamma", fmt::format("{}, {}", training.cost, training.classifier.gamma)},
               {"Support vectors", std::to_string(training.classifier.vectors.size())}}};
  outcome.report.sections = {{.title = "Training", .tables = {facts}},
                             {.title = "Contours of the tools kept out",
                              .tables = {confusion_table(training.held_out, outcome.summary)}},
                             {.title = "Features",
                              .tables = {feature_table(training.tests, outcome.summary)},
                              .in_terminal = false}};
  return outcome;
}

}  // namespace holdfast::app
