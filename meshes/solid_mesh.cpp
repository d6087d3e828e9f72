#include "meshes/solid_mesh.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <Eigen/Geometry>
#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "meshes/point_index.hpp"
#include "meshes/solid_sources.hpp"
#include "model/units.hpp"

namespace holdfast::meshes {
namespace {

constexpr std::array strides{1, 3, 9};
constexpr int middle_node = 13;

/// The derivatives of position along a cell's three directions, at one of its 27 nodes.
Eigen::Matrix3d tangents(const SolidMesh& mesh, const Hexahedron& cell, int node) {
  // The slopes of the three quadratic shape functions at 0, 1/2 and 1.
  constexpr std::array<std::array<double, 3>, 3> slopes{{{-3, 4, -1}, {-1, 0, 1}, {1, -4, 3}}};
  Eigen::Matrix3d result = Eigen::Matrix3d::Zero();
  for (int direction = 0; direction < 3; ++direction) {
    const int place = node / strides[direction] % 3;
    for (int other = 0; other < 3; ++other)
      result.col(direction) +=
          slopes[place][other] * mesh.nodes[cell.nodes[node + (other - place) * strides[direction]]];
  }
  return result;
}

int face_middle(int side) { return middle_node + (side % 2 == 1 ? 1 : -1) * strides[side / 2]; }

std::string place_text(const Eigen::Vector3d& point) {
  return fmt::format("({:.4g}, {:.4g}, {:.4g}) mm", 1e3 * point.x(), 1e3 * point.y(), 1e3 * point.z());
}

Face face_of(const SolidMesh& mesh, int cell, int side) {
  const int first = strides[(side / 2 + 2 - side % 2) % 3];
  const int second = strides[(side / 2 + 1 + side % 2) % 3];
  Face face{.cell = cell, .side = side};
  for (int node = 0; node < 9; ++node)
    face.nodes[node] =
        mesh.cells[cell].nodes[face_middle(side) + (node % 3 - 1) * first + (node / 3 - 1) * second];
  return face;
}

Eigen::Vector3d outward(const SolidMesh& mesh, const Face& face) {
  const auto at = [&](int node) { return mesh.nodes[face.nodes[node]]; };
  return (at(5) - at(3)).cross(at(7) - at(1)).normalized();
}

/// Mirrors the cells that are numbered the other way round, and refuses those that fold over.
void orient_cells(SolidMesh& mesh) {
  for (Hexahedron& cell : mesh.cells) {
    if (tangents(mesh, cell, middle_node).determinant() < 0)
      std::swap_ranges(cell.nodes.begin(), cell.nodes.begin() + 9, cell.nodes.begin() + 18);
    // Curved cells are often pinched right at a corner, where nothing is integrated. So look a little inside.
    const double middle = tangents(mesh, cell, middle_node).determinant();
    for (int node = 0; node < 27; ++node) {
      if (!(0.9 * tangents(mesh, cell, node).determinant() + 0.1 * middle > 0))
        throw InputError("has an inverted cell at " + place_text(mesh.nodes[cell.nodes[middle_node]]));
    }
  }
}

void sort_nodes_along_axis(SolidMesh& mesh) {
  std::vector<int> order(mesh.nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int first, int second) { return mesh.nodes[first].z() < mesh.nodes[second].z(); });
  std::vector<int> numbers(order.size());
  std::vector<Eigen::Vector3d> nodes;
  for (const int node : order) {
    numbers[node] = static_cast<int>(nodes.size());
    nodes.push_back(mesh.nodes[node]);
  }
  mesh.nodes = std::move(nodes);
  for (Hexahedron& cell : mesh.cells) {
    for (int& node : cell.nodes) node = numbers[node];
  }
}

/// The faces that belong to one cell. Two cells on the same side of a face overlap: one is inside out.
std::vector<Face> surface_faces(const SolidMesh& mesh) {
  std::vector<int> first_user(mesh.nodes.size(), -1);  // By a face's middle node: 6 * cell + side.
  std::vector<bool> shared(mesh.nodes.size());
  for (int user = 0; user < static_cast<int>(6 * mesh.cells.size()); ++user) {
    const int middle = mesh.cells[user / 6].nodes[face_middle(user % 6)];
    const int other = std::exchange(first_user[middle], user);
    if (other < 0) continue;
    shared[middle] = true;
    if (outward(mesh, face_of(mesh, user / 6, user % 6))
            .dot(outward(mesh, face_of(mesh, other / 6, other % 6))) > 0) {
      throw InputError("has an inverted cell, which overlaps its neighbour, at " +
                       place_text(mesh.nodes[middle]));
    }
  }
  std::vector<Face> faces;
  for (std::size_t node = 0; node < mesh.nodes.size(); ++node) {
    if (first_user[node] >= 0 && !shared[node])
      faces.push_back(face_of(mesh, first_user[node] / 6, first_user[node] % 6));
  }
  return faces;
}

/// Pairs the faces of bore and shank that lie on each other.
void find_contact(SolidMesh& mesh, const std::vector<Face>& surface, double diameter) {
  const auto on_shank_circle = [&](const Face& face) {
    const Eigen::Vector3d& middle = mesh.nodes[face.nodes[4]];
    // Flat facets lie a little inside the circle.
    return std::abs(2 * middle.head<2>().norm() / diameter - 1) < 0.1 &&
           std::abs(outward(mesh, face).z()) < 0.3;
  };
  const double tolerance = 1e-6 * diameter;
  PointIndex middles(tolerance);
  std::vector<Face> shank_faces;
  for (const Face& face : surface) {
    if (mesh.cells[face.cell].of_tool && on_shank_circle(face) &&
        middles.add(mesh.nodes[face.nodes[4]]) == static_cast<int>(shank_faces.size()))
      shank_faces.push_back(face);
  }
  for (const Face& face : surface) {
    const int found = mesh.cells[face.cell].of_tool ? -1 : middles.find(mesh.nodes[face.nodes[4]]);
    if (found < 0) continue;
    ContactFace pair{face, shank_faces[found]};
    bool matches = true;
    for (std::size_t node = 0; node < face.nodes.size() && matches; ++node) {
      const auto* partner = std::find_if(pair.shank.nodes.begin(), pair.shank.nodes.end(), [&](int other) {
        return (mesh.nodes[other] - mesh.nodes[face.nodes[node]]).norm() <= tolerance;
      });
      matches = partner != pair.shank.nodes.end();
      if (matches) pair.partners[node] = *partner;
    }
    if (matches) mesh.contact.push_back(pair);
  }
}

void find_ends(SolidMesh& mesh, const std::vector<Face>& surface, const Geometry& geometry) {
  const double tolerance = 1e-6 * geometry.tip();
  const double front = mesh.nodes.back().z();
  if (std::abs(mesh.nodes.front().z()) > tolerance || std::abs(front / geometry.tip() - 1) > 1e-3) {
    throw InputError(
        fmt::format("reaches from z = {} to {}, but the case has its base at 0 and its tip at {}; check the "
                    "axis, fem.mesh_unit and tool.overhang",
                    format_quantity(mesh.nodes.front().z(), "mm"), format_quantity(front, "mm"),
                    format_quantity(geometry.tip(), "mm")));
  }
  for (const Face& face : surface) {
    const bool of_tool = mesh.cells[face.cell].of_tool;
    const auto at_end = [&](int node) {
      return std::abs(mesh.nodes[node].z() - (of_tool ? front : 0)) <= tolerance;
    };
    if (std::all_of(face.nodes.begin(), face.nodes.end(), at_end))
      (of_tool ? mesh.tip : mesh.base).push_back(face);
  }
  if (mesh.base.empty()) throw InputError("has no flat face of the holder at z = 0 to clamp");
  if (mesh.tip.empty()) throw InputError("has no flat face at the tool's tip to load");
}

void check_contact_spans_grip(const SolidMesh& mesh, const Geometry& geometry) {
  if (mesh.contact.empty()) {
    throw InputError(
        fmt::format("has bodies that do not touch: no face of the tool coincides with one of the holder at "
                    "the diameter {}. Draw both at "
                    "that nominal size, and mesh them with shared faces (BooleanFragments)",
                    format_quantity(geometry.tool.diameter, "mm")));
  }
  Interval span{geometry.tip(), 0};
  for (const ContactFace& face : mesh.contact) {
    for (const int node : face.partners)
      span = {std::min(span.from, mesh.nodes[node].z()), std::max(span.to, mesh.nodes[node].z())};
  }
  const Interval grip = geometry.grip();
  if (std::max(std::abs(span.from - grip.from), std::abs(span.to - grip.to)) > 0.02 * grip.length()) {
    throw InputError(
        fmt::format("has bodies that touch from z = {} to {}, but the case's grip is from {} to {}",
                    format_quantity(span.from, "mm"), format_quantity(span.to, "mm"),
                    format_quantity(grip.from, "mm"), format_quantity(grip.to, "mm")));
  }
}

}  // namespace

