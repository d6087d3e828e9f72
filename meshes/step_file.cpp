#include "meshes/step_file.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>

#include <fmt/format.h>
#include <gmsh.h>

#include "holdfast/errors.hpp"
#include "meshes/gmsh_session.hpp"
#include "meshes/step_names.hpp"
#include "model/temporary_folder.hpp"

namespace holdfast::meshes {
namespace {

/// Gmsh reads and writes only files, and OpenCASCADE prints its complaints. This holds both.
class StepWorkspace : public TemporaryFolder {
 public:
  StepWorkspace() : terminal_(std::cout.rdbuf(chatter_.rdbuf())) {}
  ~StepWorkspace() { std::cout.rdbuf(terminal_); }

 private:
  std::ostringstream chatter_;
  std::streambuf* terminal_;
};

/// OpenCASCADE's own triangulation by face. It follows curvature and, unlike a mesh for analysis, leaves the
/// facets of a cylinder as long as the cylinder. Gmsh hands it out only as an STL file.
std::map<int, std::vector<cad::Facet>> triangulated_faces(const std::string& file) {
  gmsh::option::setNumber("Mesh.StlLinearDeflection", 0.01);
  gmsh::option::setNumber("Mesh.StlAngularDeflection", 0.1);
  gmsh::option::setNumber("Mesh.StlOneSolidPerSurface", 1);
  gmsh::write(file);
  std::map<int, std::vector<cad::Facet>> faces;
  std::vector<cad::Facet>* face = nullptr;
  std::ifstream stream(file);
  std::size_t corner = 0;
  bool ended = false;
  for (std::string line; std::getline(stream, line);) {
    ended = line.starts_with("endsolid");
    if (line.starts_with("solid")) face = &faces[std::atoi(line.c_str() + line.rfind(' '))];
    const std::size_t start = line.find("vertex");
    if (start == std::string::npos || face == nullptr) continue;
    if (corner % 3 == 0) face->emplace_back();
    char* cursor = line.data() + start + 6;
    for (double& coordinate : face->back()[corner++ % 3]) coordinate = std::strtod(cursor, &cursor);
    if (corner > 3 * cad::most_facets)
      throw InputError(fmt::format("needs more than the limit of {} triangles", cad::most_facets));
  }
  // Gmsh does not notice a write that fails.
  if (!ended && (!faces.empty() || std::filesystem::space(file).available == 0))
    throw std::runtime_error(fmt::format("cannot write {}: is that disk full?", file));
  return faces;
}

/// The last step of a label's path that the CAD system did not make up.
std::string product_name(int solid) {
  std::string path;
  gmsh::model::getEntityName(3, solid, path);
  std::string name;
  std::istringstream steps(path);
  for (std::string step; std::getline(steps, step, '/');) {
    const bool made_up = step == "Shapes" || step == "SOLID" || step == "COMPOUND" ||
                         step.starts_with("=>") || step.starts_with("Open CASCADE") ||
                         step.find_first_not_of("0123456789") == std::string::npos;
    if (!made_up) name = step;
  }
  return name;
}

cad::Surface imported_solids(const StepWorkspace& workspace, std::vector<StepBody> bodies) {
  gmsh::vectorpair shapes;
  gmsh::model::occ::importShapes(workspace.path("model.step"), shapes, false, "step");
  gmsh::model::occ::synchronize();
  gmsh::vectorpair solids;
  gmsh::model::getEntities(solids, 3);
  if (solids.size() > cad::most_shells)
    throw InputError(fmt::format("has {} solids, and the limit is {}", solids.size(), cad::most_shells));
  auto faces = triangulated_faces(workspace.path("faces.stl"));
  cad::Surface surface;
  for (const auto& solid : solids) {
    gmsh::vectorpair boundary;
    gmsh::model::getBoundary({solid}, boundary, false, false);
    surface.push_back({.name = product_name(solid.second)});
    // Gmsh keeps the file's order of bodies but not their names; the number of faces confirms the match.
    const auto body = std::ranges::find(bodies, boundary.size(), &StepBody::faces);
    if (body != bodies.end()) {
      if (!body->name.empty()) surface.back().name = body->name;
      bodies.erase(body);
    }
    for (const auto& [dimension, tag] : boundary) {
      const std::vector<cad::Facet>& facets = faces[std::abs(tag)];
      surface.back().facets.insert(surface.back().facets.end(), facets.begin(), facets.end());
    }
  }
  if (surface.empty()) {
    // Loose faces may still enclose a body.
    surface.emplace_back();
    for (const auto& [tag, facets] : faces)
      surface[0].facets.insert(surface[0].facets.end(), facets.begin(), facets.end());
  }
  return surface;
}

}  // namespace

cad::Surface read_step(const std::string& text) {
  std::vector<StepBody> bodies = survey_step(text);
  const StepWorkspace workspace;
  std::ofstream copy(workspace.path("model.step"), std::ios::binary);
  if (!(copy << text).flush()) throw std::runtime_error("cannot write " + workspace.path("model.step"));
  cad::Surface surface;
  with_gmsh("reading it as STEP", [&] { surface = imported_solids(workspace, std::move(bodies)); });
  if (std::ranges::any_of(surface, [](const cad::Solid& solid) { return solid.facets.empty(); }))
    throw InputError("holds no solid whose faces can be read");
  return surface;
}

}  // namespace holdfast::meshes
