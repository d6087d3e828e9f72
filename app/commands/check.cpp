#include "app/commands/check.hpp"

#include "app/commands/machining_commands.hpp"
#include "app/commands/measurement_commands.hpp"
#include "app/prediction/prediction.hpp"
#include "holdfast/errors.hpp"
#include "io/case/extraction_section.hpp"
#include "io/case/fit_section.hpp"
#include "io/case/sweep_section.hpp"
#include "io/joint_lookup.hpp"
#include "model/units.hpp"

namespace holdfast::app {
namespace {

void check_assembly(const io::Case& input, io::report::Table& facts, Diagnostics& diagnostics) {
  const PredictionSetup setup = read_prediction_setup(input, diagnostics);
  facts.rows.push_back({"Holder length", format_quantity(setup.holder.end(), "mm")});
  facts.rows.push_back({"Frequency lines", std::to_string(setup.frequencies.size())});
  if (!setup.geometry) return;
  const Geometry& geometry = *setup.geometry;
  facts.rows.push_back({"Grip", format_quantity(geometry.grip().from, "mm") + " to " +
                                    format_quantity(geometry.grip().to, "mm")});
  if (!io::read_known_joint(input, geometry, diagnostics) || input["fit"].present()) {
    static_cast<void>(io::read_interference_band(input, geometry));
    static_cast<void>(io::read_extraction_options(input, geometry));
    facts.rows.push_back(
        {"Radial interference", format_quantity(io::read_fit(input, geometry).radial_interference, "um")});
  }
}

/// The sweep goes on past an impossible point, so that is a warning.
void check_sweep(const io::Case& input, io::report::Table& facts, Diagnostics& diagnostics) {
  const io::Sweep sweep(input);
  std::vector<std::string> errors;
  for (std::size_t point = 0; point < sweep.size(); ++point) {
    try {
      io::report::Table ignored;
      check_assembly(sweep.at(point), ignored, diagnostics);
    } catch (const InputError& error) {
      errors.push_back("At " + sweep.describe(point) + ": " + error.what());
    }
  }
  if (errors.size() == sweep.size()) throw InputError(errors.front());
  if (!errors.empty())
    diagnostics.warn(std::to_string(errors.size()) + " points of the sweep are impossible. " +
                     errors.front());
  facts.rows.push_back({"Sweep points", std::to_string(sweep.size())});
}

}  // namespace

Outcome check_case(const io::Case& input, Diagnostics& diagnostics) {
  io::report::Table facts;
  if (input.inputs().empty()) input["holder"].fail("is missing: the case is empty");
  if (!input["sweep"].members().empty()) {
    check_sweep(input, facts, diagnostics);
  } else if (input["holder"].present() || input["tool"].present() || input["fit"].present()) {
    check_assembly(input, facts, diagnostics);
  }
  check_measurement(input, facts, diagnostics);
  check_machining(input, facts, diagnostics);
  return {
      .summary = {{"valid", true}},
      .report = {.title = input.title(), .sections = {{.title = "The case is valid.", .tables = {facts}}}}};
}

}  // namespace holdfast::app
