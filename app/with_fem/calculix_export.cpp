#include <fmt/format.h>

#include "app/contact_model.hpp"
#include "app/with_fem/calculix_deck.hpp"
#include "extract/analysis.hpp"
#include "io/case/extraction_section.hpp"
#include "io/case/fit_section.hpp"
#include "io/case/geometry_section.hpp"
#include "model/units.hpp"

namespace holdfast::app {

Outcome export_calculix(const io::Case& input, Diagnostics& /*diagnostics*/) {
  const Geometry geometry = io::read_geometry(input);
  const Fit fit = io::read_fit(input, geometry);
  const ExtractionOptions options = io::read_extraction_options(input, geometry);
  for (const auto& [used, key] : {std::pair{fit.process == AssemblyProcess::thermal, "fit.assembly"},
                                  {fit.bore_taper != 0, "fit.bore_taper"},
                                  {fit.spindle_speed != 0, "fit.spindle_speed"},
                                  {fit.roughness.has_value(), "fit.roughness"},
                                  {options.axial_force != 0, "joint.axial_force"}}) {
    if (used) input[key].fail("cannot be exported: the deck has a smooth, parallel, standing fit");
  }
  std::vector<std::pair<std::string, DeckLoad>> loads;
  if (options.method == ExtractionMethod::published) {
    loads = {{"forces", {contact::mouth_force, options.published.max_force, 5}},
             {"couples", {contact::mouth_couple, options.published.max_couple, 5}}};
  } else {
    // Without a force of the user's, one that bends the shank by a strain of 2e-5 and so slips next to
    // nothing.
    const double small = 2e-6 * geometry.tool.material.youngs_modulus * std::pow(geometry.tool.diameter, 3) /
                         geometry.tool.overhang;
    const bool given = options.tip_forces && !options.tip_forces->empty();
    loads = {{"tip_force", {contact::tip_force, given ? options.tip_forces->front() : small, 1}}};
  }

  Outcome outcome;
  io::report::Table table{.header = {"Deck", "Load", "Cells", "Symmetry"}};
  for (const extract::Plane& plane : extract::bending_planes(options)) {
    const DiscretisationOptions& sizes = options.discretisation;
    const fem::SolidSystem system(
        meshes::solid_mesh(geometry, options.features,
                           {sizes.refinement, sizes.solid.sectors, plane.angle, fem::check_solid_size}),
        geometry, extract::load_offset(geometry, options), {});
    outcome.files["weights" + plane.suffix + ".csv"] = calculix_weights(system);
    for (const auto& [name, load] : loads) {
      const std::string file = name + plane.suffix + ".inp";
      outcome.files[file] = calculix_deck(system, geometry, fit, load);
      outcome.summary["decks"].push_back({{"file", file},
                                          {"load", load.value},
                                          {"cells", system.mesh.cells.size()},
                                          {"half", system.mesh.half}});
      table.rows.push_back({file,
                            format_quantity(load.value, load.load == contact::mouth_couple ? "N m" : "N"),
                            std::to_string(system.mesh.cells.size()), system.mesh.half ? "half" : "none"});
    }
  }
  outcome.report.sections.push_back({.title = "CalculiX decks", .tables = {table}});
  return outcome;
}

}  // namespace holdfast::app
