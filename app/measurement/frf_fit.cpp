#include <fmt/format.h>

#include "app/measurement/frf_arguments.hpp"
#include "app/measurement/frf_processing.hpp"
#include "io/csv.hpp"
#include "io/frf/frf_writer.hpp"
#include "io/report/frf_plots.hpp"
#include "rcsa/measured/lines.hpp"
#include "rcsa/measured/modal_fit.hpp"

namespace holdfast::app {
namespace {

Outcome fit_file(const Arguments& arguments, Diagnostics& diagnostics) {
  const std::string path = arguments.value("FILE");
  rcsa::ModalFitOptions options{.real_only = arguments.has("--real"), .is_cross = arguments.has("--cross")};
  options.most_modes = count_flag(arguments, "--max-modes", 60).value_or(options.most_modes);
  io::FrfOptions reading = frf_options(arguments);
  reading.is_cross = options.is_cross;
  const rcsa::Frf whole = io::read_frf(path, reading, diagnostics).frf;
  const rcsa::Frf measured = rcsa::within_band(whole, band_flags(arguments, whole));
  const rcsa::ModalFit fit = rcsa::fit_modes(measured, options);
  constexpr double poor_fit = 0.15;
  if (fit.rms_error > poor_fit) {
    diagnostics.warn(fmt::format(
        "The modes miss the FRF by {:.0f}% rms. Narrow the band with --min and --max, check the sign, the "
        "quantity and the delay, or give --cross for a cross FRF.",
        100 * fit.rms_error));
  }

  const Interval band{measured.frequencies.front(), measured.frequencies.back()};
  Outcome outcome{.summary = {{"band", {band.from, band.to}},
                              {"rms_error", fit.rms_error},
                              {"residual_flexibility", fit.residual_flexibility},
                              {"modes", io::as_json(fit.modes)}}};
  io::report::Table modes = io::report::mode_table(fit.modes);
  modes.header.insert(modes.header.end(), {"Phase", ""});
  io::CsvWriter csv({"frequency_hz", "damping_ratio", "stiffness_n_per_m", "phase_rad"});
  std::vector<rcsa::Mode> inside;
  for (std::size_t index = 0; index < fit.modes.size(); ++index) {
    const rcsa::Mode& mode = fit.modes[index];
    const bool in_band = mode.frequency >= band.from && mode.frequency <= band.to;
    if (in_band) inside.push_back(mode);
    outcome.summary["modes"][index].update({{"phase", fit.phases[index]}, {"in_band", in_band}});
    modes.rows[index].push_back(format_quantity(fit.phases[index], "deg", 2));
    modes.rows[index].emplace_back(in_band ? "" : "outside the band");
    csv.number(mode.frequency)
        .number(mode.damping_ratio)
        .number(mode.stiffness)
        .number(fit.phases[index])
        .end_row();
  }
  const io::report::Table facts{
      .rows = {{"Band", band_text(measured.frequencies)},
               {"Rms error", format_quantity(fit.rms_error, "%", 3)},
               {"Residual flexibility", format_quantity(fit.residual_flexibility, "m/N")}}};
  outcome.report = {
      .title = path,
      .sections = {{.title = "Modal fit",
                    .note = "The fit is the residual flexibility plus all modes listed. Those outside the "
                            "band only stand for what lies there.",
                    .tables = {facts, modes},
                    .plots = io::report::frf_plots(
                        {{"Fitted", fit.frf, io::report::Style::dashed}, {"Measured", measured}}, inside)}}};
  outcome.files = {{"modes.csv", csv.take()}, {"fitted.csv", io::frf_csv(fit.frf)}};
  return outcome;
}

}  // namespace

Command frf_fit_command() {
  return {"frf fit", "Find the frequency, damping and stiffness of an FRF's modes",
          with_frf_flags(with_band_flags(
              {frf_file_argument(),
               {.name = "--max-modes", .help = "At most this many; by default 30"},
               {"--real", "Give the modes no phases, even if that fits much worse", Option::Kind::flag},
               {"--cross", "It is a cross FRF, whose modal stiffnesses may be negative", Option::Kind::flag},
               optional_output()})),
          fit_file};
}

}  // namespace holdfast::app
