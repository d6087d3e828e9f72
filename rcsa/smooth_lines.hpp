#pragma once

#include <functional>
#include <span>

#include "rcsa/frf.hpp"

namespace holdfast::rcsa {

/// Fills `values` with an analytic receptance at ascending frequencies, calling it far less often than that.
///
/// Between its poles, a Chebyshev series of a few samples reproduces it to 1e-11. Stretches on which the
/// series does not converge are halved, and the lines next to a pole are computed one by one.
void fill_smooth_lines(const std::function<Receptance(double frequency)>& receptance,
                       std::span<const double> frequencies, std::span<Receptance> values);

}  // namespace holdfast::rcsa
