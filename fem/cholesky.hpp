#pragma once

#include <memory>
#include <vector>

#include <Eigen/SparseCore>

namespace holdfast::fem {

using SparseMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

struct Cholmod;

/// A stiffness K with three consecutive unknowns for each node, factorised once by CHOLMOD. Safe to share
/// between threads.
class SparseCholesky {
 public:
  /// Reads only the upper triangle. The unknowns marked in `fixed` are held at zero. Throws ConvergenceError
  /// if K is not positive definite.
  SparseCholesky(const Eigen::Ref<const SparseMatrix>& stiffness, const std::vector<bool>& fixed);
  SparseCholesky(const SparseCholesky&) = delete;
  SparseCholesky& operator=(const SparseCholesky&) = delete;
  ~SparseCholesky();

  /// One solution for each column.
  [[nodiscard]] Eigen::MatrixXd solve(const Eigen::MatrixXd& loads) const;

  /// P^T K^-1 P for load patterns P that each touch a few unknowns, at a small part of the cost of solving
  /// for them.
  [[nodiscard]] Eigen::MatrixXd flexibility(const Eigen::SparseMatrix<double>& patterns) const;

 private:
  std::vector<Eigen::Index> order_;  ///< The free unknowns as they are eliminated.
  std::unique_ptr<Cholmod> factor_;
};

}  // namespace holdfast::fem
