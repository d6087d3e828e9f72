#include "machining/cut.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "rcsa/frf.hpp"

namespace holdfast::machining {

using rcsa::Complex;
using std::numbers::pi;

Edge edge_at(const Cut& cut, double angle) {
  const bool turning = cut.operation == Operation::turning;
  const Eigen::Vector2d normal(turning ? 1 : std::sin(angle), turning ? 0 : std::cos(angle));
  const Eigen::Vector2d against_motion(-normal.y(), normal.x());
  return {normal, cut.tangential_coefficient * against_motion - cut.radial_coefficient * normal};
}

Interval engagement(const Cut& cut) {
  if (cut.operation == Operation::turning) return {0, 2 * pi};
  const double arc = std::acos(std::max(1 - 2 * cut.radial_depth / cut.diameter, -1.0));
  return cut.operation == Operation::up_milling ? Interval{0, arc} : Interval{pi - arc, pi};
}

double mean_teeth_in_cut(const Cut& cut) { return cut.teeth * engagement(cut).length() / (2 * pi); }

Eigen::Matrix2cd directional_harmonic(const Cut& cut, int harmonic) {
  const auto one_tooth = [&](double angle) -> Eigen::Matrix2cd {
    const Edge edge = edge_at(cut, angle);
    return (edge.force * edge.normal.transpose()).cast<Complex>();
  };
  // One tooth's matrix is mean + wave exp(2 i angle) + its conjugate, so three angles determine it.
  const Eigen::Matrix2cd mean = (one_tooth(0) + one_tooth(pi / 2)) / 2;
  const Eigen::Matrix2cd wave = (one_tooth(0) - mean - Complex(0, 1) * (one_tooth(pi / 4) - mean)) / 2;
  const Interval arc = engagement(cut);
  const auto integral = [&](int waves) {
    const double rate = waves - static_cast<double>(harmonic) * cut.teeth;
    const double size = rate == 0 ? arc.length() : 2 * std::sin(rate * arc.length() / 2) / rate;
    return size * std::polar(1.0, rate * arc.middle());
  };
  return cut.teeth / (2 * pi) * (mean * integral(0) + wave * integral(2) + wave.conjugate() * integral(-2));
}

double removal_rate(const Cut& cut, double speed, double depth) {
  const double width = cut.operation == Operation::turning ? pi * cut.diameter : cut.radial_depth;
  return depth * width * cut.feed.value() * cut.teeth * speed;
}

double power_limited_depth(const Cut& cut, double speed, double power) {
  // Only the tangential force does work.
  return power / (cut.tangential_coefficient * removal_rate(cut, speed, 1));
}

}  // namespace holdfast::machining
