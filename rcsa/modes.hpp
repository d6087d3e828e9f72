#pragma once

#include <functional>
#include <vector>

#include "model/geometry.hpp"
#include "rcsa/frf.hpp"

namespace holdfast::rcsa {

/// The modes of a smooth driving-point receptance inside `band` (Hz), ascending.
///
/// Each is a pole, located by fitting one pole and a constant to three samples around it, so it is tied to no
/// frequency step. The receptance is called only inside the band, from several threads at once. This is for
/// models: measured noise would be taken for modes.
[[nodiscard]] std::vector<Mode> find_modes(const std::function<Complex(double frequency)>& receptance,
                                           const Interval& band);

}  // namespace holdfast::rcsa
