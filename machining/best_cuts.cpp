#include "machining/best_cuts.hpp"

#include <algorithm>
#include <cmath>

namespace holdfast::machining {

DeepestCut deepest_cut(const Limit& limit, const Cut& cut, std::optional<double> power) {
  if (power) {
    const double depth = power_limited_depth(cut, limit.speed, *power);
    if (depth < limit.depth) return {limit.speed, depth, Constraint::power};
  }
  return {limit.speed, limit.depth,
          limit.instability == Instability::none ? Constraint::max_depth : Constraint::chatter};
}

std::vector<DeepestCut> best_cuts(const std::vector<Limit>& limits, const Cut& cut,
                                  std::optional<double> power, std::size_t count) {
  constexpr double same_peak = 0.02;  // Speeds this close are ripples on one peak.
  // The power limit caps the removal rate at one value for all speeds, so it changes no ranking.
  const auto rate = [&](std::size_t index) { return limits[index].depth * limits[index].speed; };
  std::vector<std::size_t> peaks;
  for (std::size_t index = 0; index < limits.size(); ++index) {
    const bool above_previous = index == 0 || rate(index) >= rate(index - 1);
    if (above_previous && (index + 1 == limits.size() || rate(index) > rate(index + 1)))
      peaks.push_back(index);
  }
  std::stable_sort(peaks.begin(), peaks.end(),
                   [&](auto first, auto second) { return rate(first) > rate(second); });
  std::vector<DeepestCut> best;
  for (const std::size_t peak : peaks) {
    const auto beside = [&](const DeepestCut& known) {
      return std::abs(limits[peak].speed / known.speed - 1) < same_peak;
    };
    if (best.size() < count && std::none_of(best.begin(), best.end(), beside))
      best.push_back(deepest_cut(limits[peak], cut, power));
  }
  return best;
}

}  // namespace holdfast::machining
