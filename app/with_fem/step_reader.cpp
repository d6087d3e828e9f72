#include "app/slicing/step_reader.hpp"

#include "meshes/step_file.hpp"

namespace holdfast::app {

cad::Surface step_surface(const std::string& text) { return meshes::read_step(text); }

}  // namespace holdfast::app
