#include "fem/ring_response.hpp"

#include <cmath>
#include <numbers>

#include <cblas.h>

namespace holdfast::fem {
namespace {

template <class Scalar>
constexpr auto gemm = &cblas_dgemm;
template <>
constexpr auto gemm<float> = &cblas_sgemm;

}  // namespace

RingResponse::RingResponse(Eigen::Index rings, int harmonics)
    : rings_(rings), blocks_(harmonics + 1), rough_blocks_(harmonics + 1), block_scales_(harmonics + 1) {
  Eigen::MatrixXd cosines(harmonics + 1, harmonics + 1);
  Eigen::MatrixXd sines(harmonics + 1, harmonics + 1);
  Eigen::VectorXd inverse_norms(harmonics + 1);
  for (int harmonic = 0; harmonic <= harmonics; ++harmonic) {
    inverse_norms(harmonic) = 1 / norm(harmonic);
    for (int angle = 0; angle <= harmonics; ++angle) {
      const double phase = std::numbers::pi * harmonic * angle / harmonics;
      cosines(harmonic, angle) = std::cos(phase);
      sines(harmonic, angle) = harmonic * angle % harmonics == 0 ? 0 : std::sin(phase);
    }
  }
  to_nodes_ = {cosines, sines};
  to_amplitudes_ = {cosines * inverse_norms.asDiagonal(), sines * inverse_norms.asDiagonal()};
  roughly_to_nodes_ = {cosines.cast<float>(), sines.cast<float>()};
  roughly_to_amplitudes_ = {to_amplitudes_.cosines.cast<float>(), to_amplitudes_.sines.cast<float>()};
}

void RingResponse::set_block(int harmonic, Eigen::MatrixXd block) {
  constexpr double negligible = 1e-12;  // Far from their ring, high harmonics decay to denormal numbers.
  const double scale = block.diagonal().maxCoeff();
  block_scales_(harmonic) = static_cast<float>(scale);
  rough_blocks_[harmonic] = (block.array().abs() < negligible * scale).select(0, block / scale).cast<float>();
  blocks_[harmonic] = std::move(block);
}

double RingResponse::norm(Eigen::Index harmonic) const {
  const bool at_an_end = harmonic == 0 || harmonic + 1 == std::ssize(blocks_);
  return (at_an_end ? 2 : 1) * std::numbers::pi;
}

template <class Scalar>
void RingResponse::Series<Scalar>::transform(const Scalar* input, Eigen::Index rings, Scalar* output) const {
  // BLAS picks this processor's widest instructions. Hoop rows are gathered so that it can take them too.
  const auto count = static_cast<int>(cosines.rows());
  const auto multiply = [count](int rows, const Scalar* left, const Scalar* right, Scalar* product) {
    gemm<Scalar>(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, count, count, 1, left, rows, right, count,
                 0, product, rows);
  };
  using Vector = Eigen::VectorX<Scalar>;
  using EveryThird = Eigen::InnerStride<3>;
  const Vector hoop_input = Eigen::Map<const Vector, 0, EveryThird>(input + contact::hoop, rings * count);
  Vector hoop_output(hoop_input.size());
  multiply(static_cast<int>(3 * rings), input, cosines.data(), output);
  multiply(static_cast<int>(rings), hoop_input.data(), sines.data(), hoop_output.data());
  Eigen::Map<Vector, 0, EveryThird>(output + contact::hoop, hoop_output.size()) = hoop_output;
}

Eigen::MatrixXd RingResponse::force_amplitudes(const Eigen::VectorXd& forces) const {
  Eigen::MatrixXd amplitudes(3 * rings_, std::ssize(blocks_));
  to_amplitudes_.transform(forces.data(), rings_, amplitudes.data());
  return amplitudes;
}

Eigen::VectorXd RingResponse::nodal_values(const Eigen::MatrixXd& amplitudes) const {
  Eigen::VectorXd values(amplitudes.size());
  to_nodes_.transform(amplitudes.data(), rings_, values.data());
  return values;
}

void RingResponse::apply(const Eigen::VectorXd& forces, Eigen::VectorXd& displacements) const {
  const Eigen::MatrixXd loads = force_amplitudes(forces);
  Eigen::MatrixXd motions(loads.rows(), loads.cols());
  const auto size = static_cast<int>(loads.rows());
  for (Eigen::Index harmonic = 0; harmonic < loads.cols(); ++harmonic) {
    cblas_dsymv(CblasColMajor, CblasLower, size, 1, blocks_[harmonic].data(), size,
                loads.col(harmonic).data(), 1, 0, motions.col(harmonic).data(), 1);
  }
  displacements = nodal_values(motions);
}

void RingResponse::add_roughly(const Eigen::VectorXd& forces, Eigen::VectorXd& displacements) const {
  const auto size = static_cast<int>(3 * rings_);
  Eigen::MatrixXf values = forces.cast<float>();
  values.resize(size, std::ssize(blocks_));
  Eigen::MatrixXf series(values.rows(), values.cols());
  roughly_to_amplitudes_.transform(values.data(), rings_, series.data());
  for (Eigen::Index harmonic = 0; harmonic < values.cols(); ++harmonic) {
    cblas_sgemv(CblasColMajor, CblasNoTrans, size, size, block_scales_(harmonic),
                rough_blocks_[harmonic].data(), size, series.col(harmonic).data(), 1, 0,
                values.col(harmonic).data(), 1);
  }
  roughly_to_nodes_.transform(values.data(), rings_, series.data());
  displacements += Eigen::Map<const Eigen::VectorXf>(series.data(), series.size()).cast<double>();
}

}  // namespace holdfast::fem
