#include "app/measurement/validation.hpp"

#include <fmt/format.h>

#include "app/measurement/frf_arguments.hpp"
#include "io/report/frf_plots.hpp"
#include "rcsa/measured/comparison.hpp"
#include "rcsa/measured/lines.hpp"

namespace holdfast::app {
namespace {

void add_mode_pair(const rcsa::ModePair& pair, io::Json& modes, io::report::Table& table) {
  io::Json entry;
  std::vector<std::string> row(6, "-");
  const auto add_side = [&](const std::optional<rcsa::Peak>& peak, const std::string& side,
                            std::size_t column) {
    if (!peak) return;
    entry[side + "_frequency"] = peak->mode.frequency;
    entry[side + "_damping_ratio"] = peak->mode.damping_ratio;
    entry[side + "_amplitude"] = peak->amplitude;
    row[column] = format_quantity(peak->mode.frequency, "Hz", 5);
    row[column + 3] = format_quantity(peak->amplitude, "um/N", 3);
  };
  add_side(pair.measured, "measured", 0);
  add_side(pair.predicted, "predicted", 1);
  if (pair.measured && pair.predicted) {
    const double frequency_error = pair.predicted->mode.frequency / pair.measured->mode.frequency - 1;
    const double amplitude_error = pair.predicted->amplitude / pair.measured->amplitude - 1;
    entry["frequency_error"] = frequency_error;
    entry["amplitude_error"] = amplitude_error;
    row[2] = fmt::format("{:+.2f} %", 100 * frequency_error);
    row[5] = fmt::format("{:+.1f} %", 100 * amplitude_error);
  }
  modes.push_back(entry);
  table.rows.push_back(row);
}

}  // namespace

void add_validation(Outcome& outcome, const ToolPoint& point, const rcsa::Frf& measured,
                    const std::string& direction) {
  const Interval band{measured.frequencies.front(), measured.frequencies.back()};
  std::vector<rcsa::Peak> predicted;
  for (std::size_t mode = 0; mode < point.modes.size(); ++mode) {
    if (point.modes[mode].frequency > band.from && point.modes[mode].frequency < band.to)
      predicted.push_back({point.modes[mode], point.mode_amplitudes[mode]});
  }
  const rcsa::Frf frf = point.lines.entry();
  const double error = rcsa::relative_rms_error(rcsa::resampled(frf, measured.frequencies), measured);
  io::Json summary = {{"band", {band.from, band.to}}, {"rms_error", error}, {"modes", io::Json::array()}};
  io::report::Table modes{
      .header = {"Measured", "Predicted", "Error", "Measured peak", "Predicted peak", "Error"}};
  for (const rcsa::ModePair& pair : rcsa::pair_modes(predicted, rcsa::measured_peaks(measured)))
    add_mode_pair(pair, summary["modes"], modes);
  outcome.summary[direction.empty() ? "validation" : "validation_" + direction] = summary;
  outcome.report.sections.push_back(
      {.title = direction.empty() ? "Against the measurement" : "Against the measurement in " + direction,
       .note = "Errors are predicted over measured, less one. The measured modes come from a modal fit; a "
               "dash marks a mode that only one side has.",
       .tables = {{.rows = {{"Band", band_text(measured.frequencies)},
                            {"Rms error", format_quantity(error, "%", 3)}}},
                  modes},
       .plots = io::report::frf_plots({{"Predicted", rcsa::within_band(frf, band), io::report::Style::dashed},
                                       {"Measured", measured}})});
}

}  // namespace holdfast::app
