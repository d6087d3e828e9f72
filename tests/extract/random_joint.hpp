#pragma once

#include <algorithm>
#include <array>
#include <random>

#include "tests/extract/joints.hpp"

namespace holdfast::testing {

/// A synthetic chuck in the proportions of catalogues: a bore from 3 to 32 mm, a straight or conical nose, a
/// relief, sometimes a stepped body; a solid or bored shank inserted 1 to 5 diameters, 4 to 10 diameters out;
/// a radial interference of 0.02 to 0.15% of the diameter, and friction from 0.05 to 0.5.
inline TestJoint random_joint(unsigned seed) {
  std::mt19937 random(seed);
  const auto between = [&](double lowest, double highest) {
    return std::lerp(lowest, highest, static_cast<double>(random()) / std::mt19937::max());
  };
  const auto one_in = [&](unsigned count) { return random() % count == 0; };
  constexpr std::array bores{3, 32, 6, 25, 4, 20, 10, 16, 8, 12};
  const double diameter = 1e-3 * bores[seed % bores.size()];
  const double least_nose = diameter + between(0.006, 0.014);
  const double nose = std::max(least_nose, diameter * between(1.35, diameter < 0.013 ? 2.6 : 1.8));
  const double insertion = diameter * between(1, 5);
  const double grip = std::max(insertion * between(0.7, 1.4), diameter);
  const double relief = std::max(insertion - grip, 0.0) + between(0.005, 0.03);
  const double taper = one_in(4) ? 0 : between(0.1, 0.16);
  const double waist = nose + taper * grip;
  const double body = waist + taper * relief;
  const double flange = body * (one_in(3) ? between(1.05, 1.6) : 1);
  const double relief_bore = diameter + between(0.0003, 0.002);
  const double back = between(0.01, 0.05);
  const Segment first = cylinder(back, flange, one_in(2) ? 0 : std::min(0.7 * diameter, 0.008));
  const Body holder{built_in_materials().at("steel"),
                    {first,
                     {relief, {body, waist}, {relief_bore, relief_bore}},
                     {grip, {waist, nose}, {diameter, diameter}}}};
  const Tool tool{.material = built_in_materials().at(one_in(3) ? "hss" : "carbide"),
                  .diameter = diameter,
                  .bore = one_in(3) ? diameter / 4 : 0,
                  .insertion = insertion,
                  .overhang = diameter * (one_in(2) ? 4 : between(4, 10))};
  return {{holder, tool}, {diameter * between(2e-4, 15e-4), between(0.05, 0.5)}};
}

}  // namespace holdfast::testing
