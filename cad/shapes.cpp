#include "cad/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace holdfast::cad {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

Vertex at_height(Point point, double z) { return {point.real(), point.imag(), z}; }

/// The standard's distributions differ between libraries; its engines do not.
class Dice {
 public:
  explicit Dice(std::size_t seed) : engine_(static_cast<std::uint32_t>(seed)) {}

  double between(double lowest, double highest) {
    return std::lerp(lowest, highest, static_cast<double>(engine_()) / 4294967296.0);
  }
  bool chance(double probability) { return between(0, 1) < probability; }
  int whole(int lowest, int highest) { return static_cast<int>(between(lowest, highest + 1)); }

 private:
  std::mt19937 engine_;
};

/// A flange and a tapered nose that end at z = 0, with a bore for the shank or fused to it.
Solid generated_chuck(Dice& dice, double shank, double bore_depth) {
  const double wall = dice.between(2, 7);
  const double nose = shank * dice.between(1.25, 1.6) + 2 * wall;
  const double reach = bore_depth + dice.between(20, 90);
  const double neck = nose + reach * dice.between(0, 0.16);
  const double flange = std::max(dice.between(32, 100), 1.1 * neck);
  const double base = -reach - dice.between(10, 30);
  std::vector<std::array<double, 2>> profile;
  if (dice.chance(0.5)) profile = {{base - 0.5 * flange, 0.7 * flange}, {base, 0.76 * flange}};
  profile.insert(profile.end(), {{base, flange}, {-reach, flange}, {-reach, neck}, {0, nose}});
  if (bore_depth > 0) profile.insert(profile.end(), {{0, shank}, {-bore_depth, shank}});
  return {"holder", turned(profile, 48)};
}

/// Widens the lands to sharp-edged gullets or undercuts the teeth, and ends the cutter flat, in a cone or in
/// a ball.
void vary_cutter(Dice& dice, Solid& body, const Flutes& cutter, double tip) {
  const double land = dice.chance(0.5) ? dice.between(0.05, 0.5) : 0;
  const double hook = dice.between(0, 5) / cutter.count;
  const double point = dice.chance(0.5) ? cutter.diameter * dice.between(0.2, 0.6) : 0;
  const double roundness = dice.whole(1, 2);
  for (Facet& facet : body.facets) {
    for (Vertex& corner : facet) {
      Point place(corner[0], corner[1]);
      const double depth = (cutter.diameter - 2 * std::abs(place)) / (cutter.diameter - cutter.core_diameter);
      if (land > 0 && depth < 1.01) {
        const double gullet = std::sqrt(std::max(depth - land, 0.0) / (1 - land));
        place = std::polar(std::lerp(cutter.diameter, cutter.core_diameter, gullet) / 2, std::arg(place));
      }
      const double into_point = corner[2] > tip - point ? 0.99 * (1 - (tip - corner[2]) / point) : 0;
      const double scale = std::pow(1 - std::pow(into_point, roundness), 1 / roundness);
      corner =
          at_height(place * std::polar(scale, hook * (1 - 2 * std::abs(place) / cutter.diameter)), corner[2]);
    }
  }
}

void add_channels(Dice& dice, Solid& body, const Flutes& cutter, Interval span) {
  const bool central = dice.chance(0.5);
  const double radius =
      cutter.core_diameter * (central ? dice.between(0.06, 0.25) : dice.between(0.05, 0.12));
  const double offset = central ? 0 : 0.28 * cutter.core_diameter;
  for (int channel = 0; channel < (central ? 1 : 2); ++channel) {
    const std::vector<Facet> facets = loft(central ? 2 : 40, 16, [&](std::size_t ring, double fraction) {
      const double z =
          std::lerp(span.from, span.to, 0.01 + 0.98 * static_cast<double>(ring) / (central ? 1 : 39));
      return at_height(std::polar(offset, cutter.twist() * z / 2 + channel * full_turn / 2) +
                           std::polar(radius, full_turn * fraction),
                       z);
    });
    body.facets.insert(body.facets.end(), facets.begin(), facets.end());
  }
}

/// Plates in straight flutes, one to each tooth, in rows back from the tip.
void add_inserts(Dice& dice, Surface& tool, const Flutes& cutter, double tip) {
  const double width = cutter.diameter * dice.between(0.15, 0.24);
  const double thickness = width * dice.between(0.25, 0.6);
  const double height = std::min(width * dice.between(1.5, 3), 0.9 * cutter.length);
  const int rows = std::clamp(dice.whole(1, 3), 1, static_cast<int>(cutter.length / (1.1 * height)) + 1);
  const double relief = dice.between(0, 0.25);
  const std::array<Point, 4> corners = {Point(0, 0), Point(width, 0), Point(width * (1 - relief), thickness),
                                        Point(0, thickness)};
  for (int plate = 0; plate < rows * cutter.count; ++plate) {
    const int row = plate / cutter.count;
    const Point turn = std::polar(1.0, full_turn * (plate + 0.66) / cutter.count);
    tool.push_back({"insert", loft(2, 4, [&](std::size_t ring, double fraction) {
                      return at_height(
                          turn * (corners[std::lround(4 * fraction)] + (0.52 * cutter.diameter - width)),
                          tip - height * (1.1 * row + 1 - static_cast<double>(ring)));
                    })});
  }
}

}  // namespace

