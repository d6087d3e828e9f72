#include "cad/mesh.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <span>

#include <Eigen/Geometry>
#include <boost/pending/disjoint_sets.hpp>
#include <fmt/format.h>

#include "cad/cycles.hpp"
#include "holdfast/errors.hpp"

namespace holdfast::cad {
namespace {

// Fractions of a solid's thickness: the diameter of a rod of its area and length.
constexpr double crack_width = 1e-3;  ///< Loose corners this close are one corner.
constexpr double widest_gap = 0.08;   ///< Twice a gap's area over its perimeter.
/// The fraction of a solid's surface that may be missing in all.
constexpr double most_missing = 0.03;
constexpr std::uint32_t no_vertex = UINT32_MAX;

Eigen::Vector3d position_of(const Mesh& mesh, std::uint64_t vertex) {
  return Eigen::Vector3d(mesh.vertices[vertex].data());
}

double area_of(const Mesh& mesh, const Triangle& triangle) {
  const Eigen::Vector3d corner = position_of(mesh, triangle[0]);
  return (position_of(mesh, triangle[1]) - corner).cross(position_of(mesh, triangle[2]) - corner).norm() / 2;
}

bool collapsed(const Triangle& corners) {
  return corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0];
}

/// Equal corners become one vertex. A flat table is several times faster here than std::unordered_map.
Mesh welded(std::span<const Solid> solids) {
  std::size_t count = 0;
  for (const Solid& solid : solids) count += solid.facets.size();
  Mesh mesh;
  mesh.triangles.reserve(count);
  std::vector<std::uint32_t> table(std::bit_ceil(4 * count + 1), no_vertex);
  const auto index_of = [&](const Vertex& corner) {
    std::uint64_t hash = 0;
    for (const double value : corner) {
      hash = (hash ^ std::bit_cast<std::uint64_t>(value + 0.0)) * 0x9E3779B97F4A7C15;  // -0 + 0 is +0.
      hash ^= hash >> 32;
    }
    for (hash = (hash * 0x9E3779B97F4A7C15) >> 32;; ++hash) {
      std::uint32_t& slot = table[hash & (table.size() - 1)];
      if (slot == no_vertex) {
        slot = static_cast<std::uint32_t>(mesh.vertices.size());
        mesh.vertices.push_back(corner);
      }
      if (mesh.vertices[slot] == corner) return slot;
    }
  };
  for (const Solid& solid : solids) {
    for (const Facet& facet : solid.facets)
      mesh.triangles.push_back({index_of(facet[0]), index_of(facet[1]), index_of(facet[2])});
  }
  std::erase_if(mesh.triangles, collapsed);
  return mesh;
}

struct EdgeCensus {
  std::vector<Link> open;  ///< Edges of an odd number of triangles.
  bool crowded = false;    ///< Some edge has more than two.
};

EdgeCensus count_edges(const Mesh& mesh) {
  std::vector<std::uint64_t> edges;
  edges.reserve(3 * mesh.triangles.size());
  for (const Triangle& corners : mesh.triangles) {
    for (std::size_t side = 0; side < 3; ++side)
      edges.push_back(edge_key(corners[side], corners[(side + 1) % 3]));
  }
  std::stable_sort(edges.begin(), edges.end());  // Merging is the faster on keys that are nearly in order.
  EdgeCensus census;
  for (std::size_t first = 0, last = 0; first < edges.size(); first = last) {
    while (last < edges.size() && edges[last] == edges[first]) ++last;
    if ((last - first) % 2 == 1) census.open.push_back(edge_ends(edges[first]));
    census.crowded = census.crowded || last - first > 2;
  }
  return census;
}

/// Faces by which two bodies touch run opposite ways, and both stay.
void drop_repeated_triangles(Mesh& mesh) {
  for (Triangle& corners : mesh.triangles) {
    std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
  }
  std::ranges::sort(mesh.triangles);
  mesh.triangles.erase(std::unique(mesh.triangles.begin(), mesh.triangles.end()), mesh.triangles.end());
}

/// Moves each end of an open edge onto an earlier one within `reach`.
void join_loose_corners(Mesh& mesh, const std::vector<Link>& open, double reach) {
  std::vector<std::uint32_t> target(mesh.vertices.size(), no_vertex);
  std::map<std::array<double, 3>, std::vector<std::uint32_t>> cells;
  const auto place = [&](std::uint32_t vertex) {
    const Eigen::Vector3d point = position_of(mesh, vertex);
    const auto cell = [&](int corner) {
      Vertex index{};
      for (int axis = 0; axis < 3; ++axis)
        index[axis] = std::floor(point[axis] / (2 * reach) + (corner < 0 ? 0 : ((corner >> axis) & 1) - 0.5));
      return index;
    };
    for (int corner = 0; corner < 8; ++corner) {
      const auto found = cells.find(cell(corner));
      if (found == cells.end()) continue;
      for (const std::uint32_t other : found->second) {
        if ((position_of(mesh, other) - point).norm() <= reach) return other;
      }
    }
    cells[cell(-1)].push_back(vertex);
    return vertex;
  };
  for (const Link& edge : open) {
    for (const std::uint64_t vertex : edge) {
      if (target[vertex] == no_vertex) target[vertex] = place(static_cast<std::uint32_t>(vertex));
    }
  }
  for (Triangle& corners : mesh.triangles) {
    for (std::uint32_t& vertex : corners) vertex = target[vertex] == no_vertex ? vertex : target[vertex];
  }
  std::erase_if(mesh.triangles, collapsed);
}

struct Gap {
  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  double area = 0;
  double perimeter = 0;

