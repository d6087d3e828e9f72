#pragma once

#include <complex>
#include <numbers>
#include <vector>

#include <Eigen/Core>

// SI units, frequencies in Hz, time factor exp(+i omega t): a driving-point receptance has Im <= 0.
namespace holdfast::rcsa {

using Complex = std::complex<double>;

/// [[H, L], [N, P]]: rows are deflection y and rotation dy/dz, columns are force and moment.
using Receptance = Eigen::Matrix2cd;

/// One receptance over ascending frequencies.
struct Frf {
  std::vector<double> frequencies;
  std::vector<Complex> values;
};

/// All four receptances of one pair of points over ascending frequencies.
struct ReceptanceLines {
  std::vector<double> frequencies;
  std::vector<Receptance> values;

  /// By default H, deflection per force.
  [[nodiscard]] Frf entry(int row = 0, int column = 0) const {
    Frf frf{frequencies, {}};
    frf.values.reserve(values.size());
    for (const Receptance& value : values) frf.values.push_back(value(row, column));
    return frf;
  }
};

/// Contributes 1 / (stiffness (1 - r^2 + 2 i damping_ratio r)) to a receptance, with r = f / frequency.
struct Mode {
  double frequency = 0;
  double damping_ratio = 0;
  double stiffness = 0;  ///< N/m
};

[[nodiscard]] constexpr double angular(double frequency) { return 2 * std::numbers::pi * frequency; }

}  // namespace holdfast::rcsa
