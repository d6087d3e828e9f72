#include "fem/cholesky.hpp"

#include "fem/petsc_support.hpp"
#include "fem/runtime.hpp"
#include "holdfast/errors.hpp"

namespace holdfast::fem {

// The numeric factorisation and the solves run outside PETSc's lock: they are CHOLMOD's, with a workspace for
// each matrix.
struct SparseCholesky::Factor : OwnedMatrix {};

SparseCholesky::SparseCholesky(SparseMatrix matrix, std::vector<bool> fixed)
    : factor_(std::make_unique<Factor>()), fixed_(std::move(fixed)) {
  start_runtime();
  matrix.prune([&](Eigen::Index row, Eigen::Index column, double) {
    return row == column || (column > row && !fixed_[row] && !fixed_[column]);
  });
  const auto size = static_cast<PetscInt>(matrix.rows());
  OwnedMatrix upper;
  MatFactorInfo options;
  {
    const std::scoped_lock lock(petsc_mutex);
    check_petsc(MatFactorInfoInitialize(&options));
    check_petsc(MatCreateSeqSBAIJWithArrays(PETSC_COMM_SELF, 1, size, size, matrix.outerIndexPtr(),
                                            matrix.innerIndexPtr(), matrix.valuePtr(), &upper.handle));
    check_petsc(MatGetFactor(upper.handle, MATSOLVERCHOLMOD, MAT_FACTOR_CHOLESKY, &factor_->handle));
    check_petsc(MatCholeskyFactorSymbolic(factor_->handle, upper.handle, nullptr, &options));
  }
  if (MatCholeskyFactorNumeric(factor_->handle, upper.handle, &options) != 0) {
    throw ConvergenceError(
        "the stiffness matrix could not be factorised: part of the model is held by nothing, or the "
        "moduli differ too much");
  }
}

SparseCholesky::~SparseCholesky() = default;

Eigen::MatrixXd SparseCholesky::solve(Eigen::MatrixXd loads) const {
  for (Eigen::Index row = 0; row < loads.rows(); ++row) {
    if (fixed_[row]) loads.row(row).setZero();
  }
  Eigen::MatrixXd solutions(loads.rows(), loads.cols());
  OwnedMatrix right;
  OwnedMatrix left;
  {
    const std::scoped_lock lock(petsc_mutex);
    const auto rows = static_cast<PetscInt>(loads.rows());
    const auto columns = static_cast<PetscInt>(loads.cols());
    check_petsc(MatCreateSeqDense(PETSC_COMM_SELF, rows, columns, loads.data(), &right.handle));
    check_petsc(MatCreateSeqDense(PETSC_COMM_SELF, rows, columns, solutions.data(), &left.handle));
  }
  check_petsc(MatMatSolve(factor_->handle, right.handle, left.handle));
  if (!solutions.allFinite())
    throw ConvergenceError("the elastic solution is not finite; check the sizes and the moduli");
  return solutions;
}

}  // namespace holdfast::fem
