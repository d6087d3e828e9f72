#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "app/contact_model.hpp"
#include "app/with_fem/sweep_output.hpp"
#include "app/with_fem/sweep_run.hpp"
#include "holdfast/errors.hpp"
#include "io/case/geometry_section.hpp"
#include "io/joint_file.hpp"
#include "io/report/joint_plots.hpp"

namespace holdfast::app {
namespace {

io::Json point_summary(const io::Sweep& sweep, std::size_t index, const SweepPoint& point) {
  io::Json summary;
  const std::vector<std::size_t> indices = rcsa::grid_indices(sweep.axes(), index);
  for (std::size_t axis = 0; axis < indices.size(); ++axis) {
    const std::string name = sweep.name_of(axis, indices[axis]);
    summary["values"][sweep.axes()[axis].key] =
        name.empty() ? io::Json(sweep.axes()[axis].values[indices[axis]]) : io::Json(name);
  }
  summary.update(point.summary);
  return summary;
}

/// The first few of the points' errors and warnings; summary.json has them all.
void pass_on_messages(const io::Sweep& sweep, const std::vector<SweepPoint>& points,
                      Diagnostics& diagnostics) {
  constexpr std::size_t most_messages = 10;
  std::vector<std::string> messages;
  std::map<std::string, std::vector<std::size_t>> warned;
  for (std::size_t index = 0; index < points.size(); ++index) {
    const io::Json& summary = points[index].summary;
    if (summary.contains("error"))
      messages.push_back(
          fmt::format("The point {} failed: {}", sweep.describe(index), summary.value("error", "")));
    for (const io::Json& warning : summary["warnings"]) warned[warning].push_back(index);
  }
  for (const auto& [warning, indices] : warned) {
    messages.push_back(fmt::format(
        "At {}: {}",
        indices.size() == 1 ? sweep.describe(indices.front()) : fmt::format("{} points", indices.size()),
        warning));
  }
  for (std::size_t index = 0; index < std::min(messages.size(), most_messages); ++index)
    diagnostics.warn(messages[index]);
  if (messages.size() > most_messages)
    diagnostics.warn(fmt::format("summary.json has {} more such messages, each with its point.",
                                 messages.size() - most_messages));
}

}  // namespace

Outcome run_sweep(const io::Case& input, const std::filesystem::path& output, Diagnostics& diagnostics) {
  const io::Sweep sweep(input);
  const std::optional<std::vector<SweepPoint>> points = run_points(sweep, output, diagnostics);
  if (!points) return {.silent = true};
  const auto solved = std::find_if(points->begin(), points->end(),
                                   [](const SweepPoint& point) { return !point.summary.contains("error"); });
  if (solved == points->end()) {
    const std::string message = fmt::format("every point of the sweep failed. At {}: {}", sweep.describe(0),
                                            points->front().summary.value("error", ""));
    if (points->front().summary["status"] == "bad_input") throw InputError(message);
    throw ConvergenceError(message);
  }
  pass_on_messages(sweep, *points, diagnostics);
  if (input["fit.shank_tolerance"].present() || input["fit.bore_tolerance"].present()) {
    diagnostics.warn(
        "A sweep solves each point at its nominal interference; `holdfast run` gives the ends of a tolerance "
        "band.");
  }

  Outcome outcome;
  rcsa::JointTable table{sweep.axes()};
  outcome.summary["failed_points"] =
      std::count_if(points->begin(), points->end(),
                    [](const SweepPoint& point) { return point.summary.contains("error"); });
  for (const SweepPoint& point : *points) {
    outcome.summary["points"].push_back(point_summary(sweep, table.entries.size(), point));
    table.entries.push_back(point.entry);
  }
  if (std::any_of(table.entries.begin(), table.entries.end(),
                  [](const rcsa::TableEntry& entry) { return entry.joint.has_value(); })) {
    outcome.files = io::joint_table_files(table, input.text());
  }
  const auto first = static_cast<std::size_t>(solved - points->begin());
  const Geometry geometry = io::read_geometry(sweep.at(first));
  outcome.report.sections.push_back(io::report::assembly_section(geometry.holder, geometry));
  outcome.report.sections.back().note = "At " + sweep.describe(first) + ".";
  add_sweep_results(outcome, sweep, *points);
  return outcome;
}

}  // namespace holdfast::app
