#pragma once

#include <cmath>
#include <numbers>

#include "cad/axis.hpp"
#include "cad/shapes.hpp"
#include "cad/stack.hpp"
#include "cad/stl.hpp"
#include "tests/support/expect.hpp"

// Synthetic models, in millimetres.
namespace holdfast::cad {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using testing::refusal;
using testing::within;

inline constexpr double pi = std::numbers::pi;

inline std::vector<Facet> box(Vertex from, Vertex to) {
  return loft(2, 4, [=](std::size_t ring, double fraction) {
    return Vertex{fraction == 0.25 || fraction == 0.5 ? to[0] : from[0], fraction >= 0.5 ? to[1] : from[1],
                  ring == 0 ? from[2] : to[2]};
  });
}

inline std::vector<Facet> rod(double diameter, double from, double to, std::size_t sides = 128) {
  return turned({{from, diameter}, {to, diameter}}, sides);
}

inline std::vector<Facet> joined(std::vector<Facet> first, const std::vector<Facet>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// With z turned onto `axis`, then scaled and shifted.
inline std::vector<Facet> placed(std::vector<Facet> facets, const Vertex& axis, const Vertex& shift = {},
                                 double scale = 1) {
  const std::array<Vertex, 3> frame = frame_about(axis);
  for (Facet& facet : facets) {
    for (Vertex& corner : facet) {
      const Vertex given = corner;
      for (std::size_t row = 0; row < 3; ++row)
        corner[row] = shift[row] + scale * (given[0] * frame[0][row] + given[1] * frame[1][row] +
                                            given[2] * frame[2][row]);
    }
  }
  return facets;
}

inline Stack stack_of(const Surface& surface) {
  Diagnostics diagnostics;
  return stack_slices(closed_mesh(surface, diagnostics), 1e-3, {0, 0, 1}, diagnostics);
}

/// The area of a regular polygon inside a circle.
inline double polygon_area(double diameter, double sides = 128) {
  return sides / 8 * diameter * diameter * std::sin(2 * pi / sides);
}

/// (z, diameter) of a chuck: a hollow taper, a flange to z = 50, and a nose to 110 whose 12 mm bore grips
/// over 33 mm behind a chamfer, with a relief of 12.6 mm and a coolant hole.
inline std::vector<std::array<double, 2>> chuck_profile() {
  return {{20, 30},  {0, 30},   {0, 36},     {25, 38.5}, {25, 50},     {50, 50},   {50, 32}, {60, 32},
          {110, 24}, {110, 13}, {109.5, 12}, {76.5, 12}, {76.5, 12.6}, {62, 12.6}, {62, 5},  {30, 5}};
}

/// 10 mm by 80 mm, with 25 mm of flutes at 30 degrees and 5 mm of fade.
inline std::vector<Facet> fluted_mill(int count = 4) {
  return end_mill({count, 10, 6, pi / 6, 25, 5}, 0, 80, 91, 96);
}

}  // namespace holdfast::cad
