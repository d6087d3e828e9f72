#include "app/commands/check.hpp"

#include "app/prediction/prediction.hpp"
#include "io/case/fit_section.hpp"
#include "io/joint_lookup.hpp"
#include "model/units.hpp"

namespace holdfast::app {
namespace {

void check_assembly(const io::Case& input, io::report::Table& facts, Diagnostics& diagnostics) {
  const PredictionSetup setup = read_prediction_setup(input, diagnostics);
  facts.rows.push_back({"Holder length", format_quantity(setup.holder.end(), "mm")});
  facts.rows.push_back({"Frequency lines", std::to_string(setup.frequencies.size())});
  if (!setup.geometry) {
    if (input["fit"].present()) input["tool"].fail("is missing, but [fit] needs one");
    return;
  }
  const Geometry& geometry = *setup.geometry;
  facts.rows.push_back({"Grip", format_quantity(geometry.grip().from, "mm") + " to " +
                                    format_quantity(geometry.grip().to, "mm")});
  if (!io::read_known_joint(input, geometry, diagnostics) || input["fit"].present()) {
    facts.rows.push_back(
        {"Radial interference", format_quantity(io::read_fit(input, geometry).radial_interference, "um")});
  }
}

}  // namespace

Outcome check_case(const io::Case& input, Diagnostics& diagnostics) {
  io::report::Table facts;
  if (input["holder"].present() || input["tool"].present()) check_assembly(input, facts, diagnostics);
  return {
      .summary = {{"valid", true}},
      .report = {.title = input.title(), .sections = {{.title = "The case is valid.", .tables = {facts}}}}};
}

}  // namespace holdfast::app