SolidMesh solid_mesh(const Geometry& geometry, const Features& features, const SolidMeshOptions& options) {
  SolidMesh mesh = features.mesh ? SolidMesh{} : revolved_cells(geometry, features, options);
  try {
    if (features.mesh) {
      mesh = imported_cells(*features.mesh, geometry.tool.diameter);
      const Eigen::Matrix3d turn =
          Eigen::AngleAxisd(-options.angle, Eigen::Vector3d::UnitZ()).toRotationMatrix();
      for (Eigen::Vector3d& node : mesh.nodes) node = turn * node;
    }
    sort_nodes_along_axis(mesh);
    orient_cells(mesh);
    const std::vector<Face> surface = surface_faces(mesh);
    find_ends(mesh, surface, geometry);
    find_contact(mesh, surface, geometry.tool.diameter);
    check_contact_spans_grip(mesh, geometry);
  } catch (const InputError& error) {
    throw InputError(
        features.mesh
            ? fmt::format("fem.mesh: {} {}", features.mesh->name, error.what())
            : fmt::format(
                  "the generated mesh {}. Raise fem.refinement or fem.sectors, or move the features apart.",
                  error.what()));
  }
  if (features.mesh && options.check_size) options.check_size(3 * static_cast<double>(mesh.nodes.size()));
  return mesh;
}

}  // namespace holdfast::meshes
