#include "cad/moments.hpp"

#include <algorithm>
#include <cmath>

namespace holdfast::cad {

void Moments::add(const Moments& other, double weight) {
  area += weight * other.area;
  x += weight * other.x;
  y += weight * other.y;
  xx += weight * other.xx;
  yy += weight * other.yy;
  xy += weight * other.xy;
}

Moments Moments::central() const {
  const Point centre = centroid();
  return {area, 0, 0, xx - x * centre.real(), yy - y * centre.imag(), xy - x * centre.imag()};
}

std::array<double, 2> Moments::principal() const {
  const Moments about = central();
  const double mean = (about.xx + about.yy) / 2;
  const double radius = std::hypot((about.xx - about.yy) / 2, about.xy);
  return {std::max(mean + radius, 0.0), std::max(mean - radius, 0.0)};
}

double Moments::principal_angle() const {
  const Moments about = central();
  const Point direction(about.xx - about.yy, 2 * about.xy);
  return std::abs(direction) > 1e-6 * (about.xx + about.yy) ? std::arg(direction) / 2 : 0;
}

double Moments::mean_second_moment() const {
  const auto [major, minor] = principal();
  return major > 0 ? 2 * major * minor / (major + minor) : 0;
}

Moments polygon_moments(std::span<const Point> corners) {
  Moments sum;
  for (std::size_t index = 0; index < corners.size(); ++index) {
    const Point from = corners[index == 0 ? corners.size() - 1 : index - 1];
    const double x0 = from.real();
    const double y0 = from.imag();
    const double x1 = corners[index].real();
    const double y1 = corners[index].imag();
    sum.add({0.5, (x0 + x1) / 6, (y0 + y1) / 6, (x0 * x0 + x0 * x1 + x1 * x1) / 12,
             (y0 * y0 + y0 * y1 + y1 * y1) / 12, (x0 * y1 + 2 * x0 * y0 + 2 * x1 * y1 + x1 * y0) / 24},
            x0 * y1 - x1 * y0);
  }
  Moments result;
  result.add(sum, sum.area < 0 ? -1 : 1);
  return result;
}

}  // namespace holdfast::cad
