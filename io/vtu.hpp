#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace holdfast::io {

/// An unstructured grid of one kind of cell, with values at its points.
struct VtuGrid {
  enum class Cell : std::uint8_t { quadrilateral = 9, hexahedron = 12 };  ///< VTK's numbers.
  struct Field {
    std::string name;  ///< Letters, digits and underscores.
    int components = 1;
    std::vector<double> values;
  };

  std::vector<std::array<double, 3>> points;
  Cell cell = Cell::quadrilateral;
  std::vector<std::size_t> corners;  ///< Of all cells, one after the other.
  std::vector<Field> fields;
};

/// The text of a .vtu file for ParaView.
[[nodiscard]] std::string vtu_text(const VtuGrid& grid);

}  // namespace holdfast::io
