#pragma once

#include "cad/mesh.hpp"

namespace holdfast::cad {

/// The direction of a tool's or a holder's axis, as a unit vector whose largest component is positive.
/// A slender model lies along its length; a stubby one along the direction about which most of it is turned.
[[nodiscard]] Vertex find_axis(const Mesh& mesh);

/// Right-handed unit vectors x, y and z, of which z is `axis`.
[[nodiscard]] std::array<Vertex, 3> frame_about(const Vertex& axis);

}  // namespace holdfast::cad
