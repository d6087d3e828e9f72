#include "app/prediction/prediction_output.hpp"

#include <fmt/format.h>

#include "app/measurement/validation.hpp"
#include "app/prediction/prediction_files.hpp"
#include "io/report/frf_plots.hpp"
#include "model/units.hpp"

namespace holdfast::app {
namespace {

io::report::Section tool_point_section(const ToolPoint& point, const std::string& title) {
  io::report::Section section{.title = title,
                              .note = "Deflection of the tip per force at the tip, at small amplitude."};
  if (point.static_compliance) {
    section.tables.push_back(
        {.rows = {{"Static compliance", format_quantity(*point.static_compliance, "m/N")},
                  {"Static stiffness", format_quantity(1 / *point.static_compliance, "N/um")}}});
  }
  if (!point.modes.empty()) section.tables.push_back(io::report::mode_table(point.modes));
  section.plots = io::report::frf_plots({{"Predicted", point.lines.entry()}}, point.modes);
  return section;
}

io::report::Section amplitude_section(const ToolPoint& point, const std::string& title) {
  io::report::Table table{.header = {"Force", "Peak at", "Peak height", "Moment at the mouth"}};
  std::vector<io::report::LabelledFrf> curves{{"Small amplitude", point.lines.entry()}};
  for (const rcsa::LoadedResponse& response : point.loaded) {
    table.rows.push_back({format_quantity(response.force, "N"),
                          format_quantity(response.peak.frequency, "Hz", 5),
                          format_quantity(std::abs(response.peak.receptance), "m/N"),
                          format_quantity(response.peak.mouth_moment, "N m")});
    curves.push_back({table.rows.back().front(), response.frf});
  }
  const Interval around_peak{0.95 * point.loaded.back().peak.frequency,
                             1.05 * point.loaded.front().peak.frequency};
  io::report::Plot plot = io::report::magnitude_plot(curves, around_peak);
  plot.title = "The highest peak";
  return {.title = title + " under load",
          .note = "A larger force makes more of the joint slip, which lowers the peak and its frequency.",
          .tables = {table},
          .plots = {plot}};
}

void add_direction(Outcome& outcome, const ToolPoint& point, const std::string& key,
                   const std::string& title) {
  outcome.summary[key] = tool_point_summary(point);
  outcome.report.sections.push_back(tool_point_section(point, title));
  if (!point.loaded.empty()) outcome.report.sections.push_back(amplitude_section(point, title));
}

}  // namespace

io::Json tool_point_summary(const ToolPoint& point) {
  io::Json summary;
  if (point.static_compliance) summary["static_compliance"] = *point.static_compliance;
  summary["modes"] = io::as_json(point.modes);
  for (const rcsa::LoadedResponse& response : point.loaded) {
    summary["amplitudes"].push_back({{"force", response.force},
                                     {"peak_frequency", response.peak.frequency},
                                     {"peak_receptance", std::abs(response.peak.receptance)},
                                     {"largest_mouth_moment", response.largest_moment}});
  }
  return summary;
}

void add_prediction(Outcome& outcome, const Prediction& prediction, const PredictionSetup& setup,
                    const io::Case& input) {
  add_direction(outcome, prediction.x, "tool_point", prediction.y ? "Tool point in x" : "Tool point");
  if (prediction.y) add_direction(outcome, *prediction.y, "tool_point_y", "Tool point in y");
  if (setup.validation.x) add_validation(outcome, prediction.x, *setup.validation.x, "");
  if (setup.validation.y)
    add_validation(outcome, prediction.y ? *prediction.y : prediction.x, *setup.validation.y, "y");
  outcome.files.merge(prediction_files(prediction, setup, input.text()));
}

}  // namespace holdfast::app
