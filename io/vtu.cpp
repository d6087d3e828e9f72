#include "io/vtu.hpp"

#include <iterator>

#include <fmt/format.h>

namespace holdfast::io {

std::string vtu_text(const VtuGrid& grid) {
  const std::size_t per_cell = grid.cell == VtuGrid::Cell::quadrilateral ? 4 : 8;
  const std::size_t cells = grid.corners.size() / per_cell;
  std::string text = fmt::format(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" "
      "byte_order=\"LittleEndian\">\n"
      "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n",
      grid.points.size(), cells);
  const auto add_array = [&](const char* type, const std::string& name, int components, std::size_t count,
                             const auto& value) {
    text += fmt::format("<DataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{}\" format=\"ascii\">\n",
                        type, name, components);
    for (std::size_t index = 0; index < count; ++index)
      fmt::format_to(std::back_inserter(text), "{}{}", value(index), index % 12 == 11 ? '\n' : ' ');
    text += "\n</DataArray>\n";
  };
  const auto single = [](double value) { return static_cast<float>(value); };
  add_array("Float32", "points", 3, 3 * grid.points.size(),
            [&](std::size_t index) { return single(grid.points[index / 3][index % 3]); });
  text += "</Points>\n<Cells>\n";
  add_array("Int64", "connectivity", 1, grid.corners.size(),
            [&](std::size_t index) { return grid.corners[index]; });
  add_array("Int64", "offsets", 1, cells, [&](std::size_t index) { return per_cell * (index + 1); });
  add_array("UInt8", "types", 1, cells, [&](std::size_t) { return static_cast<int>(grid.cell); });
  text += "</Cells>\n<PointData>\n";
  for (const VtuGrid::Field& field : grid.fields) {
    add_array("Float32", field.name, field.components, field.values.size(),
              [&](std::size_t index) { return single(field.values[index]); });
  }
  return text + "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

}  // namespace holdfast::io
