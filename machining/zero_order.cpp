#include "machining/zero_order.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include <Eigen/LU>

// On the boundary, an eigenvalue of (mean directional matrix) x (receptance) satisfies
//   depth (1 - exp(-i omega T)) eigenvalue = 1,
// with T the tooth period. So depth = 1 / (2 Re eigenvalue), and the waves per tooth period, f T, exceed a
// whole number by 1/2 + arg(eigenvalue) / pi.
namespace holdfast::machining {
namespace {

/// One eigenvalue between two neighbouring lines. All three quantities are linear along it.
struct Arc {
  std::array<double, 2> frequency;
  std::array<double, 2> part_wave;  ///< 1/2 + arg / pi; the real part is positive between 0 and 1.
  std::array<double, 2> magnitude;
  double least_depth = 0;  ///< No point of the arc gives less.
};

std::array<Complex, 2> eigenvalue_pair(const Eigen::Matrix2cd& matrix) {
  const Complex mean = matrix.trace() / 2.0;
  const Complex spread = std::sqrt(mean * mean - matrix.determinant());
  return {mean + spread, mean - spread};
}

/// The arcs that can chatter below `max_depth`, the most dangerous first.
std::vector<Arc> dangerous_arcs(const PlaneFrf& frf, const Cut& cut, double max_depth) {
  const Eigen::Matrix2cd mean = directional_harmonic(cut, 0);
  std::vector<Arc> arcs;
  std::array<Complex, 2> before = eigenvalue_pair(mean * frf.values.front());
  for (std::size_t line = 1; line < frf.values.size(); ++line) {
    std::array<Complex, 2> after = eigenvalue_pair(mean * frf.values[line]);
    if (((after[0] - after[1]) * std::conj(before[0] - before[1])).real() < 0) std::swap(after[0], after[1]);
    for (const std::size_t branch : {0, 1}) {
      const std::array magnitude{std::sqrt(std::norm(before[branch])), std::sqrt(std::norm(after[branch]))};
      const double largest = std::max(magnitude[0], magnitude[1]);
      if (2 * largest * max_depth <= 1) continue;
      const double start = std::arg(before[branch]);
      const double end = start + std::arg(after[branch] * std::conj(before[branch]));
      const double cosine = start * end <= 0 ? 1 : std::max(std::cos(start), std::cos(end));
      if (2 * largest * cosine * max_depth <= 1) continue;
      arcs.push_back({{frf.frequencies[line - 1], frf.frequencies[line]},
                      {0.5 + start / std::numbers::pi, 0.5 + end / std::numbers::pi},
                      magnitude,
                      1 / (2 * largest * cosine)});
    }
    before = after;
  }
  std::sort(arcs.begin(), arcs.end(),
            [](const Arc& first, const Arc& second) { return first.least_depth < second.least_depth; });
  return arcs;
}

/// Lowers `limit` to each point of the arc at which a lobe passes through its speed.
void cross(const Arc& arc, double period, Limit& limit) {
  constexpr double offset = 4;  // Keeps the lobe numbers positive, so that truncation rounds down.
  const double start = offset + arc.frequency[0] * period - arc.part_wave[0];
  const double end = offset + arc.frequency[1] * period - arc.part_wave[1];
  const auto last = static_cast<std::int64_t>(std::max(start, end));
  for (auto lobe = static_cast<std::int64_t>(std::min(start, end)) + 1; lobe <= last; ++lobe) {
    const double fraction = (static_cast<double>(lobe) - start) / (end - start);
    const auto along = [&](const std::array<double, 2>& ends) {
      return std::lerp(ends[0], ends[1], fraction);
    };
    const double real_part = along(arc.magnitude) * std::sin(std::numbers::pi * along(arc.part_wave));
    if (2 * real_part * limit.depth > 1)
      limit = {limit.speed, 1 / (2 * real_part), Instability::hopf, along(arc.frequency)};
  }
}

}  // namespace

std::vector<Limit> zero_order_limits(const PlaneFrf& frf, const Cut& cut, const std::vector<double>& speeds,
                                     double max_depth) {
  const std::vector<Arc> arcs = dangerous_arcs(frf, cut, max_depth);
  std::vector<Limit> limits;
  limits.reserve(speeds.size());
  for (const double speed : speeds) {
    const double period = cut.tooth_period(speed);
    Limit limit{speed, max_depth};
    for (auto arc = arcs.begin(); arc != arcs.end() && arc->least_depth < limit.depth; ++arc)
      cross(*arc, period, limit);
    limits.push_back(limit);
  }
  return limits;
}

}  // namespace holdfast::machining
