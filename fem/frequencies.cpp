#include "fem/frequencies.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <Spectra/SymGEigsShiftSolver.h>

#include "holdfast/errors.hpp"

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

std::vector<double> bending_frequencies(const LinearMap& flexibility, const LinearMap& mass,
                                        const Eigen::VectorXd& load, int count, int candidates) {
  const Eigen::Index size = load.size();
  if (count == 0) return {};
  // Spectra's thresholds are absolute, so both maps are scaled to order one.
  const Eigen::VectorXd probe = flexibility(load).normalized();
  const Eigen::VectorXd inertia = mass(probe);
  SpectraOperator weight{mass, size, 1 / inertia.norm()};
  SpectraOperator inverse{flexibility, size, inertia.norm() / flexibility(inertia).norm()};
  Spectra::SymGEigsShiftSolver<SpectraOperator, SpectraOperator, Spectra::GEigsMode::ShiftInvert> solver(
      inverse, weight, candidates, 2 * candidates + 4, 0.0);
  solver.init(probe.data());
  solver.compute(Spectra::SortRule::LargestMagn, 200, 1e-6, Spectra::SortRule::SmallestAlge);
  if (solver.info() != Spectra::CompInfo::Successful) {
    throw ConvergenceError(
        "the natural frequencies of the 3D model did not converge; try another fem.refinement");
  }
  // Against the first mode's, the load's participation in a twisting, axial or sideways mode is next to
  // nothing. Where both planes have the same frequency, either mode of the pair may take part.
  const Eigen::VectorXd participations = (solver.eigenvectors().transpose() * load).cwiseAbs2();
  std::vector<double> frequencies;
  for (Eigen::Index mode = 0; mode < participations.size() && std::ssize(frequencies) < count; ++mode) {
    const double frequency =
        std::sqrt(solver.eigenvalues()(mode) * weight.factor * inverse.factor) / (2 * std::numbers::pi);
    const bool excited = candidates == count || participations(mode) > 2e-3 * participations.maxCoeff();
    if (excited && (frequencies.empty() || frequency > 1.002 * frequencies.back()))
      frequencies.push_back(frequency);
  }
  return frequencies;
}

}  // namespace holdfast::fem
