#pragma once

#include <functional>

#include <Eigen/Core>

namespace holdfast::machining {

/// A real square matrix, known by its product with a vector.
struct LinearMap {
  Eigen::Index size = 0;
  std::function<void(const double* vector, double* product)> apply;
};

struct EigenvalueOptions {
  Eigen::Index count = 2;      ///< How many are wanted.
  Eigen::Index subspace = 16;  ///< Arnoldi vectors to start with; best above the number of close rivals.
  bool with_vector = false;
};

struct Spectrum {
  Eigen::VectorXcd values;  ///< Descending in magnitude: those wanted or, of a small map, all.
  Eigen::VectorXcd vector;  ///< Of the first value, if asked for.
};

/// Throws ConvergenceError.
[[nodiscard]] Spectrum largest_eigenvalues(const LinearMap& map, const EigenvalueOptions& options);

/// The same, with the vector, for a map whose leading eigenvector rises and falls over many orders of
/// magnitude. Rounding then makes eigenvalues that are too large, so the map is rescaled until the vector's
/// envelope, its largest entry within `window` places, is level. A result below `harmless` is returned as it
/// is.
[[nodiscard]] Spectrum largest_eigenvalues_balanced(const LinearMap& map, EigenvalueOptions options,
                                                    Eigen::Index window, double harmless);

}  // namespace holdfast::machining
