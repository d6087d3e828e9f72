#pragma once

#include <span>
#include <vector>

#include <Eigen/Core>

namespace holdfast::fem {

/// Consecutive columns of a Cholesky factor L that have the same rows.
struct Supernode {
  Eigen::Index width = 0;
  std::span<const Eigen::Index> rows;  ///< Ascending. The first `width` are those of its own columns.
  const double* values = nullptr;      ///< Column by column.
};

struct PatternEntry {
  Eigen::Index row = 0;
  Eigen::Index pattern = 0;
  double value = 0;
};

/// P^T (L L^T)^-1 P for a sparse P with `count` columns.
///
/// That is Y^T Y with Y = L^-1 P, and a column of Y is zero except on the way from its pattern to the root of
/// the elimination tree. So each supernode works only on the patterns below it, and there is no backward
/// solve.
[[nodiscard]] Eigen::MatrixXd condensed(const std::vector<Supernode>& factor,
                                        std::vector<PatternEntry> entries, Eigen::Index count);

}  // namespace holdfast::fem
