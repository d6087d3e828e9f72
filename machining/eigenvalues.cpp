#include "machining/eigenvalues.hpp"

#include <algorithm>
#include <optional>

#include <Eigen/Eigenvalues>
#include <Spectra/GenEigsSolver.h>

#include "holdfast/errors.hpp"

namespace holdfast::machining {
namespace {

/// A map as Spectra takes it.
struct SpectraOperator {
  using Scalar = double;
  const LinearMap& map;

  [[nodiscard]] Eigen::Index rows() const { return map.size; }
  [[nodiscard]] Eigen::Index cols() const { return map.size; }
  void perform_op(const double* vector, double* product) const { map.apply(vector, product); }
};

std::optional<Spectrum> dense_spectrum(const LinearMap& map, bool with_vector) {
  const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(map.size, map.size);
  Eigen::MatrixXd matrix(map.size, map.size);
  for (Eigen::Index column = 0; column < map.size; ++column)
    map.apply(identity.col(column).data(), matrix.col(column).data());
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(matrix, with_vector);
  if (solver.info() != Eigen::Success) return std::nullopt;
  Spectrum spectrum{solver.eigenvalues(), {}};
  Eigen::Index largest = 0;
  spectrum.values.cwiseAbs2().maxCoeff(&largest);
  if (with_vector) spectrum.vector = solver.eigenvectors().col(largest);
  std::stable_sort(spectrum.values.begin(), spectrum.values.end(),
                   [](auto first, auto second) { return std::norm(first) > std::norm(second); });
  return spectrum;
}

std::optional<Spectrum> arnoldi_spectrum(const LinearMap& map, const EigenvalueOptions& options) {
  constexpr int most_restarts = 30;
  constexpr double tolerance = 1e-10;
  SpectraOperator product{map};
  Spectra::GenEigsSolver<SpectraOperator> solver(product, options.count, options.subspace);
  try {
    solver.init();
    solver.compute(Spectra::SortRule::LargestMagn, most_restarts, tolerance);
  } catch (const std::runtime_error&) {
    return std::nullopt;  // Its small Schur decomposition did not converge.
  }
  if (solver.info() != Spectra::CompInfo::Successful) return std::nullopt;
  Spectrum spectrum{solver.eigenvalues(), {}};
  if (options.with_vector) spectrum.vector = solver.eigenvectors(1);
  return spectrum;
}

}  // namespace

Spectrum largest_eigenvalues(const LinearMap& map, const EigenvalueOptions& options) {
  constexpr int most_attempts = 4;
  EigenvalueOptions attempt = options;
  attempt.subspace = std::max(options.subspace, 2 * options.count + 4);
  for (int number = 0; number < most_attempts; ++number, attempt.subspace *= 2) {
    const bool small = 2 * map.size <= 3 * attempt.subspace;
    const auto spectrum = small ? dense_spectrum(map, options.with_vector) : arnoldi_spectrum(map, attempt);
    if (spectrum && spectrum->values.allFinite()) return *spectrum;
  }
  throw ConvergenceError("the eigenvalues did not converge");
}

Spectrum largest_eigenvalues_balanced(const LinearMap& map, EigenvalueOptions options, Eigen::Index window,
                                      double harmless) {
  constexpr int most_rounds = 15;
  constexpr double level = 1e-4;
  constexpr double noise = 1e-12;  // Entries this far below the largest say nothing.
  options.with_vector = true;
  Eigen::VectorXd scale = Eigen::VectorXd::Ones(map.size);
  const LinearMap scaled{map.size, [&](const double* vector, double* product) {
                           const Eigen::VectorXd plain =
                               scale.cwiseProduct(Eigen::VectorXd::Map(vector, map.size));
                           map.apply(plain.data(), product);
                           Eigen::VectorXd::Map(product, map.size).array() /= scale.array();
                         }};
  for (int round = 0; round < most_rounds; ++round) {
    Spectrum spectrum = largest_eigenvalues(scaled, options);
    const Eigen::VectorXd sizes = spectrum.vector.cwiseAbs();
    Eigen::VectorXd envelope(map.size);
    for (Eigen::Index entry = 0; entry < map.size; ++entry) {
      const Eigen::Index first = std::max<Eigen::Index>(entry - window, 0);
      envelope(entry) = sizes.segment(first, std::min(entry + window, map.size) - first).maxCoeff();
    }
    envelope /= envelope.maxCoeff();
    if (std::abs(spectrum.values(0)) < harmless || envelope.minCoeff() > level) {
      spectrum.vector.array() *= scale.array();
      return spectrum;
    }
    scale.array() *= envelope.array().max(noise);
  }
  throw ConvergenceError("rounding errors swamp the eigenvalues");
}

}  // namespace holdfast::machining
