#include <fmt/format.h>

#include "app/measurement/frf_arguments.hpp"
#include "app/measurement/frf_processing.hpp"
#include "holdfast/errors.hpp"
#include "io/frf/frf_writer.hpp"
#include "io/report/frf_plots.hpp"
#include "rcsa/measured/lines.hpp"
#include "rcsa/measured/sensor.hpp"

namespace holdfast::app {
namespace {

constexpr io::Range delay_range{-0.1, 0.1};

/// Sets the sensor's mass and damping, and returns the reference without its delay.
rcsa::Frf fit_to_reference(const Arguments& arguments, const rcsa::Frf& measured, rcsa::Sensor& sensor,
                           Outcome& outcome, Diagnostics& diagnostics) {
  if (arguments.has("--sensor-mass") || arguments.has("--cable-damping"))
    throw InputError(
        "--reference fits the mass and the damping; leave --sensor-mass and --cable-damping out");
  const rcsa::Frf reference =
      io::read_frf(arguments.value("--reference"), frf_options(arguments, "reference-"), diagnostics).frf;
  std::vector<rcsa::Frf> both{rcsa::without_sensor(measured, {.delay = sensor.delay}), reference};
  const Interval first = band_flags(arguments, measured);
  const Interval second = band_flags(arguments, reference);
  rcsa::align(both, {std::max(first.from, second.from), std::min(first.to, second.to)},
              rcsa::fewest_measured_lines, diagnostics);
  const rcsa::SensorFit fit =
      rcsa::fit_sensor(both[0], both[1], quantity_flag(arguments, "--reference-delay", "us", delay_range));
  sensor.mass = fit.sensor.mass;
  sensor.damping = fit.sensor.damping;
  rcsa::Frf undelayed = rcsa::without_sensor(both[1], {.delay = fit.sensor.delay});
  const double error =
      rcsa::relative_rms_error(rcsa::without_sensor(both[0], {sensor.mass, sensor.damping}), undelayed);
  if (sensor.mass < -3 * fit.uncertainty.mass - 1e-9)
    diagnostics.warn("The fitted mass is negative. Are the FRF and the reference swapped?");
  if (error > 0.2)
    diagnostics.warn(fmt::format(
        "Without the sensor, the FRF still differs from the reference by {:.0f}% rms.", 100 * error));
  outcome.summary.update({{"sensor_mass_uncertainty", fit.uncertainty.mass},
                          {"cable_damping_uncertainty", fit.uncertainty.damping},
                          {"reference_delay", fit.sensor.delay},
                          {"rms_error", error}});
  outcome.report.sections.front().tables.push_back(
      {.rows = {{"Uncertainty of the mass", format_quantity(fit.uncertainty.mass, "g", 2)},
                {"Uncertainty of the damping", format_quantity(fit.uncertainty.damping, "N s/m", 2)},
                {"Delay of the reference", format_quantity(fit.sensor.delay, "us")},
                {"Rms error against it", format_quantity(error, "%", 3)}}});
  return undelayed;
}

Outcome compensate_file(const Arguments& arguments, Diagnostics& diagnostics) {
  if (!arguments.has("--sensor-mass") && !arguments.has("--cable-damping") && !arguments.has("--delay") &&
      !arguments.has("--reference"))
    throw InputError(
        "there is nothing to remove; give --sensor-mass, --cable-damping, --delay or --reference");
  rcsa::Sensor sensor{quantity_flag(arguments, "--sensor-mass", "g", {0, rcsa::heaviest_sensor}).value_or(0),
                      quantity_flag(arguments, "--cable-damping", "N s/m").value_or(0),
                      quantity_flag(arguments, "--delay", "us", delay_range).value_or(0)};
  const std::string path = arguments.value("FILE");
  io::MeasuredFrf measured = io::read_frf(path, frf_options(arguments), diagnostics);
  Outcome outcome{.report = {.title = path, .sections = {{.title = "Removed from the FRF", .tables = {{}}}}}};
  std::vector<io::report::LabelledFrf> curves{{"Measured", measured.frf}};
  if (arguments.has("--reference"))
    curves.push_back({"Reference", fit_to_reference(arguments, measured.frf, sensor, outcome, diagnostics)});
  measured.frf = rcsa::without_sensor(measured.frf, sensor);
  curves.insert(curves.begin(), {"Compensated", measured.frf, io::report::Style::dashed});
  outcome.summary.update(
      {{"sensor_mass", sensor.mass}, {"cable_damping", sensor.damping}, {"delay", sensor.delay}});
  outcome.report.sections.front().tables.front().rows = {
      {"Mass", format_quantity(sensor.mass, "g")},
      {"Cable damping", format_quantity(sensor.damping, "N s/m")},
      {"Delay", format_quantity(sensor.delay, "us")}};
  outcome.report.sections.front().plots = io::report::frf_plots(curves);
  if (arguments.has("--out")) outcome.files["compensated.csv"] = io::frf_csv(measured.frf);
  if (arguments.has("OUT")) write_frf_argument(arguments, measured, outcome);
  return outcome;
}

}  // namespace

Command frf_compensate_command() {
  const std::vector<Option> options{
      frf_file_argument(),
      {.name = "OUT",
       .help = "The compensated FRF; ends in .csv, .uff, .unv, .frf or .mat",
       .is_output = true},
      {.name = "--sensor-mass", .help = "Of the accelerometer, such as '0.68 g'"},
      {.name = "--cable-damping", .help = "Of its cable, such as '0.13 N s/m'"},
      {.name = "--delay", .help = "Of the response's signal behind the force's, such as '36 us'"},
      {.name = "--reference",
       .help = "The same FRF measured without contact; mass and damping are fitted to it"},
      {.name = "--reference-delay", .help = "Its delay; by default that is fitted too"},
      optional_output()};
  return {"frf compensate", "Remove a sensor's mass, cable damping and delay from a direct FRF",
          with_frf_flags(with_frf_flags(with_band_flags(options)), "reference-"), compensate_file};
}

}  // namespace holdfast::app
