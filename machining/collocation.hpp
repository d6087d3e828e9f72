#pragma once

#include <array>
#include <complex>

#include <Eigen/Core>

/// Gauss points on an element of time, taken as the interval from 0 to 1.
namespace holdfast::machining::collocation {

inline constexpr int points = 6;

[[nodiscard]] const std::array<double, points>& positions();
/// They sum to 1.
[[nodiscard]] const std::array<double, points>& weights();

/// Solves z' = pole z + force from rest, exactly, for the polynomial force that is 1 at the column's point
/// and 0 at the others. The rows are z at each point and, last, at the element's end.
[[nodiscard]] Eigen::Matrix<std::complex<double>, points + 1, points> forced_response(
    std::complex<double> pole);

}  // namespace holdfast::machining::collocation
