#pragma once

#include <functional>
#include <vector>

#include <Eigen/Core>

namespace holdfast::fem {

using LinearMap = std::function<Eigen::VectorXd(const Eigen::VectorXd&)>;

/// The lowest natural frequencies, Hz, of the modes that `load` excites, by Lanczos iteration on flexibility
/// * mass. At most `count` of them are picked from the `candidates` lowest modes. Throws ConvergenceError.
[[nodiscard]] std::vector<double> bending_frequencies(const LinearMap& flexibility, const LinearMap& mass,
                                                      const Eigen::VectorXd& load, int count, int candidates);

}  // namespace holdfast::fem
