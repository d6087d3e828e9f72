#include "app/machining/lobes_report.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "app/machining/lobes_data.hpp"
#include "app/machining/lobes_plots.hpp"
#include "io/report/frf_plots.hpp"
#include "machining/floquet.hpp"
#include "model/units.hpp"

namespace holdfast::app {
namespace {

std::string cut_description(const machining::Cut& cut) {
  if (cut.operation == machining::Operation::turning) return "Turning";
  const char* kind = same_diameter(cut.radial_depth, cut.diameter)       ? "Slot"
                     : cut.operation == machining::Operation::up_milling ? "Up-milling"
                                                                         : "Down-milling";
  return fmt::format("{}, {} of {}, {} {}", kind, format_quantity(cut.radial_depth, "mm"),
                     format_quantity(cut.diameter, "mm"), cut.teeth, cut.teeth == 1 ? "tooth" : "teeth");
}

io::report::Section stability_section(const Lobes& lobes, const CaseDynamics& dynamics) {
  const machining::Limit& lowest = lobes.lowest();
  io::report::Table facts{
      .rows = {
          {"Cut", cut_description(lobes.cut)},
          {"Kt, Kr", format_quantity(lobes.cut.tangential_coefficient, "MPa") + ", " +
                         format_quantity(lobes.cut.radial_coefficient, "MPa")},
          {"Method", lobes.request.options.method == machining::Method::floquet ? "Floquet" : "Zero-order"},
          {"Lowest limit", limit_text(lowest) + " at " + format_quantity(lowest.speed, "rpm", 6)}}};
  for (std::size_t edge = 0; edge < dynamics.band.size(); ++edge) {
    const Lobes other{.limits = lobes.band_limits[edge]};
    facts.rows.push_back({dynamics.band[edge].label, limit_text(other.lowest()) + " at " +
                                                         format_quantity(other.lowest().speed, "rpm", 6)});
  }
  io::report::Section section{
      .title = "Stability",
      .note = "Cuts below the line are stable. It is the lowest unstable depth at each speed.",
      .tables = {facts},
      .plots = by_speed_plots(lobes)};
  section.plots.insert(section.plots.begin(), lobes_plot(lobes, dynamics));
  if (lobes.request.radial) section.plots.push_back(radial_plot(lobes));
  return section;
}

io::report::Section best_speeds_section(const Lobes& lobes) {
  io::report::Table table{.header = cut_headings(lobes.cut.feed.has_value())};
  for (const RecommendedCut& best : lobes.best) table.rows.push_back(cut_cells(best, lobes.cut));
  return {.title = "Best speeds, by removal rate",
          .note =
              "These depths lie on the limit, and a peak falls off steeply: leave a margin in both depth and "
              "speed. A positive surface error leaves material on the part.",
          .tables = {table}};
}

io::report::Section test_cuts_section(const Lobes& lobes) {
  const auto word = [](bool stable) { return stable ? "stable" : "chatter"; };
  io::report::Table table{.header = {"Speed", "Depth", "Radial depth", "Limit", "Found", "Predicted"}};
  std::size_t agreeing = 0;
  for (const TestVerdict& verdict : lobes.verdicts) {
    const io::TestCut& test = lobes.request.test_cuts[table.rows.size()];
    agreeing += test.stable == verdict.stable ? 1 : 0;
    table.rows.push_back({format_quantity(test.speed, "rpm", 6), format_quantity(test.depth, "mm"),
                          test.radial_depth > 0 ? format_quantity(test.radial_depth, "mm") : "-",
                          limit_text(verdict.limit), word(test.stable), word(verdict.stable)});
  }
  return {.title = fmt::format("Test cuts: {} of {} as predicted", agreeing, table.rows.size()),
          .note = "A test cut is drawn on the plots that have its radial depth or its speed.",
          .tables = {table}};
}

io::report::Section cut_dynamics_section(const machining::Dynamics& dynamics) {
  io::report::Section section{
      .title = "Dynamics at the cut", .note = "As the lobes use them.", .in_terminal = false};
  double highest = 0;
  io::report::Table table = io::report::mode_table({dynamics.modes.begin(), dynamics.modes.end()});
  table.header.emplace_back("Direction (x, y)");
  for (std::size_t index = 0; index < dynamics.modes.size(); ++index) {
    const machining::OrientedMode& mode = dynamics.modes[index];
    table.rows[index].push_back(fmt::format("{:.3g}, {:.3g}", mode.direction.x(), mode.direction.y()));
    if (mode.damping_ratio <= machining::largest_resonant_damping) {
      highest = std::max(highest, mode.frequency);
    } else {
      table.rows[index].front() = "Residual";
    }
  }
  if (!table.rows.empty()) section.tables.push_back(table);
  std::vector<io::report::LabelledFrf> curves;
  for (const int axis : {0, 1}) {
    rcsa::Frf frf = dynamics.frf.direct(axis);
    if (frf.values[frf.values.size() / 2] == 0.0) continue;
    curves.push_back({axis == 0 ? "x" : "y", std::move(frf),
                      axis == 0 ? io::report::Style::line : io::report::Style::dashed});
  }
  section.plots = {io::report::magnitude_plot(
      curves, highest > 0 ? std::optional(Interval{0, 2.5 * highest}) : std::nullopt)};
  return section;
}

}  // namespace

std::string limit_text(const machining::Limit& limit) {
  return (limit.instability == machining::Instability::none ? "over " : "") +
         format_quantity(limit.depth, "mm");
}

std::vector<std::string> cut_headings(bool with_feed) {
  std::vector<std::string> headings{"Speed", "Depth", "Limited by"};
  if (with_feed) headings.insert(headings.end(), {"Removal rate", "Power", "Surface error"});
  return headings;
}

std::vector<std::string> cut_cells(const RecommendedCut& best, const machining::Cut& cut) {
  std::vector<std::string> cells{format_quantity(best.speed, "rpm", 6), format_quantity(best.depth, "mm"),
                                 constraint_name(best.limited_by)};
  if (!cut.feed) return cells;
  const double rate = machining::removal_rate(cut, best.speed, best.depth);
  cells.insert(cells.end(), {format_quantity(rate, "cm^3/min"),
                             format_quantity(rate * cut.tangential_coefficient, "kW", 3),
                             format_quantity(best.surface_error.value_or(0), "um", 3)});
  return cells;
}

void add_lobes(Outcome& outcome, const Lobes& lobes, const CaseDynamics& dynamics) {
  add_lobes_data(outcome, lobes, dynamics);
  std::vector<io::report::Section> sections{stability_section(lobes, dynamics), best_speeds_section(lobes)};
  if (!lobes.verdicts.empty()) sections.push_back(test_cuts_section(lobes));
  sections.push_back(cut_dynamics_section(dynamics.nominal));
  outcome.report.sections.insert(outcome.report.sections.begin(), sections.begin(), sections.end());
}

}  // namespace holdfast::app
