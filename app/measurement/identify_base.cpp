#include <algorithm>

#include <fmt/format.h>

#include "app/measurement/frf_arguments.hpp"
#include "app/measurement/identify.hpp"
#include "holdfast/errors.hpp"
#include "io/base_file.hpp"
#include "io/case/measurement_section.hpp"
#include "io/report/frf_plots.hpp"

namespace holdfast::app {
namespace {

void judge_base(const rcsa::IdentifiedDirection& found, const std::string& list, Diagnostics& diagnostics) {
  const std::string misfit = fmt::format("misses taps.{} by {:.0f}% rms, where their noise is {:.2g}%", list,
                                         100 * found.misfit, 100 * found.noise);
  const std::string causes =
      "the taps' positions and signs, the sensor's mass and delay, and the artifact's size and material";
  if (found.base.model && found.misfit > 0.4 + 2 * found.noise) {
    throw ConvergenceError(fmt::format(
        "the best modal base {}. Check {}; narrow the band; or set identify.noise_control = \"none\"", misfit,
        causes));
  }
  if (found.misfit > 0.01 + 2 * found.noise)
    diagnostics.warn(fmt::format("The artifact on this base {}. Check {}.", misfit, causes));
  const std::vector<rcsa::Receptance>& values = found.base.lines.values;
  const auto active = std::count_if(values.begin(), values.end(), [](const rcsa::Receptance& value) {
    return value(0, 0).imag() > 0.1 * std::abs(value(0, 0)) ||
           value(1, 1).imag() > 0.1 * std::abs(value(1, 1));
  });
  if (active > std::ssize(values) / 20) {
    diagnostics.warn(fmt::format(
        "At {}% of its lines the base from taps.{} has negative damping, so predictions on it may show false "
        "peaks. Noise, the scheme's own error or a wrong artifact can cause it.",
        100 * active / std::ssize(values), list));
  }
}

std::vector<io::report::Plot> base_plots(const rcsa::MeasuredDirection& base) {
  io::report::Plot deflection = io::report::magnitude_plot({{"", base.lines.entry()}});
  io::report::Plot rotation = io::report::magnitude_plot({{"", base.lines.entry(1, 1)}});
  deflection.title = "Deflection per force, H";
  rotation.title = "Rotation per moment, P";
  rotation.y.unit = "µrad/(N m)";
  deflection.wide = rotation.wide = false;
  return {deflection,
          rotation,
          {.title = "Condition figure",
           .x = deflection.x,
           .y = {"Error of the base per error of the taps", "1", true},
           .series = {{.x = base.lines.frequencies, .y = base.condition}},
           .wide = true}};
}

}  // namespace

io::report::Plot recoupled_plot(const rcsa::Taps& taps, const std::vector<rcsa::Frf>& recoupled) {
  std::vector<io::report::LabelledFrf> curves;
  curves.reserve(recoupled.size() + taps.frfs.size());
  // The first curves are drawn on top.
  for (const rcsa::Frf& frf : recoupled)
    curves.push_back({curves.empty() ? "Recoupled" : "", frf, io::report::Style::dashed});
  for (std::size_t tap = 0; tap < taps.frfs.size(); ++tap)
    curves.push_back(
        {fmt::format("{:g} / {:g} mm", 1e3 * taps.places[tap].response, 1e3 * taps.places[tap].force),
         taps.frfs[tap]});
  io::report::Plot plot = io::report::magnitude_plot(curves);
  for (int curve = 0; curve < std::ssize(curves); ++curve)
    plot.series[curve].colour = std::max(curve + 1 - static_cast<int>(recoupled.size()), 0);
  plot.title = "The taps (response / force, from the tip), and what the model makes of them";
  return plot;
}

rcsa::MeasuredDirection add_identified_base(Outcome& outcome, const io::Case& input, const Body& artifact,
                                            const std::string& list, const std::string& key,
                                            Diagnostics& diagnostics) {
  const rcsa::Taps taps = io::read_taps(input, list, artifact.end(), rcsa::Base{}.band, diagnostics);
  const rcsa::IdentificationOptions options = io::read_identification(input, list, taps, diagnostics);
  rcsa::IdentifiedDirection found = rcsa::identify_base(artifact, taps, options);
  judge_base(found, list, diagnostics);
  const std::vector<double>& frequencies = found.base.lines.frequencies;
  std::vector<double> condition = found.base.condition;
  std::sort(condition.begin(), condition.end());
  const double median = condition[condition.size() / 2];
  outcome.summary[key] = {{"scheme", rcsa::scheme_name(options.scheme)},
                          {"noise_control", found.smoothed ? "modal" : "none"},
                          {"lines", frequencies.size()},
                          {"band", {frequencies.front(), frequencies.back()}},
                          {"noise", found.noise},
                          {"misfit", found.misfit},
                          {"condition", {{"median", median}, {"largest", condition.back()}}},
                          {"resonances", found.base.resonances}};
  io::report::Section section{
      .title = list == "holder" ? "Base under the holder" : "Base in " + list,
      .note =
          "The receptance where the artifact's root was. The condition figure is the factor by which errors "
          "of the taps grow in it, line by line and before any modal fit.",
      .tables = {{.rows = {{"Scheme", rcsa::scheme_name(options.scheme) +
                                          (found.smoothed ? ", with a modal fit" : ", line by line")},
                           {"Band", band_text(frequencies)},
                           {"Noise of the taps", format_quantity(found.noise, "%", 2)},
                           {"Misfit of the taps", format_quantity(found.misfit, "%", 2)},
                           {"Condition figure",
                            fmt::format("median {:.3g}, largest {:.3g}", median, condition.back())},
                           {"Resonances",
                            found.base.resonances.empty()
                                ? "none"
                                : fmt::format("{:.0f} Hz", fmt::join(found.base.resonances, ", "))}}}},
      .plots = base_plots(found.base)};
  section.plots.insert(section.plots.begin(), recoupled_plot(taps, found.recoupled));
  outcome.report.sections.push_back(std::move(section));
  return std::move(found.base);
}

Outcome identify_base_case(const io::Case& input, Diagnostics& diagnostics) {
  const Body artifact = io::read_artifact(input, diagnostics);
  Outcome outcome;
  rcsa::MeasuredBase base{.x = add_identified_base(outcome, input, artifact, "x", "base", diagnostics),
                          .clamping_length = input["artifact.clamping_length"].optional_number()};
  if (input["taps.y"].present())
    base.y = add_identified_base(outcome, input, artifact, "y", "base_y", diagnostics);
  outcome.files["base.h5"] = io::base_hdf5(base, input.text());
  return outcome;
}

}  // namespace holdfast::app
