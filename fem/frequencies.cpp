#include "fem/frequencies.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <Spectra/SymGEigsShiftSolver.h>

#include "model/errors.hpp"

namespace holdfast::fem {
namespace {

/// A map as Spectra wants it, times a factor.
struct SpectraOperator {
  using Scalar = double;

  [[nodiscard]] Eigen::Index rows() const { return size; }
  [[nodiscard]] Eigen::Index cols() const { return size; }
  void set_shift(double /*always zero*/) {}
  void perform_op(const double* input, double* output) const {
    Eigen::Map<Eigen::VectorXd>(output, size) = factor * map(Eigen::Map<const Eigen::VectorXd>(input, size));
  }

  const LinearMap& map;
  Eigen::Index size;
  double factor;
};

}  // namespace

std::vector<double> lowest_frequencies(const LinearMap& flexibility, const LinearMap& mass, Eigen::Index size,
                                       int count) {
  if (count == 0) return {};
  // Spectra's thresholds are absolute, so both maps are scaled to order one.
  const Eigen::VectorXd probe = flexibility(mass(Eigen::VectorXd::Ones(size))).normalized();
  const Eigen::VectorXd inertia = mass(probe);
  SpectraOperator weight{mass, size, 1 / inertia.norm()};
  SpectraOperator inverse{flexibility, size, inertia.norm() / flexibility(inertia).norm()};
  Spectra::SymGEigsShiftSolver<SpectraOperator, SpectraOperator, Spectra::GEigsMode::ShiftInvert> solver(
      inverse, weight, count, 2 * count + 4, 0.0);
  solver.init(probe.data());
  solver.compute(Spectra::SortRule::LargestMagn, 200, 1e-6, Spectra::SortRule::SmallestAlge);
  if (solver.info() != Spectra::CompInfo::Successful) {
    throw ConvergenceError(
        "the natural frequencies of the 3D model did not converge; try another fem.refinement");
  }
  std::vector<double> frequencies;
  for (const double eigenvalue : solver.eigenvalues()) {
    frequencies.push_back(std::sqrt(eigenvalue * weight.factor * inverse.factor) / (2 * std::numbers::pi));
  }
  return frequencies;
}

}  // namespace holdfast::fem
