#include "model/features.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace holdfast {

bool Features::bend_alike() const {
  return !flat && !mesh && (!slots || slots->count >= 3) &&
         std::all_of(holes.begin(), holes.end(), [](const Holes& ring) { return ring.count >= 3; });
}

bool Features::mirrored_in(double angle) const {
  // Evenly spaced features are mirrored through each of them, and half-way between two.
  const auto mirrors = [angle](int count, double first) {
    return std::abs(std::remainder(angle - first, std::numbers::pi / count)) < 1e-9;
  };
  return !mesh && (!flat || mirrors(1, 0)) && (!slots || mirrors(slots->count, slots->angle)) &&
         std::all_of(holes.begin(), holes.end(),
                     [&](const Holes& ring) { return mirrors(ring.count, ring.angle); });
}

}  // namespace holdfast
