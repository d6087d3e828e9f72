#pragma once

#include <functional>
#include <vector>

#include <Eigen/Core>

namespace holdfast::fem {

using LinearMap = std::function<Eigen::VectorXd(const Eigen::VectorXd&)>;

/// The `count` lowest natural frequencies, Hz, by Lanczos iteration on flexibility * mass.
/// Throws ConvergenceError.
[[nodiscard]] std::vector<double> lowest_frequencies(const LinearMap& flexibility, const LinearMap& mass,
                                                     Eigen::Index size, int count);

}  // namespace holdfast::fem
