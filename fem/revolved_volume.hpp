#pragma once

#include "fem/elastic_model.hpp"
#include "fem/meridian_system.hpp"

namespace holdfast::fem {

/// Sums harmonics over half the circle. `fields` has a column, and `stresses` a matrix, for each harmonic.
[[nodiscard]] VolumeState revolved_volume(const MeridianSystem& system, const Eigen::MatrixXd& fields,
                                          const std::vector<Eigen::MatrixXd>& stresses);

}  // namespace holdfast::fem
