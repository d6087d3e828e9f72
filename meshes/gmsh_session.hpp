#pragma once

#include <functional>

namespace holdfast::meshes {

/// Runs `work` in a fresh, silent Gmsh. Gmsh's state is global, so sessions take turns. An error that Gmsh
/// throws or only logs becomes an InputError that starts with `what`, such as "meshing the holder".
void with_gmsh(const char* what, const std::function<void()>& work);

}  // namespace holdfast::meshes
