#include "meshes/meridian.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <gmsh.h>

#include "holdfast/errors.hpp"
#include "meshes/gmsh_session.hpp"
#include "meshes/outline.hpp"
#include "meshes/point_index.hpp"

// Gmsh meshes with triangles and quadrilaterals, and then splits each into quadrilaterals of half the size.
// Sizes here are those before the split. Gmsh works in shank diameters, so that no tolerance has a unit.
namespace holdfast::meshes {
namespace {

constexpr double size_growth = 0.6;      ///< Per distance from a singular point.
constexpr double size_at_front = 0.012;  ///< Of a land, in shank diameters. Small loads slip only here.
constexpr double size_at_rear = 0.03;
constexpr double size_at_corner = 0.05;  ///< In local outer diameters.
constexpr double largest_size = 0.6;     ///< In local outer diameters.

/// Points this many shank diameters apart are one.
constexpr double cut_tolerance = 5e-5;

struct SingularPoint {
  Eigen::Vector2d position;
  double size;
};

double size_near(const std::vector<SingularPoint>& points, const Eigen::Vector2d& position, double size) {
  for (const SingularPoint& point : points)
    size = std::min(size, point.size + size_growth * (position - point.position).norm());
  return size;
}

std::vector<SingularPoint> land_ends(const Geometry& geometry) {
  const double diameter = geometry.tool.diameter;
  std::vector<SingularPoint> points;
  for (const Interval& land : geometry.lands()) {
    const double scale = std::min(diameter, land.length());
    points.push_back({{diameter / 2, land.from}, size_at_rear * scale});
    points.push_back(
        {{diameter / 2, land.to}, (land.to == geometry.grip().to ? size_at_front : size_at_rear) * scale});
  }
  return points;
}

/// The z of cell corners along a stretch of a land.
std::vector<double> graded_grid(const Geometry& geometry, const Interval& land, double refinement) {
  constexpr int samples = 4000;
  const std::vector<SingularPoint> ends = land_ends(geometry);
  const double diameter = geometry.tool.diameter;
  const auto position = [&](double sample) { return land.from + land.length() * sample / samples; };
  std::vector<double> cells_passed{0};
  for (int sample = 0; sample < samples; ++sample) {
    const double size =
        size_near(ends, {diameter / 2, position(sample + 0.5)}, largest_size * diameter) / refinement;
    cells_passed.push_back(cells_passed.back() + land.length() / samples / size);
  }
  const int cells = std::max(1, static_cast<int>(std::lround(cells_passed.back())));
  std::vector<double> grid{land.from};
  for (int cell = 1; cell < cells; ++cell) {
    const double target = cells_passed.back() * cell / cells;
    const auto after = std::upper_bound(cells_passed.begin(), cells_passed.end(), target);
    grid.push_back(position(static_cast<double>(after - cells_passed.begin()) -
                            (*after - target) / (*after - *(after - 1))));
  }
  grid.push_back(land.to);
  return grid;
}

/// The z of the cell corners that both bodies share along one land.
std::vector<double> land_grid(const Geometry& geometry, const Interval& land, double refinement,
                              const MeridianCuts& cuts) {
  std::vector<Region> regions = cuts.holder;
  regions.insert(regions.end(), cuts.tool.begin(), cuts.tool.end());
  std::vector<double> marks;
  for (const Region& region : regions) {
    if (region.r.from < geometry.tool.diameter / 2) marks.insert(marks.end(), {region.z.from, region.z.to});
  }
  const double tolerance = cut_tolerance * geometry.tool.diameter;
  std::erase_if(marks, [&](double z) { return z > land.to - tolerance; });
  std::sort(marks.begin(), marks.end());
  marks.push_back(land.to);
  std::vector<double> grid{land.from};
  for (const double mark : marks) {
    if (mark < grid.back() + tolerance) continue;
    const std::vector<double> stretch = graded_grid(geometry, {grid.back(), mark}, refinement);
    grid.insert(grid.end(), stretch.begin() + 1, stretch.end());
  }
  return grid;
}

struct OutlinePoint {
  Eigen::Vector2d position;
  int land = -1;  ///< Whose grid it belongs to.
};

/// The outline with the lands' grids inserted. A grid point takes the place of a corner that it nearly meets.
std::vector<OutlinePoint> with_grids(const std::vector<Eigen::Vector2d>& polygon,
                                     const std::vector<std::vector<double>>& grids, double radius) {
  const double tolerance = cut_tolerance * 2 * radius;
  std::vector<OutlinePoint> points;
  const auto add = [&](const OutlinePoint& point) {
    if (points.empty() || (point.position - points.back().position).norm() > tolerance) {
      points.push_back(point);
    } else if (point.land >= 0) {
      points.back() = point;
    }
  };
  for (std::size_t corner = 0; corner < polygon.size(); ++corner) {
    const Eigen::Vector2d& from = polygon[corner];
    const Eigen::Vector2d& to = polygon[(corner + 1) % polygon.size()];
    add({from});
    if (from.x() != radius || to.x() != radius) continue;
    std::vector<OutlinePoint> along;
    for (std::size_t land = 0; land < grids.size(); ++land) {
      for (const double z : grids[land]) {
        const bool on_edge =
            z > std::min(from.y(), to.y()) - tolerance && z < std::max(from.y(), to.y()) + tolerance;
        if (on_edge) along.push_back({{radius, z}, static_cast<int>(land)});
      }
    }
    if (to.y() < from.y()) std::reverse(along.begin(), along.end());
    for (const OutlinePoint& point : along) add(point);
  }
  return points;
}

void define_surface(const std::vector<OutlinePoint>& points, const std::vector<Line>& cuts, double unit) {
  namespace geo = gmsh::model::geo;
  PointIndex index(cut_tolerance);
  const auto tag_of = [&](const Eigen::Vector2d& position) {
    const auto known = static_cast<int>(index.points().size());
    const int number = index.add({position.x() / unit, position.y() / unit, 0});
    return number < known ? number + 1
                          : geo::addPoint(position.x() / unit, position.y() / unit, 0, 0, number + 1);
  };
  const auto add_line = [&](const Eigen::Vector2d& from, const Eigen::Vector2d& to) {
    const int first = tag_of(from);
    return geo::addLine(first, tag_of(to));
  };
  std::vector<int> lines;
  for (std::size_t from = 0; from < points.size(); ++from) {
    const std::size_t to = (from + 1) % points.size();
    lines.push_back(add_line(points[from].position, points[to].position));
    if (points[from].land >= 0 && points[from].land == points[to].land)
      geo::mesh::setTransfiniteCurve(lines.back(), 2);
  }
  const int surface = geo::addPlaneSurface({geo::addCurveLoop(lines)});
  lines.clear();
  for (const auto& [from, to] : cuts) lines.push_back(add_line(from, to));
  geo::synchronize();
  gmsh::model::mesh::embed(1, lines, 2, surface);
}

MeridianMesh generated_mesh(double unit) {
  constexpr int quadrilateral = 3;
  std::vector<std::size_t> cell_tags;
  std::vector<std::size_t> corner_tags;
  gmsh::model::mesh::getElementsByType(quadrilateral, cell_tags, corner_tags);
  std::vector<std::size_t> tags;
  std::vector<double> coordinates;
  std::vector<double> parameters;
  gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
  MeridianMesh mesh;
  std::map<std::size_t, unsigned> index_of;
  for (std::size_t node = 0; node < tags.size(); ++node) {
    index_of[tags[node]] = node;
    mesh.vertices.push_back({unit * coordinates[3 * node], unit * coordinates[3 * node + 1]});
  }
  mesh.cells.resize(cell_tags.size());
  for (std::size_t corner = 0; corner < corner_tags.size(); ++corner)
    mesh.cells[corner / 4][corner % 4] = index_of.at(corner_tags[corner]);
  return mesh;
}

bool all_convex(const MeridianMesh& mesh) {
  for (const auto& cell : mesh.cells) {
    std::vector<Eigen::Vector2d> corners;
    corners.reserve(cell.size());
    for (const unsigned vertex : cell)
      corners.emplace_back(mesh.vertices[vertex][0], mesh.vertices[vertex][1]);
    for (std::size_t corner = 0; corner < corners.size(); ++corner) {
      if (!(turn_at(corners, corner) > 1e-6)) return false;
    }
  }
  return !mesh.cells.empty();
}

MeridianMesh mesh_body(const Body& body, const Geometry& geometry,
                       const std::vector<std::vector<double>>& grids, double refinement,
                       const std::vector<Region>& regions) {
  const double unit = geometry.tool.diameter;
  std::vector<Eigen::Vector2d> polygon = outline(body, unit);
  const std::vector<Line> cuts = cut_polygon(polygon, regions, cut_tolerance * unit);
  std::vector<SingularPoint> singular = land_ends(geometry);
  for (std::size_t corner = 0; corner < polygon.size(); ++corner) {
    const Eigen::Vector2d& position = polygon[corner];
    const double diameter =
        std::min(body.outer_diameter_at(position.y()), body.outer_diameter_at(position.y() + 1e-3 * unit));
    if (turn_at(polygon, corner) < -0.5) singular.push_back({position, size_at_corner * diameter});
    if (position.y() == 0 && position.x() > 0) singular.push_back({position, 2 * size_at_corner * diameter});
  }
  // Joining triangles gives fewer and better cells, but now and then one that is not convex.
  for (const bool join_triangles : {true, false}) {
    gmsh::clear();
    define_surface(with_grids(polygon, grids, unit / 2), cuts, unit);
    gmsh::model::mesh::setSizeCallback([&](int, int, double r, double z, double) {
      return size_near(singular, {unit * r, unit * z}, largest_size * body.outer_diameter_at(unit * z)) /
             refinement / unit;
    });
    gmsh::option::setNumber("Mesh.RecombineAll", join_triangles ? 1 : 0);
    gmsh::model::mesh::generate(2);
    gmsh::model::mesh::removeSizeCallback();
    if (MeridianMesh mesh = generated_mesh(unit); all_convex(mesh)) return mesh;
  }
  throw InputError("the section could not be meshed; look for a wall or a segment of almost no thickness");
}

}  // namespace

MeridianMeshes mesh_meridians(const Geometry& geometry, double refinement, const MeridianCuts& cuts) {
  std::vector<std::vector<double>> grids;
  for (const Interval& land : geometry.lands()) grids.push_back(land_grid(geometry, land, refinement, cuts));
  MeridianMeshes meshes;
  with_gmsh("meshing the section", [&] {
    gmsh::option::setNumber("Mesh.MeshSizeExtendFromBoundary", 0);
    gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
    gmsh::option::setNumber("Mesh.LcIntegrationPrecision", 1e-4);
    gmsh::option::setNumber("Mesh.RecombinationAlgorithm", 0);  // The others would divide the lands' edges.
    gmsh::option::setNumber("Mesh.SubdivisionAlgorithm", 1);
    meshes = {mesh_body(geometry.holder, geometry, grids, refinement, cuts.holder),
              mesh_body(geometry.tool_body(), geometry, grids, refinement, cuts.tool)};
  });
  return meshes;
}

}  // namespace holdfast::meshes
