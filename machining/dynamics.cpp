#include "machining/dynamics.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace holdfast::machining {
namespace {

/// Between neighbouring lines of a model. Interpolation then errs by about an eighth of its square.
constexpr double largest_change = 0.04;
constexpr int most_halvings = 30;

/// The index of the line at or below `frequency`, and the fraction of the way to the next.
std::pair<std::size_t, double> locate(const std::vector<double>& lines, double frequency) {
  const std::size_t line =
      std::upper_bound(lines.begin() + 1, lines.end() - 1, frequency) - lines.begin() - 1;
  return {line, (frequency - lines[line]) / (lines[line + 1] - lines[line])};
}

Complex polar_interpolation(const rcsa::Frf& frf, double frequency) {
  if (frf.values.empty()) return 0;
  const auto [line, fraction] = locate(frf.frequencies, frequency);
  const Complex lower = frf.values[line];
  const Complex upper = frf.values[line + 1];
  return std::polar(std::lerp(std::abs(lower), std::abs(upper), fraction),
                    std::arg(lower) + fraction * std::arg(upper * std::conj(lower)));
}

void keep_sorted_inside(std::vector<double>& lines, double from, double to) {
  std::erase_if(lines, [&](double line) { return line < from || line > to; });
  std::sort(lines.begin(), lines.end());
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
}

/// Appends the line at `frequency`, after as many as are needed on the way to it.
void extend(PlaneFrf& frf, const std::function<Eigen::Matrix2cd(double)>& receptance, double frequency,
            const Eigen::Matrix2cd& value, int halvings) {
  // Row by row, so that a stiff direction is resolved beside a flexible one.
  const Eigen::Array2d change = (value - frf.values.back()).rowwise().squaredNorm();
  const Eigen::Array2d size = value.rowwise().squaredNorm();
  const double middle = (frf.frequencies.back() + frequency) / 2;
  const bool divisible = halvings < most_halvings && frequency - middle > 1e-12 * frequency;
  if (divisible && (change > largest_change * largest_change * size).any()) {
    extend(frf, receptance, middle, receptance(middle), halvings + 1);
    extend(frf, receptance, frequency, value, halvings + 1);
    return;
  }
  frf.frequencies.push_back(frequency);
  frf.values.push_back(value);
}

}  // namespace

Modes in_x_and_y(const std::vector<rcsa::Mode>& x, const std::vector<rcsa::Mode>& y) {
  Modes oriented;
  for (const rcsa::Mode& mode : x) oriented.push_back({mode, Eigen::Vector2d::UnitX()});
  for (const rcsa::Mode& mode : y) oriented.push_back({mode, Eigen::Vector2d::UnitY()});
  return oriented;
}

double peak_receptance(const rcsa::Mode& mode) {
  const double ratio = std::min(mode.damping_ratio, std::sqrt(0.5));
  return 1 / (2 * mode.stiffness * ratio * std::sqrt(1 - ratio * ratio));
}

Eigen::Matrix2cd modal_receptance(const Modes& modes, double frequency) {
  Eigen::Matrix2cd sum = Eigen::Matrix2cd::Zero();
  for (const OrientedMode& mode : modes) {
    const double ratio = frequency / mode.frequency;
    const Complex along = 1.0 / (mode.stiffness * Complex(1 - ratio * ratio, 2 * mode.damping_ratio * ratio));
    sum += along * (mode.direction * mode.direction.transpose());
  }
  return sum;
}

Eigen::Matrix2cd PlaneFrf::at(double frequency) const {
  const auto [line, fraction] = locate(frequencies, frequency);
  return values[line] + fraction * (values[line + 1] - values[line]);
}

rcsa::Frf PlaneFrf::direct(int axis) const {
  rcsa::Frf frf{frequencies, {}};
  frf.values.reserve(values.size());
  for (const Eigen::Matrix2cd& value : values) frf.values.push_back(value(axis, axis));
  return frf;
}

PlaneFrf sample_model(const std::function<Eigen::Matrix2cd(double)>& receptance, std::vector<double> lines,
                      const Modes& modes) {
  const double from = lines.front();
  const double to = lines.back();
  for (const OrientedMode& mode : modes) {
    for (const double widths : {-3, -1, 0, 1, 3})
      lines.push_back(mode.frequency * (1 + widths * mode.damping_ratio));
  }
  keep_sorted_inside(lines, from, to);
  PlaneFrf frf{{from}, {receptance(from)}};
  for (std::size_t line = 1; line < lines.size(); ++line)
    extend(frf, receptance, lines[line], receptance(lines[line]), 0);
  return frf;
}

Dynamics modal_dynamics(Modes modes, double tooth_frequency) {
  // Above the modes the receptance only falls, so the first whole lobe there is the lowest.
  double highest = 0;
  for (const OrientedMode& mode : modes) highest = std::max(highest, mode.frequency);
  PlaneFrf frf = sample_model([&](double frequency) { return modal_receptance(modes, frequency); },
                              {0, 20 * highest + 2 * tooth_frequency}, modes);
  return {std::move(frf), std::move(modes)};
}

PlaneFrf merge_measured(const rcsa::Frf& x, const rcsa::Frf& y, const Modes& modes) {
  PlaneFrf frf;
  if (!modes.empty()) frf.frequencies = modal_dynamics(modes, 0).frf.frequencies;
  double from = 0;
  double to = std::numeric_limits<double>::infinity();
  for (const rcsa::Frf* measured : {&x, &y}) {
    if (measured->values.empty()) continue;
    from = std::max(from, measured->frequencies.front());
    to = std::min(to, measured->frequencies.back());
    frf.frequencies.insert(frf.frequencies.end(), measured->frequencies.begin(), measured->frequencies.end());
  }
  keep_sorted_inside(frf.frequencies, from, to);
  for (const double frequency : frf.frequencies) {
    frf.values.push_back(modal_receptance(modes, frequency));
    frf.values.back()(0, 0) += polar_interpolation(x, frequency);
    frf.values.back()(1, 1) += polar_interpolation(y, frequency);
  }
  return frf;
}

}  // namespace holdfast::machining
