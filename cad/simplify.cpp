#include "cad/simplify.hpp"

#include <algorithm>
#include <cmath>

namespace holdfast::cad {

double miss(const Sample& first, const Sample& middle, const Sample& last) {
  const double fraction = last.z > first.z ? (middle.z - first.z) / (last.z - first.z) : 0;
  double worst = 0;
  for (std::size_t column = 0; column < middle.values.size(); ++column) {
    const double line = std::lerp(first.values[column], last.values[column], fraction);
    worst = std::max(worst, std::abs(middle.values[column] - line) / middle.tolerances[column]);
  }
  return worst;
}

std::vector<std::size_t> corners_of(const std::vector<Sample>& samples) {
  if (samples.empty()) return {};
  // The sample that the line from `first` to `last` misses most, or `first` if it passes all.
  const auto farthest = [&](std::size_t first, std::size_t last) {
    std::size_t found = first;
    double worst = 1;
    for (std::size_t index = first + 1; index < last; ++index) {
      const double distance = miss(samples[first], samples[index], samples[last]);
      if (distance <= worst) continue;
      worst = distance;
      found = index;
    }
    return found;
  };
  std::vector<std::size_t> kept = {0};
  std::vector<std::size_t> pending;
  if (samples.size() > 1) pending.push_back(samples.size() - 1);
  while (!pending.empty()) {
    const std::size_t split = farthest(kept.back(), pending.back());
    if (split != kept.back()) {
      pending.push_back(split);
      continue;
    }
    // An early split may have fallen in the middle of a straight stretch.
    while (kept.size() > 1 && farthest(kept[kept.size() - 2], pending.back()) == kept[kept.size() - 2])
      kept.pop_back();
    kept.push_back(pending.back());
    pending.pop_back();
  }
  return kept;
}

}  // namespace holdfast::cad
