#pragma once

#include <cstdint>

#include "cad/surface.hpp"
#include "model/diagnostics.hpp"

namespace holdfast::cad {

using Triangle = std::array<std::uint32_t, 3>;

/// Closed surfaces: an even number of triangles meet at every edge. A shell is one connected piece.
struct Mesh {
  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;
  std::vector<std::uint32_t> shell_of_vertex;
  std::vector<std::size_t> solid_of_shell;
  std::vector<std::string> solid_names;
};

/// Joins the facets of each solid. Small gaps are closed with a warning. Throws InputError at a large one,
/// with its place in the surface's own coordinates. Gaps of less than `negligible` of the area draw no
/// warning.
[[nodiscard]] Mesh closed_mesh(const Surface& surface, Diagnostics& diagnostics, double negligible = 0);

}  // namespace holdfast::cad
