#pragma once

#include "fem/elastic_model.hpp"

namespace holdfast::fem {

/// Adds the strain energy of a piece of one body, spread evenly over its `stretch` of z, to the regions of a
/// stuck response that it lies in. `flexibility` holds its products for unit tip force and couple.
void share_out(const StuckRequest& request, bool of_tool, const Interval& stretch,
               const Eigen::Matrix2d& flexibility, StuckResponse& response);

/// The stretch of z that one of `points_across` quadrature points stands for, in a cell of that `extent`.
[[nodiscard]] Interval stretch_around(double z, const Interval& extent, int points_across);

}  // namespace holdfast::fem
