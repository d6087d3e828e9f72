#include "cad/slice.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <utility>

#include <fmt/format.h>

#include "cad/surface.hpp"
#include "holdfast/errors.hpp"

namespace holdfast::cad {
namespace {

constexpr std::size_t overlap_lines = 400;

/// A point well inside, since the contour itself may touch its neighbours.
Point inner_point(const Contour& contour) {
  const Point centre = contour.whole.centroid();
  const std::vector<double> ends = contour.crossings(centre.imag());
  if (ends.empty()) return centre;
  std::size_t widest = 0;
  for (std::size_t index = 2; index + 1 < ends.size(); index += 2) {
    if (ends[index + 1] - ends[index] > ends[widest + 1] - ends[widest]) widest = index;
  }
  return {(ends[widest] + ends[widest + 1]) / 2, centre.imag()};
}

void nest(std::vector<Contour>& contours) {
  for (std::size_t index = 1; index < contours.size(); ++index) {
    Contour& inner = contours[index];
    const Point point = inner_point(inner);
    for (std::size_t other = index; other-- > 0 && contours[other].shell == inner.shell;) {
      if (!contours[other].encloses(point)) continue;
      inner.hole = !contours[other].hole;
      contours[other].own.add(inner.whole, -1);
      break;
    }
  }
}

void remove_overlaps(Slice& slice) {
  std::vector<Contour>& contours = slice.contours;
  scan(slice, overlap_lines, [&](const Strip& strip, const std::vector<std::size_t>& around) {
    for (std::size_t layer = 0; layer + 1 < around.size(); ++layer) {
      Contour& below = contours[around[layer]];
      if (below.shell != contours[around[layer + 1]].shell) below.own.add(strip.moments(), -1);
    }
  });
  // What is left of a contour that is covered whole is the error of the scan.
  for (Contour& contour : contours) {
    if (contour.own.area < 2e-3 * contour.whole.area) contour.own = {};
  }
}

}  // namespace

double Contour::perimeter() const {
  double length = 0;
  Point from = points.back();
  for (const Point to : points) length += std::sqrt(std::norm(to - std::exchange(from, to)));
  return length;
}

double Contour::reach(Point centre) const {
  double squared = 0;
  for (const Point point : points) squared = std::max(squared, std::norm(point - centre));
  return std::sqrt(squared);
}

bool Contour::round() const {
  const double radius = reach(whole.centroid());
  return turned_radius > 0 || whole.area > 0.97 * std::numbers::pi * radius * radius;
}

std::vector<double> Contour::crossings(double y) const {
  std::vector<double> found;
  Point from = points.back();
  for (const Point to : points) {
    if ((from.imag() < y) != (to.imag() < y))
      found.push_back(std::lerp(from.real(), to.real(), (y - from.imag()) / (to.imag() - from.imag())));
    from = to;
  }
  std::ranges::sort(found);
  return found;
}

bool Contour::encloses(Point point) const {
  return std::ranges::count_if(crossings(point.imag()), [&](double x) { return x < point.real(); }) % 2 == 1;
}

Moments Slice::material() const {
  Moments sum;
  for (const Contour& contour : contours) sum.add(contour.own, contour.hole ? 0 : 1);
  return sum;
}

double Slice::width() const {
  double radius = 0;
  for (const Contour& contour : contours) radius = std::max(radius, contour.reach());
  return 2 * radius;
}

const Contour* Slice::top_at(Point point) const {
  const auto top = std::find_if(contours.rbegin(), contours.rend(),
                                [&](const Contour& contour) { return contour.encloses(point); });
  return top == contours.rend() ? nullptr : &*top;
}

Slice make_slice(double z, std::vector<Contour> loops) {
  std::map<std::size_t, double> shell_size;
  double largest = 0;
  for (Contour& loop : loops) {
    loop.own = loop.whole = polygon_moments(loop.points);
    shell_size[loop.shell] = std::max(shell_size[loop.shell], loop.whole.area);
    largest = std::max(largest, loop.whole.area);
  }
  std::erase_if(loops, [&](const Contour& loop) { return !(loop.whole.area > 1e-9 * largest); });
  if (loops.size() > most_contours)
    throw InputError(
        fmt::format("has {} contours in one slice, and the limit is {}", loops.size(), most_contours));
  std::ranges::stable_sort(loops, {}, [&](const Contour& loop) {
    return std::tuple(-shell_size[loop.shell], loop.shell, -loop.whole.area);
  });
  nest(loops);
  Slice slice{z, std::move(loops)};
  if (!slice.contours.empty() && slice.contours.front().shell != slice.contours.back().shell)
    remove_overlaps(slice);
  return slice;
}

Moments Strip::moments() const {
  const double area = (to - from) * height;
  const double x = (from + to) / 2;
  return {area,
          area * x,
          area * y,
          area * (from * from + from * to + to * to) / 3,
          area * (y * y + height * height / 12),
          area * x * y};
}

void scan(const Slice& slice, std::size_t lines,
          const std::function<void(const Strip&, const std::vector<std::size_t>&)>& visit) {
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -lowest;
  for (const Contour& contour : slice.contours) {
    for (const Point point : contour.points) {
      lowest = std::min(lowest, point.imag());
      highest = std::max(highest, point.imag());
    }
  }
  if (!(highest > lowest)) return;
  const double height = (highest - lowest) / static_cast<double>(lines);
  const auto y_of = [&](std::size_t line) { return lowest + (static_cast<double>(line) + 0.5) * height; };
  const auto line_above = [&](Point point) {
    return static_cast<std::size_t>(std::lround((point.imag() - lowest) / height));
  };
  std::vector<std::vector<std::pair<double, std::size_t>>> crossings(lines);
  for (std::size_t index = 0; index < slice.contours.size(); ++index) {
    Point from = slice.contours[index].points.back();
    for (const Point to : slice.contours[index].points) {
      const std::array<std::size_t, 2> ends = {line_above(from), line_above(to)};
      for (std::size_t line = std::ranges::min(ends); line < std::ranges::max(ends); ++line) {
        const double fraction = std::clamp((y_of(line) - from.imag()) / (to.imag() - from.imag()), 0.0, 1.0);
        crossings[line].emplace_back(std::lerp(from.real(), to.real(), fraction), index);
      }
      from = to;
    }
  }
  std::vector<std::size_t> around;
  for (std::size_t line = 0; line < lines; ++line) {
    std::ranges::sort(crossings[line]);
    double from = 0;
    for (const auto& [x, index] : crossings[line]) {
      if (!around.empty()) visit({y_of(line), height, from, x}, around);
      from = x;
      if (std::erase(around, index) == 0) around.insert(std::ranges::lower_bound(around, index), index);
    }
  }
}

}  // namespace holdfast::cad
