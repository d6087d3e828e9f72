#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "app/measurement/identify.hpp"
#include "app/prediction/prediction.hpp"
#include "io/case/base_section.hpp"
#include "io/csv.hpp"
#include "model/units.hpp"
#include "rcsa/measured/spacing.hpp"

namespace holdfast::app {
namespace {

using SpacingRows = std::vector<rcsa::SpacingRow>;
constexpr std::array order_names{"First order", "Second order"};

/// The frequencies of the artifact's modes that reach a tenth of the highest one.
std::vector<double> main_peaks(const io::Case& input, const PredictionSetup& setup) {
  Diagnostics unheard;
  const ToolPoint tip = predict(setup, {}, unheard).x;
  if (tip.modes.empty())
    input["frequency.max"].fail("leaves the artifact no mode in the band, and the advice is for its peaks");
  const double highest = *std::max_element(tip.mode_amplitudes.begin(), tip.mode_amplitudes.end());
  std::vector<double> peaks;
  for (std::size_t mode = 0; mode < tip.modes.size(); ++mode) {
    if (tip.mode_amplitudes[mode] >= highest / 10) peaks.push_back(tip.modes[mode].frequency);
  }
  return peaks;
}

io::report::Plot spacing_plot(const std::string& title, const io::report::Axis& axis) {
  return {.title = title, .x = {"Spacing", "mm"}, .y = axis};
}

template <class Value>
io::report::Series spacing_series(const SpacingRows& rows, const std::string& label, const Value& value) {
  io::report::Series series{label};
  for (const rcsa::SpacingRow& row : rows) {
    series.x.push_back(1e3 * row.spacing);
    series.y.push_back(value(row));
  }
  return series;
}

io::report::Plot error_map(const SpacingRows& rows, std::size_t order) {
  io::report::Map map{.value = {"Error of P", "%", true}};
  for (const rcsa::SpacingRow& row : rows) {
    if (std::isfinite(row.orders.at(order).p.truncation)) map.x.push_back(1e3 * row.spacing);
  }
  for (int step = 0; step < 20; ++step) {
    map.y.push_back(0.05 + 0.1 * step);
    for (std::size_t row = 0; row < map.x.size(); ++row)
      map.values.push_back(std::min(100 * rows[row].orders.at(order).p.total(map.y.back() / 100), 1000.0));
  }
  io::report::Plot plot =
      spacing_plot(fmt::format("{}: truncation and noise", order_names.at(order)), {"Noise", "%"});
  plot.map = std::move(map);
  return plot;
}

std::vector<io::report::Plot> spacing_plots(const SpacingRows& rows, bool with_condition) {
  io::report::Plot truncation = spacing_plot("Truncation at the peaks", {"Error", "%", true});
  for (const std::size_t order : {0, 1}) {
    const std::string name = order_names.at(order);
    truncation.series.push_back(spacing_series(
        rows, name + ", L", [=](const auto& row) { return 100 * row.orders.at(order).l.truncation; }));
    truncation.series.push_back(spacing_series(
        rows, name + ", P", [=](const auto& row) { return 100 * row.orders.at(order).p.truncation; }));
  }
  truncation.wide = !with_condition;
  std::vector<io::report::Plot> plots{error_map(rows, 0), error_map(rows, 1), truncation};
  if (!with_condition) return plots;
  plots.push_back(spacing_plot("Least squares, which has no truncation", {"Condition figure", "1", true}));
  plots.back().series.push_back(spacing_series(rows, "", [](const auto& row) { return row.condition; }));
  return plots;
}

std::string spacing_csv(const SpacingRows& rows) {
  io::CsvWriter csv(
      {"spacing_m", "order", "l_truncation", "l_amplification", "p_truncation", "p_amplification"});
  for (const int order : {0, 1}) {
    for (const rcsa::SpacingRow& row : rows) {
      const auto [l, p] = row.orders.at(order);
      if (std::isfinite(p.truncation))
        csv.numbers(std::array{row.spacing, order + 1.0, l.truncation, l.amplification, p.truncation,
                               p.amplification})
            .end_row();
    }
  }
  return csv.take();
}

io::report::Table order_table(const SpacingRows& rows, const Body& artifact, double noise,
                              io::Json& summary) {
  io::report::Table table{.header = {"Differences", "Best spacing", "Per length", "Per diameter",
                                     "Error of L", "Error of P", "Truncation below 2% up to"}};
  for (const std::size_t order : {0, 1}) {
    const rcsa::SpacingRow& best = rcsa::best_spacing(rows, order, noise);
    const auto [l, p] = best.orders.at(order);
    const std::optional<double> widest = rcsa::widest_suitable_spacing(rows, order);
    io::Json& entry = summary[order == 0 ? "first_order" : "second_order"];
    entry = {{"best_spacing", best.spacing}, {"l_error", l.total(noise)}, {"p_error", p.total(noise)}};
    if (widest) entry["widest_suitable_spacing"] = *widest;
    table.rows.push_back({order_names.at(order), format_quantity(best.spacing, "mm"),
                          fmt::format("{:.2f}", best.spacing / artifact.end()),
                          fmt::format("{:.2f}", best.spacing / artifact.outer_diameter_at(artifact.end())),
                          format_quantity(l.total(noise), "%", 3), format_quantity(p.total(noise), "%", 3),
                          widest ? format_quantity(*widest, "mm") : "no spacing"});
  }
  return table;
}

}  // namespace

Outcome identify_spacing_case(const io::Case& input, Diagnostics& diagnostics) {
  PredictionSetup setup{.holder = io::read_artifact(input, diagnostics),
                        .base = io::read_base(input["base"], diagnostics)};
  setup.frequencies = io::read_frequencies(input, setup.base);
  setup.request.theory = io::read_beam_theory(input);
  const double noise = input["identify.expected_noise"].number();
  if (setup.base.is_clamped)
    diagnostics.warn(
        "The advice is for the artifact on a rigid base. Give a rough [base], or one identified before, for "
        "better.");
  const std::vector<double> peaks = main_peaks(input, setup);
  const SpacingRows rows =
      rcsa::spacing_errors(rcsa::make_beam(setup.holder, setup.request.theory), setup.base.x, peaks);

  io::Json summary = {{"noise", noise}, {"peaks", peaks}};
  const std::optional<double> threshold = rcsa::first_order_threshold(rows);
  if (threshold) summary["first_order_above_noise"] = *threshold;
  io::report::Table facts{
      .rows = {{"Judged at", fmt::format("{:.0f} Hz", fmt::join(peaks, ", "))},
               {"Expected noise", format_quantity(noise, "%")},
               {"First order gives the better P",
                threshold.value_or(1) < 1e-5 ? "at any noise"
                : threshold                  ? "above " + format_quantity(*threshold, "%", 2) + " noise"
                                             : "at no noise up to 20 %"},
               {"Chaux's general thresholds", "2.47 % for L, 0.47 % for P"},
               {"Chaux's suitable zones",
                "0.1 to 0.5 lengths and 0.5 to 8 diameters; second order 0.1 to 0.3 and 1 to 8"}}};
  if (!setup.base.is_clamped) {
    const auto best = std::min_element(rows.begin(), rows.end(), [](const auto& first, const auto& second) {
      return first.condition < second.condition;
    });
    summary["least_squares"] = {{"best_spacing", best->spacing}, {"condition", best->condition}};
    facts.rows.push_back(
        {"Least squares", fmt::format("best at {}, with a condition figure of {:.3g}",
                                      format_quantity(best->spacing, "mm"), best->condition)});
  }
  const io::report::Table orders = order_table(rows, setup.holder, noise, summary);
  return {
      .summary = {{"spacing", summary}},
      .report =
          {.sections =
               {{.title = "Spacing of the taps",
                 .note = "A wide spacing truncates, and a narrow one magnifies noise. Errors are those of "
                         "the peak magnitudes of L and P at the tip, with noise at two standard deviations.",
                 .tables = {orders, facts},
                 .plots = spacing_plots(rows, !setup.base.is_clamped)}}},
      .files = {{"spacing.csv", spacing_csv(rows)}}};
}

}  // namespace holdfast::app