std::vector<Facet> loft(std::size_t rings, std::size_t around,
                        const std::function<Vertex(std::size_t, double)>& point) {
  std::vector<Facet> facets;
  facets.reserve(2 * rings * around);
  std::vector<Vertex> before;
  for (std::size_t ring = 0; ring < rings; ++ring) {
    std::vector<Vertex> corners;
    Vertex centre{};
    for (std::size_t index = 0; index < around; ++index) {
      corners.push_back(point(ring, static_cast<double>(index) / static_cast<double>(around)));
      for (const std::size_t axis : {0, 1})
        centre[axis] += corners.back()[axis] / static_cast<double>(around);
    }
    centre[2] = corners[0][2];
    for (std::size_t index = 0; index < around; ++index) {
      const std::size_t next = (index + 1) % around;
      if (ring == 0) facets.push_back({centre, corners[next], corners[index]});
      if (ring + 1 == rings) facets.push_back({centre, corners[index], corners[next]});
      if (ring == 0) continue;
      // Splitting all twisted faces the same way would shrink or swell the solid.
      if (ring % 2 == 0) {
        facets.insert(facets.end(), {{before[index], before[next], corners[next]},
                                     {before[index], corners[next], corners[index]}});
      } else {
        facets.insert(facets.end(), {{before[index], before[next], corners[index]},
                                     {before[next], corners[next], corners[index]}});
      }
    }
    before = std::move(corners);
  }
  return facets;
}

std::vector<Facet> turned(const std::vector<std::array<double, 2>>& profile, std::size_t around) {
  return loft(profile.size(), around, [&](std::size_t ring, double fraction) {
    return at_height(std::polar(profile[ring][1] / 2, full_turn * fraction), profile[ring][0]);
  });
}

std::vector<Facet> end_mill(const Flutes& flutes, double rear, double tip, std::size_t rings,
                            std::size_t around) {
  const double fluted = flutes.length + flutes.fade_length;
  return loft(rings + 1, around, [&](std::size_t ring, double fraction) {
    const double from_tip =
        fluted * static_cast<double>(rings - std::max<std::size_t>(ring, 1)) / static_cast<double>(rings - 1);
    return at_height(flutes.outline(fraction, from_tip), ring == 0 ? rear : tip - from_tip);
  });
}

Surface generated_tool(std::size_t index) {
  Dice dice(index + 1);
  const bool in_chuck = index % 3 != 0;
  const bool has_inserts = index % 4 == 1;
  const bool necked = index % 4 == 2;
  const double shank =
      has_inserts ? dice.between(12, 32) : std::exp(dice.between(std::log(3.0), std::log(25.0)));
  Flutes cutter{.count = dice.whole(2, dice.chance(0.5) ? 3 : 6 - 2 * static_cast<int>(has_inserts)),
                .diameter = necked ? shank * dice.between(0.35, 0.9) : shank};
  cutter.core_diameter = cutter.diameter * dice.between(has_inserts ? 0.45 : 0.25, 0.75);
  cutter.helix = has_inserts ? 0 : dice.between(0, 0.8);
  cutter.length = cutter.diameter * dice.between(1, 4);
  cutter.fade_length = cutter.diameter * dice.between(0.2, 0.8);
  const double neck = necked ? cutter.diameter * dice.between(0.5, 3) : 0;
  const double plain = shank * (in_chuck ? dice.between(0.3, 3) : dice.between(3, 8));
  const double tip = plain + neck + cutter.fade_length + cutter.length;
  const double insertion = in_chuck && dice.chance(0.4) ? shank * dice.between(2, 3.5) : 0;
  Surface tool = {{"body", end_mill(cutter, necked ? plain : -insertion, tip, has_inserts ? 12 : 40, 48)}};
  const bool cooled = !necked && dice.chance(0.5);
  if (!cooled && !has_inserts) vary_cutter(dice, tool[0], cutter, tip);
  if (necked) {
    tool.push_back({"body", turned({{-insertion, shank},
                                    {plain - 0.2 * shank, shank},
                                    {plain, dice.chance(0.5) ? shank : cutter.diameter}},
                                   48)});
  } else if (cooled) {
    add_channels(dice, tool[0], cutter, {-insertion, tip});
  }
  if (has_inserts) add_inserts(dice, tool, cutter, tip);
  if (in_chuck) tool.push_back(generated_chuck(dice, shank, 1.2 * insertion));
  return tool;
}

}  // namespace holdfast::cad
