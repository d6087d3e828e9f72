#pragma once

#include <span>

namespace holdfast {

/// The cubic Hermite interpolant through (x, y) at `at`, with the slopes of local parabolas, limited so that
/// it never leaves the range of the two neighbouring values (Steffen 1990). `x` ascends, and holds `at`.
[[nodiscard]] double monotone_cubic(std::span<const double> x, std::span<const double> y, double at);

}  // namespace holdfast
