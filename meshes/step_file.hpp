#pragma once

#include <string>

#include "cad/surface.hpp"

namespace holdfast::meshes {

/// The solids of a STEP file's text as triangles, in millimetres whatever the file's unit. A solid has the
/// name of its body or else of its product, or none. Throws InputError.
[[nodiscard]] cad::Surface read_step(const std::string& text);

}  // namespace holdfast::meshes
