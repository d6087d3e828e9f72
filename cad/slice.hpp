#pragma once

#include <functional>
#include <vector>

#include "cad/moments.hpp"

namespace holdfast::cad {

/// A closed loop in a slice.
struct Contour {
  std::vector<Point> points;
  std::size_t shell = 0;
  bool hole = false;
  Moments whole;         ///< Of all that it encloses.
  Moments own;           ///< Without what later contours cover.
  std::size_t part = 0;  ///< The same along one feature of the model.
  /// Of the turned surface on which its facets have their corners; 0 if there is none.
  double turned_radius = 0;

  [[nodiscard]] double perimeter() const;
  /// The distance of its farthest point from `centre`.
  [[nodiscard]] double reach(Point centre = 0) const;
  /// Whether it is a circle, but for its facets.
  [[nodiscard]] bool round() const;
  /// The x at which it meets the line at y, ascending. A corner on the line counts as above it.
  [[nodiscard]] std::vector<double> crossings(double y) const;
  [[nodiscard]] bool encloses(Point point) const;
};

/// A cross-section. Its contours are in the order in which one would paint them: later ones lie on top.
struct Slice {
  double z = 0;
  std::vector<Contour> contours;

  /// Of all that is not hole.
  [[nodiscard]] Moments material() const;
  /// The diameter of the circle about the origin that encloses it.
  [[nodiscard]] double width() const;
  /// The contour that owns a point; null outside all.
  [[nodiscard]] const Contour* top_at(Point point) const;
};

/// Orders loops of which only the points and the shell are set, and works out the rest. Within a shell, holes
/// follow from nesting. Where shells overlap, the smaller one counts. Loops without area are dropped.
[[nodiscard]] Slice make_slice(double z, std::vector<Contour> loops);

/// A piece of a scan line.
struct Strip {
  double y = 0;
  double height = 0;
  double from = 0;
  double to = 0;

  [[nodiscard]] Moments moments() const;
};

/// Covers a slice with `lines` scan lines, and visits each strip with the contours around it, topmost last.
void scan(const Slice& slice, std::size_t lines,
          const std::function<void(const Strip&, const std::vector<std::size_t>&)>& visit);

}  // namespace holdfast::cad
