#pragma once

#include <Eigen/Core>

#include "model/material.hpp"

namespace holdfast::fem {

/// Three normal components, then the shears of the direction pairs (0, 1), (0, 2) and (1, 2). Shear strains
/// are the engineering ones.
using Voigt = Eigen::Matrix<double, 6, 1>;
using Elasticity = Eigen::Matrix<double, 6, 6>;

[[nodiscard]] inline Elasticity elasticity(const Material& material) {
  const double shear = material.shear_modulus();
  Elasticity matrix = shear * Elasticity::Identity();
  matrix.topLeftCorner<3, 3>() *= 2;
  matrix.topLeftCorner<3, 3>().array() +=
      2 * shear * material.poisson_ratio / (1 - 2 * material.poisson_ratio);
  return matrix;
}

/// The radial, hoop and axial directions at an angle from x, as columns.
[[nodiscard]] inline Eigen::Matrix3d cylinder_frame(double angle) {
  return Eigen::Matrix3d{
      {std::cos(angle), -std::sin(angle), 0}, {std::sin(angle), std::cos(angle), 0}, {0, 0, 1}};
}

/// turn * stress * turn^T
[[nodiscard]] inline Voigt turned_stress(const Voigt& stress, const Eigen::Matrix3d& turn) {
  const Eigen::Matrix3d tensor = turn *
                                 Eigen::Matrix3d{{stress(0), stress(3), stress(4)},
                                                 {stress(3), stress(1), stress(5)},
                                                 {stress(4), stress(5), stress(2)}} *
                                 turn.transpose();
  return {tensor(0, 0), tensor(1, 1), tensor(2, 2), tensor(0, 1), tensor(0, 2), tensor(1, 2)};
}

[[nodiscard]] inline double von_mises(const Voigt& stress) {
  const Eigen::Vector3d deviator = stress.head<3>().array() - stress.head<3>().mean();
  return std::sqrt(1.5 * deviator.squaredNorm() + 3 * stress.tail<3>().squaredNorm());
}

}  // namespace holdfast::fem
