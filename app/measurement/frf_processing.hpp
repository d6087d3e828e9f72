#pragma once

#include "app/command.hpp"

namespace holdfast::app {

/// `frf estimate`: H1 and coherence from hammer records.
[[nodiscard]] Command frf_estimate_command();

/// `frf compensate`: an FRF without its sensor's mass, damping and delay.
[[nodiscard]] Command frf_compensate_command();

/// `frf fit`: the modes of an FRF.
[[nodiscard]] Command frf_fit_command();

/// `frf simulate`: synthetic tap tests on the structure of a case.
[[nodiscard]] Command frf_simulate_command();

}  // namespace holdfast::app
