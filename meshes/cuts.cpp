#include "meshes/cuts.hpp"

#include <algorithm>
#include <optional>

namespace holdfast::meshes {
namespace {

double distance_to(const Line& line, const Eigen::Vector2d& point) {
  const Eigen::Vector2d along = line[1] - line[0];
  return (line[0] + std::clamp(along.dot(point - line[0]) / along.squaredNorm(), 0.0, 1.0) * along - point)
      .norm();
}

/// Where `line` meets `other`, exactly on `other`. Nothing if they are parallel.
std::optional<Eigen::Vector2d> crossing(const Line& line, const Line& other, double tolerance) {
  const Eigen::Vector2d normal(line[1].y() - line[0].y(), line[0].x() - line[1].x());
  const Eigen::Vector2d along = other[1] - other[0];
  if (std::abs(normal.dot(along)) < 1e-9 * normal.norm() * along.norm()) return std::nullopt;
  const Eigen::Vector2d point =
      other[0] + std::clamp(normal.dot(line[0] - other[0]) / normal.dot(along), 0.0, 1.0) * along;
  return distance_to(line, point) <= tolerance ? std::optional(point) : std::nullopt;
}

Line edge_of(const std::vector<Eigen::Vector2d>& polygon, std::size_t corner) {
  return {polygon[corner], polygon[(corner + 1) % polygon.size()]};
}

bool well_inside(const std::vector<Eigen::Vector2d>& polygon, const Eigen::Vector2d& point,
                 double tolerance) {
  bool inside = false;
  for (std::size_t corner = 0; corner < polygon.size(); ++corner) {
    const auto [from, to] = edge_of(polygon, corner);
    if (distance_to({from, to}, point) <= tolerance) return false;
    const bool passes = (from.y() > point.y()) != (to.y() > point.y());
    if (passes && point.x() < std::lerp(from.x(), to.x(), (point.y() - from.y()) / (to.y() - from.y())))
      inside = !inside;
  }
  return inside;
}

/// Makes a point on the outline one of its corners.
void add_corner(std::vector<Eigen::Vector2d>& polygon, const Eigen::Vector2d& point, double tolerance) {
  if (std::any_of(polygon.begin(), polygon.end(),
                  [&](const Eigen::Vector2d& corner) { return (corner - point).norm() <= tolerance; }))
    return;
  for (std::size_t corner = 0; corner < polygon.size(); ++corner) {
    if (distance_to(edge_of(polygon, corner), point) > tolerance) continue;
    polygon.insert(polygon.begin() + static_cast<std::ptrdiff_t>(corner) + 1, point);
    return;
  }
}

}  // namespace

std::vector<Line> cut_polygon(std::vector<Eigen::Vector2d>& polygon, const std::vector<Region>& regions,
                              double tolerance) {
  std::vector<Line> sides;
  for (const auto& [r, z] : regions) {
    for (const double radius : {r.from, r.to}) sides.push_back({{{radius, z.from}, {radius, z.to}}});
    for (const double height : {z.from, z.to}) sides.push_back({{{r.from, height}, {r.to, height}}});
  }
  std::vector<Line> obstacles = sides;
  for (std::size_t corner = 0; corner < polygon.size(); ++corner)
    obstacles.push_back(edge_of(polygon, corner));
  std::vector<Line> pieces;
  for (const Line& side : sides) {
    std::vector<Eigen::Vector2d> stops;
    for (const Line& obstacle : obstacles) {
      if (const auto point = crossing(side, obstacle, tolerance)) stops.push_back(*point);
    }
    std::sort(stops.begin(), stops.end(), [&](const auto& first, const auto& second) {
      return (first - side[0]).norm() < (second - side[0]).norm();
    });
    for (std::size_t stop = 1; stop < stops.size(); ++stop) {
      const Eigen::Vector2d middle = (stops[stop - 1] + stops[stop]) / 2;
      const auto covers = [&](const Line& piece) { return distance_to(piece, middle) <= tolerance; };
      if ((stops[stop] - middle).norm() <= tolerance || !well_inside(polygon, middle, tolerance) ||
          std::any_of(pieces.begin(), pieces.end(), covers))
        continue;
      pieces.push_back({stops[stop - 1], stops[stop]});
      for (const Eigen::Vector2d& end : pieces.back()) add_corner(polygon, end, tolerance);
    }
  }
  return pieces;
}

}  // namespace holdfast::meshes
