#include "machining/collocation.hpp"

#include <span>

#include <boost/math/quadrature/gauss.hpp>

namespace holdfast::machining::collocation {
namespace {

using Rule = boost::math::quadrature::gauss<double, points>;
using Powers = Eigen::Matrix<std::complex<double>, 1, points>;

/// Boost lists the upper half of the rule on (-1, 1).
std::array<double, points> unfolded(std::span<const double> half, double middle, double sign) {
  std::array<double, points> whole{};
  for (std::size_t index = 0; index < half.size(); ++index) {
    whole[half.size() + index] = middle + half[index] / 2;
    whole[half.size() - 1 - index] = middle + sign * half[index] / 2;
  }
  return whole;
}

/// Column k holds the coefficients, by ascending power, of the Lagrange polynomial of point k.
Eigen::Matrix<double, points, points> lagrange_coefficients() {
  Eigen::Matrix<double, points, points> coefficients = Eigen::Matrix<double, points, points>::Zero();
  for (int point = 0; point < points; ++point) {
    auto polynomial = coefficients.col(point);
    polynomial(0) = 1;
    for (int other = 0; other < points; ++other) {
      if (other == point) continue;
      const double root = positions()[other];
      for (int power = points - 1; power >= 0; --power) {
        const double shifted = power > 0 ? polynomial(power - 1) : 0;
        polynomial(power) = (shifted - root * polynomial(power)) / (positions()[point] - root);
      }
    }
  }
  return coefficients;
}

/// The integrals of exp(pole (time - s)) s^n from 0 to `time`.
Powers power_responses(std::complex<double> pole, double time) {
  const std::complex<double> exponent = pole * time;
  Powers scaled;  // For time = 1. Neighbours obey exponent * scaled(n) = n * scaled(n - 1) - 1.
  if (std::norm(exponent) > 4) {
    scaled(0) = (std::exp(exponent) - 1.0) / exponent;
    for (int power = 1; power < points; ++power)
      scaled(power) = (1.0 * power * scaled(power - 1) - 1.0) / exponent;
  } else {
    // Upwards the recurrence would cancel. Downwards it forgets its starting value.
    std::complex<double> value = 0;
    for (int power = 30; power > 0; --power) {
      value = (exponent * value + 1.0) / (1.0 * power);
      if (power <= points) scaled(power - 1) = value;
    }
  }
  double factor = 1;
  for (int power = 0; power < points; ++power) scaled(power) *= factor *= time;
  return scaled;
}

}  // namespace

const std::array<double, points>& positions() {
  static const std::array<double, points> values = unfolded(Rule::abscissa(), 0.5, -1);
  return values;
}

const std::array<double, points>& weights() {
  static const std::array<double, points> values = unfolded(Rule::weights(), 0, 1);
  return values;
}

Eigen::Matrix<std::complex<double>, points + 1, points> forced_response(std::complex<double> pole) {
  static const Eigen::Matrix<double, points, points> coefficients = lagrange_coefficients();
  Eigen::Matrix<std::complex<double>, points + 1, points> response;
  for (int row = 0; row <= points; ++row)
    response.row(row) = power_responses(pole, row < points ? positions()[row] : 1).lazyProduct(coefficients);
  return response;
}

}  // namespace holdfast::machining::collocation