  [[nodiscard]] std::string place() const {
    return fmt::format("({:.5g}, {:.5g}, {:.5g})", centre.x(), centre.y(), centre.z());
  }
};

Gap cover_with_fan(Mesh& mesh, const std::vector<std::uint64_t>& rim) {
  Gap gap;
  for (const std::uint64_t vertex : rim)
    gap.centre += position_of(mesh, vertex) / static_cast<double>(rim.size());
  const auto hub = static_cast<std::uint32_t>(mesh.vertices.size());
  mesh.vertices.push_back({gap.centre.x(), gap.centre.y(), gap.centre.z()});
  for (std::size_t index = 0; index < rim.size(); ++index) {
    const std::uint64_t next = rim[(index + 1) % rim.size()];
    mesh.triangles.push_back({hub, static_cast<std::uint32_t>(rim[index]), static_cast<std::uint32_t>(next)});
    gap.area += area_of(mesh, mesh.triangles.back());
    gap.perimeter += (position_of(mesh, next) - position_of(mesh, rim[index])).norm();
  }
  return gap;
}

struct Repair {
  double share = 0;  ///< Of the area.
  std::string warning;
};

Repair close_gaps(Mesh& mesh, const std::vector<Link>& open) {
  double area = 0;
  for (const Triangle& triangle : mesh.triangles) area += area_of(mesh, triangle);
  Eigen::AlignedBox3d box;
  for (const Vertex& vertex : mesh.vertices) box.extend(Eigen::Vector3d(vertex.data()));
  const double thickness = area / (std::numbers::pi * box.diagonal().norm());
  if (!(thickness > 0)) throw InputError("has triangles without any area");
  Gap largest{.centre = position_of(mesh, open.front()[0])};
  // Rounding first, so that the wider reach meets only the corners that are still loose.
  join_loose_corners(mesh, open, 1e-3 * crack_width * thickness);
  join_loose_corners(mesh, count_edges(mesh).open, crack_width * thickness);
  double missing = 0;
  bool too_wide = false;
  for (const std::vector<std::uint64_t>& rim : cycles_of(count_edges(mesh).open)) {
    const Gap gap = cover_with_fan(mesh, rim);
    missing += gap.area;
    too_wide = too_wide || 2 * gap.area > widest_gap * thickness * gap.perimeter;
    if (gap.area > largest.area) largest = gap;
  }
  if (too_wide || missing > most_missing * area) {
    throw InputError(fmt::format(
        "is open: the largest gap in its surface lies around {} and has a rim {:.4g} long, in the file's "
        "coordinates. Export it again as a closed solid",
        largest.place(), largest.perimeter));
  }
  return {missing / area,
          fmt::format("small gaps in the surface were closed: {} open edges, {:.2g}% of its area, as at {}",
                      open.size(), 100 * missing / area, largest.place())};
}

void append_solid(Mesh& whole, std::span<const Solid> pieces, const std::string& name,
                  std::vector<Repair>& repairs) {
  Mesh mesh = welded(pieces);
  EdgeCensus census = count_edges(mesh);
  if (census.crowded) {
    drop_repeated_triangles(mesh);
    census = count_edges(mesh);
  }
  if (!census.open.empty()) repairs.push_back(close_gaps(mesh, census.open));
  boost::disjoint_sets_with_storage<> sets(mesh.vertices.size());
  for (const Triangle& corners : mesh.triangles) {
    for (const std::size_t other : {1, 2})
      sets.union_set(std::size_t{corners[0]}, std::size_t{corners[other]});
  }
  const auto offset = static_cast<std::uint32_t>(whole.vertices.size());
  whole.vertices.insert(whole.vertices.end(), mesh.vertices.begin(), mesh.vertices.end());
  whole.shell_of_vertex.resize(whole.vertices.size(), no_vertex);
  for (Triangle corners : mesh.triangles) {
    std::uint32_t& shell = whole.shell_of_vertex[offset + sets.find_set(std::size_t{corners[0]})];
    if (shell == no_vertex) {
      shell = static_cast<std::uint32_t>(whole.solid_of_shell.size());
      whole.solid_of_shell.push_back(whole.solid_names.size());
    }
    for (std::uint32_t& vertex : corners) whole.shell_of_vertex[vertex += offset] = shell;
    whole.triangles.push_back(corners);
  }
  // Vertices that no triangle uses any more must not count towards the model's extent.
  for (std::size_t vertex = offset; vertex < whole.vertices.size() && !whole.triangles.empty(); ++vertex) {
    if (whole.shell_of_vertex[vertex] == no_vertex)
      whole.vertices[vertex] = whole.vertices[whole.triangles[0][0]];
  }
  whole.solid_names.push_back(name);
}

}  // namespace

Mesh closed_mesh(const Surface& surface, Diagnostics& diagnostics, double negligible) {
  Mesh mesh;
  std::vector<Repair> repairs;
  try {
    for (const Solid& solid : surface) append_solid(mesh, {&solid, 1}, solid.name, repairs);
  } catch (const InputError&) {
    if (surface.size() == 1) throw;
    // Some programs write each face of one body as a solid of its own.
    mesh = {};
    repairs.clear();
    append_solid(mesh, surface, "", repairs);
  }
  if (mesh.triangles.empty()) throw InputError("has no triangle with three different corners");
  if (mesh.solid_of_shell.size() > most_shells) {
    throw InputError(
        fmt::format("has {} separate pieces, and the limit is {}", mesh.solid_of_shell.size(), most_shells));
  }
  for (const Repair& repair : repairs) {
    if (repair.share >= negligible) diagnostics.warn(repair.warning);
  }
  return mesh;
}

}  // namespace holdfast::cad
