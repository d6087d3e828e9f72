#include "rcsa/span.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <Eigen/LU>
#include <fmt/format.h>

#include "holdfast/errors.hpp"

namespace holdfast::rcsa {
namespace {

constexpr int series_terms = 9;
/// Phase, or relative change of section, per Runge-Kutta step. The error per radian is its 4th power / 120.
constexpr double step_phase = 0.015;
/// A span ends when the first-order term's trace reaches this, safely before its first resonance (2.06).
constexpr double span_growth = 1.2;
constexpr double most_radians = 3000;

using Series = std::array<Eigen::Matrix4cd, series_terms>;

Series identity_series() {
  Series series;
  series.fill(Eigen::Matrix4cd::Zero());
  series[0].setIdentity();
  return series;
}

/// d/dz of the series: y' = rotation + V / kGA, rotation' = M / EI, V' = -m w^2 y, M' = -V - J w^2 rotation.
Series slope(const Series& series, const Section& section, double omega_squared) {
  const Complex bending_compliance = 1.0 / section.bending_stiffness;
  Series result;
  for (int term = 0; term < series_terms; ++term) {
    result[term].row(0) = series[term].row(1) + section.shear_compliance * series[term].row(2) +
                          section.coupling * series[term].row(3);
    result[term].row(1) = bending_compliance * series[term].row(3) + section.coupling * series[term].row(2);
    result[term].row(2).setZero();
    result[term].row(3) = -series[term].row(2);
    if (term == 0) continue;
    result[term].row(2) -= section.mass * omega_squared * series[term - 1].row(0);
    result[term].row(3) -= section.rotary_inertia * omega_squared * series[term - 1].row(1);
  }
  return result;
}

Series moved(Series series, const Series& direction, double distance) {
  for (int term = 0; term < series_terms; ++term) series[term] += distance * direction[term];
  return series;
}

Series runge_kutta_step(const Series& series, const BeamSegment& segment, double z, double step,
                        double omega_squared) {
  const Section middle = segment.section(z + step / 2);
  const Series first = slope(series, segment.section(z), omega_squared);
  const Series second = slope(moved(series, first, step / 2), middle, omega_squared);
  const Series third = slope(moved(series, second, step / 2), middle, omega_squared);
  const Series fourth = slope(moved(series, third, step), segment.section(z + step), omega_squared);
  return moved(moved(series, moved(first, fourth, 1), step / 6), moved(second, third, 1), step / 3);
}

/// An upper estimate of the radians of wave phase along a segment, plus its relative change of section.
double phase(const BeamSegment& segment, double omega_squared) {
  const Section first = segment.section(segment.span.from);
  const Section last = segment.section(segment.span.to);
  double wave_number_squared = 0;
  for (const Section& section : {first, last}) {
    const double bending = section.bending_stiffness.real();
    const double shear_and_rotation =
        section.mass * section.shear_compliance.real() + section.rotary_inertia / bending;
    wave_number_squared = std::max(wave_number_squared, std::sqrt(section.mass * omega_squared / bending) +
                                                            omega_squared * shear_and_rotation);
  }
  const double taper = std::abs(std::log(first.bending_stiffness.real() / last.bending_stiffness.real()));
  return std::sqrt(wave_number_squared) * segment.span.length() + taper;
}

/// Without the trailing terms that are below rounding.
std::vector<Eigen::Matrix4cd> significant_terms(const Series& series) {
  int count = series_terms;
  while (count > 2 && series[count - 2].diagonal().cwiseAbs().sum() < 1e-12) --count;
  return {series.begin(), series.begin() + count};
}

TwoPort span_at(const std::vector<Eigen::Matrix4cd>& series, double argument) {
  Eigen::Matrix4cd transfer = series.back();
  for (auto term = series.rbegin() + 1; term != series.rend(); ++term) transfer = argument * transfer + *term;
  const Eigen::Matrix2cd load_back = transfer.bottomRightCorner<2, 2>().inverse();
  return {transfer.topRightCorner<2, 2>() * load_back, load_back.transpose(),
          load_back * transfer.bottomLeftCorner<2, 2>()};
}

}  // namespace

TwoPort in_series(const TwoPort& first, const TwoPort& second) {
  const Eigen::Matrix2cd feedback =
      (Eigen::Matrix2cd::Identity() + first.flexibility * second.stiffness).inverse();
  const Eigen::Matrix2cd onward = second.transmission * feedback;
  return {
      second.flexibility + onward * first.flexibility * second.transmission.transpose(),
      onward * first.transmission,
      first.stiffness + first.transmission.transpose() * second.stiffness * feedback * first.transmission};
}

void refuse_too_many_waves(const Beam& beam, double max_frequency) {
  for (const BeamSegment& segment : beam) {
    if (phase(segment, std::pow(angular(max_frequency), 2)) < most_radians) continue;
    throw InputError(
        fmt::format("at {} Hz a segment {:.4g} m long holds hundreds of bending waves; check its "
                    "size and material, or lower the highest frequency",
                    max_frequency, segment.span.length()));
  }
}

PreparedBeam::PreparedBeam(const Beam& beam, double max_frequency) : max_frequency_(max_frequency) {
  refuse_too_many_waves(beam, max_frequency);
  const double omega_squared = std::pow(angular(max_frequency), 2);
  Series series = identity_series();
  bool open = false;
  for (const BeamSegment& segment : beam) {
    // The first inertia term is of degree 7 in z, so even a short segment takes a few steps.
    const int steps = 2 + static_cast<int>(phase(segment, omega_squared) / step_phase);
    const double step = segment.span.length() / steps;
    for (int index = 0; index < steps; ++index) {
      series = runge_kutta_step(series, segment, segment.span.from + index * step, step, omega_squared);
      open = series[1].diagonal().real().cwiseAbs().sum() < span_growth;
      if (open) continue;
      spans_.push_back(significant_terms(series));
      series = identity_series();
    }
  }
  if (open) spans_.push_back(significant_terms(series));
}

[[gnu::flatten]] TwoPort PreparedBeam::at(double frequency) const {
  if (spans_.empty()) return {};
  const double ratio = max_frequency_ > 0 ? frequency / max_frequency_ : 0;
  TwoPort result = span_at(spans_.front(), ratio * ratio);
  for (auto span = spans_.begin() + 1; span != spans_.end(); ++span) {
    result = in_series(result, span_at(*span, ratio * ratio));
  }
  return result;
}

}  // namespace holdfast::rcsa
