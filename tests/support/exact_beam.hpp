#pragma once

#include <vector>

#include <Eigen/Core>

#include "model/geometry.hpp"
#include "rcsa/span.hpp"

namespace holdfast::testing {

/// The free-free receptances among sections of a uniform Euler-Bernoulli tube, from the closed-form dynamic
/// stiffness of each stretch between them (Bishop and Johnson 1960). `positions` ascend and include both
/// ends.
[[nodiscard]] Eigen::MatrixXcd exact_free_free(const Material& material, double diameter, double bore,
                                               const std::vector<double>& positions, double frequency);

/// The receptances of an unsupported beam, ordered (root y, root rotation, tip y, tip rotation).
/// They are infinite at 0 Hz.
[[nodiscard]] Eigen::Matrix4cd free_free(const rcsa::TwoPort& beam);

[[nodiscard]] Eigen::MatrixXcd inverted(const Eigen::MatrixXcd& matrix);

/// The largest difference of two matrices' entries, each relative to its expected value.
[[nodiscard]] double largest_relative_difference(const Eigen::MatrixXcd& actual,
                                                 const Eigen::MatrixXcd& expected);

}  // namespace holdfast::testing
