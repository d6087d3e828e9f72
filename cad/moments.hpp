#pragma once

#include <array>
#include <complex>
#include <span>

namespace holdfast::cad {

/// x + i y in a slice.
using Point = std::complex<double>;

/// Integrals of 1, x, y, x^2, y^2 and x y over a region, perhaps weighted by a material property.
struct Moments {
  double area = 0;
  double x = 0;
  double y = 0;
  double xx = 0;
  double yy = 0;
  double xy = 0;

  void add(const Moments& other, double weight = 1);
  [[nodiscard]] Point centroid() const { return area > 0 ? Point(x, y) / area : Point(); }
  /// With the centroid as origin.
  [[nodiscard]] Moments central() const;
  /// The second moments about the centroid, larger first.
  [[nodiscard]] std::array<double, 2> principal() const;
  /// From x to the direction in which the region is stiffest against deflection, radians.
  [[nodiscard]] double principal_angle() const;
  /// The harmonic mean of the principal values: what resists bending, averaged over all directions.
  [[nodiscard]] double mean_second_moment() const;
};

/// Of a simple polygon, whichever way it runs.
[[nodiscard]] Moments polygon_moments(std::span<const Point> corners);

}  // namespace holdfast::cad
