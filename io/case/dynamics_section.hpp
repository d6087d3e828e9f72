#pragma once

#include <array>
#include <optional>
#include <string>

#include "io/case/case.hpp"
#include "machining/cut.hpp"
#include "machining/dynamics.hpp"
#include "model/diagnostics.hpp"
#include "rcsa/measured/sensor.hpp"

namespace holdfast::io {

/// [dynamics].
[[nodiscard]] Keys dynamics_keys();

/// One direction from a file.
struct MeasuredDirection {
  std::string key;  ///< For messages.
  rcsa::Frf frf;    ///< Inside the band of [frequency], and with the sensor still on.
};

/// The structure as the case states it. Measured FRFs and modes add.
struct GivenDynamics {
  machining::Modes modes;
  std::array<std::optional<MeasuredDirection>, 2> measured;  ///< x and y.
  rcsa::Sensor sensor;
  double cable_damping_spread = 0;  ///< To either side, N s/m.

  [[nodiscard]] bool is_measured() const { return measured[0] || measured[1]; }
};

/// Whether the case states its dynamics, so that they are not predicted.
[[nodiscard]] bool gives_dynamics(const Case& input);

[[nodiscard]] GivenDynamics read_dynamics(const Case& input, const machining::Cut& cut,
                                          Diagnostics& diagnostics);

}  // namespace holdfast::io
