#pragma once

#include <string>
#include <string_view>

#include "cad/surface.hpp"
#include "model/diagnostics.hpp"

namespace holdfast::cad {

/// Text or binary STL, told apart by size and content, in the file's own unit. Text must be in an encoding
/// that extends ASCII. Throws InputError with the line or the triangle.
[[nodiscard]] Surface parse_stl(std::string_view bytes, Diagnostics& diagnostics);

/// Keeps the solids and their names.
[[nodiscard]] std::string text_stl(const Surface& surface);

/// All solids as one, in single precision.
[[nodiscard]] std::string binary_stl(const Surface& surface);

}  // namespace holdfast::cad
