#pragma once

#include <memory>

#include <Eigen/SparseCore>

namespace holdfast::fem {

using SparseMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// A symmetric positive definite matrix, factorised once by PETSc and CHOLMOD. Different objects may be used
/// on different threads at once.
class SparseCholesky {
 public:
  /// The unknowns marked in `fixed` are held at zero. Throws ConvergenceError if the factorisation fails.
  SparseCholesky(SparseMatrix matrix, std::vector<bool> fixed);
  SparseCholesky(const SparseCholesky&) = delete;
  SparseCholesky& operator=(const SparseCholesky&) = delete;
  ~SparseCholesky();

  /// One solution for each column.
  [[nodiscard]] Eigen::MatrixXd solve(Eigen::MatrixXd loads) const;

 private:
  struct Factor;
  std::unique_ptr<Factor> factor_;
  std::vector<bool> fixed_;
};

}  // namespace holdfast::fem
