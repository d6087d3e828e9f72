#include "app/machining/given_dynamics.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "model/units.hpp"
#include "rcsa/measured/lines.hpp"

namespace holdfast::app {
namespace {

/// The band that the measured directions share.
Interval shared_band(const io::GivenDynamics& given) {
  Interval band{0, std::numeric_limits<double>::infinity()};
  for (const auto& measured : given.measured) {
    if (!measured) continue;
    band = {std::max(band.from, measured->frf.frequencies.front()),
            std::min(band.to, measured->frf.frequencies.back())};
  }
  return band;
}

void check_magnitude(const rcsa::Frf& frf, const machining::FrfLabel& label, Diagnostics& diagnostics) {
  double peak = 0;
  for (const rcsa::Complex value : frf.values) peak = std::max(peak, std::abs(value));
  if (peak < 1e-10 || peak > 1e-2) {
    diagnostics.warn(
        fmt::format("{} peaks at {}, far from any machine tool. Are its quantity and unit right?", label.name,
                    format_quantity(peak, "m/N", 3)));
  }
}

machining::Dynamics measured_dynamics(const io::GivenDynamics& given, const rcsa::Sensor& sensor,
                                      machining::Method method, Diagnostics& diagnostics) {
  const Interval band = shared_band(given);
  const std::string without =
      sensor.damping > 0 ? ", less " + format_quantity(sensor.damping, "N s/m") + " of cable damping," : "";
  std::array<rcsa::Frf, 2> frfs;
  std::array<std::vector<rcsa::Mode>, 2> fitted;
  for (const std::size_t axis : {0, 1}) {
    const std::optional<io::MeasuredDirection>& measured = given.measured[axis];
    if (!measured) continue;
    const machining::FrfLabel label{"The FRF of " + measured->key + without,
                                    "Measure x and y over a wider band, or widen [frequency]"};
    frfs[axis] = rcsa::within_band(measured->frf, band);
    if (frfs[axis].values.size() < 3)
      throw InputError("dynamics.x and dynamics.y have no band of frequencies in common");
    frfs[axis] = rcsa::without_sensor(frfs[axis], sensor);
    machining::check_sign_and_band(frfs[axis], label, diagnostics);
    machining::check_resolution(frfs[axis], label, diagnostics);
    check_magnitude(frfs[axis], label, diagnostics);
    if (method == machining::Method::floquet)
      fitted[axis] =
          machining::with_residual(fitted_modes(frfs[axis], label), frfs[axis], label, diagnostics);
  }
  machining::Dynamics dynamics{machining::merge_measured(frfs[0], frfs[1], given.modes),
                               machining::in_x_and_y(fitted[0], fitted[1])};
  for (const machining::OrientedMode& mode : given.modes) {
    dynamics.modes.push_back(mode);
    if (method == machining::Method::floquet || (mode.frequency > band.from && mode.frequency < band.to))
      continue;
    diagnostics.warn(fmt::format(
        "The given mode at {} lies outside the measured band. The lobes miss it, and may be too deep.",
        format_quantity(mode.frequency, "Hz", 5)));
  }
  return dynamics;
}

}  // namespace

CaseDynamics given_dynamics(const io::GivenDynamics& given, machining::Method method, double tooth_frequency,
                            Diagnostics& diagnostics) {
  if (!given.is_measured()) return {machining::modal_dynamics(given.modes, tooth_frequency)};
  CaseDynamics dynamics{measured_dynamics(given, given.sensor, method, diagnostics)};
  if (given.cable_damping_spread == 0) return dynamics;
  dynamics.band_source = "cable damping";
  for (const double side : {-1, 1}) {
    rcsa::Sensor sensor = given.sensor;
    sensor.damping += side * given.cable_damping_spread;
    dynamics.band.push_back({"Cable damping " + format_quantity(sensor.damping, "N s/m"),
                             measured_dynamics(given, sensor, method, diagnostics)});
  }
  return dynamics;
}

std::vector<rcsa::Mode> fitted_modes(const rcsa::Frf& frf, const machining::FrfLabel& label,
                                     const rcsa::ModalFitOptions& options) {
  std::vector<rcsa::Mode> modes = rcsa::fit_modes(frf, options).modes;
  // A mode outside the band only shapes its edge. Nothing is known of its peak, so it must not chatter.
  std::erase_if(modes, [&](const rcsa::Mode& mode) {
    return mode.frequency < frf.frequencies.front() || mode.frequency > frf.frequencies.back() ||
           !(mode.damping_ratio > 0 && mode.damping_ratio < 1 && mode.stiffness > 0);
  });
  if (modes.empty()) throw InputError(label.name + " gives no mode to fit, and Floquet's method needs modes");
  return modes;
}

}  // namespace holdfast::app
