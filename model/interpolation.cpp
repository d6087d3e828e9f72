#include "model/interpolation.hpp"

#include <algorithm>
#include <cmath>

namespace holdfast {
namespace {

double node_slope(std::span<const double> x, std::span<const double> y, std::size_t node) {
  const auto secant = [&](std::size_t first) {
    return (y[first + 1] - y[first]) / (x[first + 1] - x[first]);
  };
  if (x.size() == 2) return secant(0);
  const std::size_t first = std::clamp<std::size_t>(node, 1, x.size() - 2) - 1;
  const double curvature = (secant(first + 1) - secant(first)) / (x[first + 2] - x[first]);
  const double parabola = secant(first) + curvature * (2 * x[node] - x[first] - x[first + 1]);
  const double before = secant(node == 0 ? 0 : node - 1);
  const double after = secant(std::min(node, x.size() - 2));
  if (before * after <= 0 || parabola * after <= 0) return 0;
  return std::copysign(std::min({std::abs(parabola), 2 * std::abs(before), 2 * std::abs(after)}), after);
}

}  // namespace

double monotone_cubic(std::span<const double> x, std::span<const double> y, double at) {
  if (x.size() == 1) return y[0];
  const std::size_t left = std::upper_bound(x.begin() + 1, x.end() - 1, at) - x.begin() - 1;
  const double width = x[left + 1] - x[left];
  const double fraction = (at - x[left]) / width;
  const double rise = y[left + 1] - y[left];
  const double bulge = (1 - fraction) * (width * node_slope(x, y, left) - rise) -
                       fraction * (width * node_slope(x, y, left + 1) - rise);
  return y[left] + fraction * rise + fraction * (1 - fraction) * bulge;
}

}  // namespace holdfast
