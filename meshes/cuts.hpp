#pragma once

#include <array>
#include <vector>

#include <Eigen/Core>

#include "model/geometry.hpp"

namespace holdfast::meshes {

/// A rectangle of the meridian.
struct Region {
  Interval r;
  Interval z;
};

/// Regions whose sides the meridian's cells must not cross.
struct MeridianCuts {
  std::vector<Region> holder;
  std::vector<Region> tool;
};

using Line = std::array<Eigen::Vector2d, 2>;

/// The parts of the regions' sides that lie inside a polygon, parted where they meet each other.
/// The points where they meet its outline become corners of `polygon`.
[[nodiscard]] std::vector<Line> cut_polygon(std::vector<Eigen::Vector2d>& polygon,
                                            const std::vector<Region>& regions, double tolerance);

}  // namespace holdfast::meshes
