#pragma once

#include <filesystem>
#include <optional>

#include "cad/recognition.hpp"

namespace holdfast::app {

/// What the user says of a CAD file. The rest is found out.
struct CadOptions {
  std::optional<double> unit;  ///< Of an STL file, in metres.
  std::optional<cad::Vertex> axis;
  std::optional<cad::Kind> kind;
  bool flip = false;
};

struct CadModel {
  cad::Stack stack;  ///< Runs towards the tip or the mouth.
  cad::Kind kind = cad::Kind::tool;
  double unit = 0;
  std::size_t triangles = 0;
};

/// Slices an STL or a STEP file, whose name starts every error.
[[nodiscard]] CadModel slice_cad_file(const std::filesystem::path& file, const CadOptions& options,
                                      Diagnostics& diagnostics);

}  // namespace holdfast::app
