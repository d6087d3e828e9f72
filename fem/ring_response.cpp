#include "fem/ring_response.hpp"

#include <cmath>
#include <numbers>

#include <cblas.h>

namespace holdfast::fem {

RingResponse::RingResponse(Eigen::Index rings, int harmonics)
    : blocks(harmonics + 1), rings_(rings), cosines_(harmonics + 1, harmonics + 1), sines_(cosines_) {
  Eigen::VectorXd inverse_norms(harmonics + 1);
  for (int harmonic = 0; harmonic <= harmonics; ++harmonic) {
    inverse_norms(harmonic) = 1 / norm(harmonic);
    for (int angle = 0; angle <= harmonics; ++angle) {
      const double phase = std::numbers::pi * harmonic * angle / harmonics;
      cosines_(harmonic, angle) = std::cos(phase);
      sines_(harmonic, angle) = harmonic * angle % harmonics == 0 ? 0 : std::sin(phase);
    }
  }
  cosines_over_norm_ = cosines_ * inverse_norms.asDiagonal();
  sines_over_norm_ = sines_ * inverse_norms.asDiagonal();
}

double RingResponse::norm(Eigen::Index harmonic) const {
  const bool at_an_end = harmonic == 0 || harmonic + 1 == static_cast<Eigen::Index>(blocks.size());
  return (at_an_end ? 2 : 1) * std::numbers::pi;
}

void RingResponse::transform(const double* input, const Eigen::MatrixXd& cosines,
                             const Eigen::MatrixXd& sines, double* output) const {
  // BLAS picks this processor's widest instructions. Hoop rows are gathered so that it can take them too.
  const auto rings = static_cast<int>(rings_);
  const auto count = static_cast<int>(cosines.rows());
  const auto multiply = [count](int rows, const double* left, const Eigen::MatrixXd& right, double* product) {
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, count, count, 1, left, rows, right.data(),
                count, 0, product, rows);
  };
  using EveryThird = Eigen::InnerStride<3>;
  const Eigen::VectorXd hoop_input =
      Eigen::Map<const Eigen::VectorXd, 0, EveryThird>(input + contact::hoop, rings_ * count);
  Eigen::VectorXd hoop_output(hoop_input.size());
  multiply(3 * rings, input, cosines, output);
  multiply(rings, hoop_input.data(), sines, hoop_output.data());
  Eigen::Map<Eigen::VectorXd, 0, EveryThird>(output + contact::hoop, hoop_output.size()) = hoop_output;
}

Eigen::MatrixXd RingResponse::force_amplitudes(const Eigen::VectorXd& forces) const {
  Eigen::MatrixXd amplitudes(3 * rings_, cosines_.rows());
  transform(forces.data(), cosines_over_norm_, sines_over_norm_, amplitudes.data());
  return amplitudes;
}

Eigen::VectorXd RingResponse::nodal_values(const Eigen::MatrixXd& amplitudes) const {
  Eigen::VectorXd values(amplitudes.size());
  transform(amplitudes.data(), cosines_, sines_, values.data());
  return values;
}

void RingResponse::apply(const Eigen::VectorXd& forces, Eigen::VectorXd& displacements) const {
  const Eigen::MatrixXd loads = force_amplitudes(forces);
  Eigen::MatrixXd motions(loads.rows(), loads.cols());
  const auto size = static_cast<int>(loads.rows());
  for (Eigen::Index harmonic = 0; harmonic < loads.cols(); ++harmonic) {
    cblas_dsymv(CblasColMajor, CblasLower, size, 1, blocks[harmonic].data(), size, loads.col(harmonic).data(),
                1, 0, motions.col(harmonic).data(), 1);
  }
  displacements = nodal_values(motions);
}

}  // namespace holdfast::fem
