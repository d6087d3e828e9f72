#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

/// From the surface of a CAD model to its cross-sections.
namespace holdfast::cad {

using Vertex = std::array<double, 3>;
using Facet = std::array<Vertex, 3>;

/// Loose triangles, as a file lists them. Which way they face is of no account.
struct Solid {
  std::string name;
  std::vector<Facet> facets;
};

using Surface = std::vector<Solid>;

/// Input past these is refused. docs/cad.md lists them.
inline constexpr std::size_t most_facets = 5'000'000;
inline constexpr std::size_t most_shells = 200;
inline constexpr std::size_t most_contours = 500;  ///< In one slice.
inline constexpr std::size_t most_parts = 2000;
inline constexpr std::size_t most_slices = 5000;
inline constexpr std::size_t most_step_bytes = std::size_t{100} << 20;

}  // namespace holdfast::cad
