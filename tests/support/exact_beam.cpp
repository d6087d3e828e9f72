#include "tests/support/exact_beam.hpp"

#include <complex>
#include <numbers>

#include <Eigen/LU>

namespace holdfast::testing {

Eigen::MatrixXcd exact_free_free(const Material& material, double diameter, double bore,
                                 const std::vector<double>& positions, double frequency) {
  using Complex = std::complex<double>;
  using std::numbers::pi;
  const Complex rigidity = material.youngs_modulus * Complex(1, material.loss_factor) * pi / 64.0 *
                           (std::pow(diameter, 4) - std::pow(bore, 4));
  const double mass = material.density * pi / 4 * (diameter * diameter - bore * bore);
  const Complex wave = std::pow(mass * std::pow(2 * pi * frequency, 2) / rigidity, 0.25);
  const auto size = static_cast<Eigen::Index>(2 * positions.size());
  Eigen::MatrixXcd stiffness = Eigen::MatrixXcd::Zero(size, size);
  for (Eigen::Index first = 0; first + 2 < size; first += 2) {
    const Complex phase = wave * (positions[first / 2 + 1] - positions[first / 2]);
    const Complex sin = std::sin(phase);
    const Complex cos = std::cos(phase);
    const Complex sinh = std::sinh(phase);
    const Complex cosh = std::cosh(phase);
    const Complex force = wave * wave * (cos * sinh + sin * cosh);
    const Complex mixed = wave * sin * sinh;
    const Complex moment = sin * cosh - cos * sinh;
    const Complex far_force = -wave * wave * (sin + sinh);
    const Complex far_mixed = wave * (cosh - cos);
    const Eigen::Matrix4cd element{{force, mixed, far_force, far_mixed},
                                   {mixed, moment, -far_mixed, sinh - sin},
                                   {far_force, -far_mixed, force, -mixed},
                                   {far_mixed, sinh - sin, -mixed, moment}};
    stiffness.block<4, 4>(first, first) += rigidity * wave / (1.0 - cos * cosh) * element;
  }
  return inverted(stiffness);
}

Eigen::Matrix4cd free_free(const rcsa::TwoPort& beam) {
  const rcsa::Receptance root = beam.stiffness.inverse();
  const rcsa::Receptance cross = beam.transmission * root;
  Eigen::Matrix4cd result;
  result << root, cross.transpose(), cross, beam.flexibility + cross * beam.transmission.transpose();
  return result;
}

Eigen::MatrixXcd inverted(const Eigen::MatrixXcd& matrix) { return matrix.inverse(); }

double largest_relative_difference(const Eigen::MatrixXcd& actual, const Eigen::MatrixXcd& expected) {
  return ((actual - expected).array() / expected.array()).abs().maxCoeff<Eigen::PropagateNaN>();
}

}  // namespace holdfast::testing
