#pragma once

#include <vector>

#include "machining/cut.hpp"
#include "machining/dynamics.hpp"

namespace holdfast::machining {

/// Per speed, how far the forced vibration of a stable cut displaces the finished wall, per depth of cut.
/// Positive leaves material on the part. The cut must have a feed.
[[nodiscard]] std::vector<double> surface_error_per_depth(const PlaneFrf& frf, const Cut& cut,
                                                          const std::vector<double>& speeds);

}  // namespace holdfast::machining
