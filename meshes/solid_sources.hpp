#pragma once

#include "meshes/solid_mesh.hpp"

// The two sources of a solid mesh. They give nodes and cells, in the machine's directions or the load's as
// stated; solid_mesh checks them and finds the faces.
namespace holdfast::meshes {

/// Turns Gmsh's mesh of the meridian around the axis, and cuts the features into it. In the load's
/// directions.
[[nodiscard]] SolidMesh revolved_cells(const Geometry& geometry, const Features& features,
                                       const SolidMeshOptions& options);

/// The volumes "holder" and "tool" of a Gmsh file, with each tetrahedron split into four hexahedra. In
/// metres, and in the file's own directions.
[[nodiscard]] SolidMesh imported_cells(const OwnMesh& file, double shank_diameter);

}  // namespace holdfast::meshes
