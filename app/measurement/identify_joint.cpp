#include <algorithm>
#include <cmath>

#include <Eigen/LU>
#include <fmt/format.h>

#include "app/contact_model.hpp"
#include "app/measurement/identify.hpp"
#include "app/prediction/joint_output.hpp"
#include "holdfast/errors.hpp"
#include "io/case/base_section.hpp"
#include "io/case/geometry_section.hpp"
#include "io/case/joint_section.hpp"
#include "io/case/measurement_section.hpp"
#include "io/joint_lookup.hpp"
#include "model/units.hpp"
#include "rcsa/measured/joint_identification.hpp"

namespace holdfast::app {
namespace {

/// An entry of a station's matrices, as [joint] names it.
struct StationKey {
  const char* suffix;
  int row;
  int column;
  const char* stiffness_unit;
  const char* damping_unit;
};

constexpr std::array<StationKey, 4> station_keys{{{"yf", 0, 0, "N/m", "N s/m"},
                                                  {"ym", 0, 1, "N m/m", "N m s/m"},
                                                  {"thetaf", 1, 0, "N/rad", "N s/rad"},
                                                  {"thetam", 1, 1, "N m/rad", "N m s/rad"}}};

/// The case's own joint, to compare with: a stored or typed-in one, or that of the contact model if there is
/// a [fit].
std::optional<rcsa::Joint> joint_to_compare(const io::Case& input, const Geometry& geometry,
                                            Diagnostics& diagnostics) {
  if (io::joint_source(input["joint"]) == io::JointSource::rigid) return std::nullopt;
  std::optional<rcsa::Joint> joint = io::read_known_joint(input, geometry, diagnostics);
  if (joint || !input["fit"].present()) return joint;
  Outcome unused;
  // The comparison is of stuck joints, so no load cycle is needed.
  return solve_contact_model(input.with("joint.tip_forces", io::parse_value("[]", "the comparison")), unused,
                             diagnostics)
      .nominal;
}

/// Adds the table of the station's entries, and returns them as a case's [joint].
std::string add_station(io::report::Section& section, const rcsa::IdentifiedJoint& found, bool viscous) {
  io::report::Table table{.header = {"Key", "Identified", "Standard uncertainty"}};
  std::string text =
      "\n# Identified by `holdfast identify joint`. Append this to a case.\n[[joint.stations]]\n";
  const auto add = [&](const char* prefix, Eigen::Matrix2d rcsa::Station::*matrix) {
    for (const StationKey& key : station_keys) {
      const char* unit = matrix == &rcsa::Station::damping ? key.damping_unit : key.stiffness_unit;
      const double value = (found.station.*matrix)(key.row, key.column);
      text += fmt::format("{}_{} = \"{} {}\"\n", prefix, key.suffix, value, unit);
      table.rows.push_back({fmt::format("{}_{}", prefix, key.suffix), format_quantity(value, unit),
                            format_quantity((found.uncertainty.*matrix)(key.row, key.column), unit, 2)});
    }
  };
  add("k", &rcsa::Station::stiffness);
  add(viscous ? "c" : "c_omega", viscous ? &rcsa::Station::damping : &rcsa::Station::loss);
  section.tables.push_back(table);
  return text;
}

void add_equivalent(Outcome& outcome, const Geometry& geometry, const rcsa::Station& station,
                    const rcsa::Joint& other) {
  const Eigen::Matrix2d identified = station.stiffness.inverse();
  const Eigen::Matrix2d equivalent = rcsa::equivalent_compliance(geometry, other);
  const Eigen::Vector2d lever(1, geometry.tip() - station.z);
  const bool definite = equivalent(0, 0) > 0 && equivalent.determinant() > 0;
  io::Json& summary = outcome.summary["equivalent"];
  summary = {{"compliance", io::as_json(equivalent)}, {"tip_compliance", lever.dot(equivalent * lever)}};
  if (definite) summary["stiffness"] = io::as_json(Eigen::Matrix2d(equivalent.inverse()));
  io::report::Table table{
      .header = {"", "Identified",
                 other.origin == rcsa::JointOrigin::given ? "The case's joint" : "Contact FEM"}};
  const auto add = [&](const std::string& name, double first, double second, const char* unit) {
    table.rows.push_back({name, format_quantity(first, unit), format_quantity(second, unit)});
  };
  add("Added compliance at the tip", lever.dot(identified * lever), lever.dot(equivalent * lever), "m/N");
  add("Deflection per force", identified(0, 0), equivalent(0, 0), "m/N");
  add("Rotation per force", identified(1, 0), equivalent(1, 0), "rad/N");
  add("Rotation per moment", identified(1, 1), equivalent(1, 1), "rad/(N m)");
  for (const StationKey& key : station_keys) {
    if (definite)
      add(fmt::format("k_{}", key.suffix), station.stiffness(key.row, key.column),
          equivalent.inverse()(key.row, key.column), key.stiffness_unit);
  }
  outcome.report.sections.push_back(
      {.title = "Beside the model's joint",
       .note = "The model's joint as the one station that gives the tip the same static flexibility. Its "
               "stiffness is shown only if that flexibility is positive definite.",
       .tables = {table}});
}

void judge_joint(const rcsa::IdentifiedJoint& found, double noise, Diagnostics& diagnostics) {
  const std::string misfit = fmt::format(
      "misses taps.tool by {:.0f}% rms. Check the tool's size and material, the taps' positions "
      "and signs, and the sensor's mass",
      100 * found.misfit);
  if (found.misfit > 0.7 + 2 * noise) throw ConvergenceError("the best joint " + misfit);
  if (found.misfit > 0.05 + 2 * noise) diagnostics.warn("The identified joint " + misfit + ".");
  if ((found.uncertainty.stiffness.diagonal().array() > 0.5 * found.station.stiffness.diagonal().array())
          .any()) {
    diagnostics.warn(
        "The taps leave part of the joint's stiffness open. It reproduces this tool, but may not suit "
        "another overhang; "
        "taps nearer to the holder, or a band with a second mode, would settle it.");
  }
}

}  // namespace

Outcome identify_joint_case(const io::Case& input, Diagnostics& diagnostics) {
  const Geometry geometry = io::read_geometry(input);
  const bool viscous = input["identify.joint_damping"].choice() == "viscous";
  if (!input["taps.holder"].present() && !input["base"].present())
    input["taps.holder"].fail(
        "is missing; give the taps on the empty holder, or the [base] that it stands on");
  Outcome outcome;
  const rcsa::Base base = input["taps.holder"].present()
                              ? rcsa::as_base({add_identified_base(outcome, input, geometry.holder, "holder",
                                                                   "base", diagnostics)})
                              : io::read_base(input["base"], diagnostics);
  const rcsa::Taps taps = io::read_taps(input, "tool", geometry.tool.overhang, base.band, diagnostics);
  const rcsa::IdentifiedJoint found = rcsa::identify_joint(
      geometry, base.x, taps, viscous ? rcsa::JointDamping::viscous : rcsa::JointDamping::hysteretic,
      io::read_beam_theory(input));
  judge_joint(found, rcsa::tap_noise(taps.frfs), diagnostics);

  const rcsa::Joint joint{.stations = {found.station}};
  const Eigen::Matrix2d compliance = found.station.stiffness.inverse();
  const Eigen::Vector2d lever(1, geometry.tip() - found.station.z);
  io::Json& summary = outcome.summary["joint"] = joint_summary(joint);
  summary.update({{"compliance", io::as_json(compliance)},
                  {"tip_compliance", lever.dot(compliance * lever)},
                  {"misfit", found.misfit}});
  summary["uncertainty"] = joint_summary({.stations = {found.uncertainty}})["stations"][0];
  summary["uncertainty"].erase("z");
  io::report::Section section{
      .title = "Identified joint",
      .note =
          "One station at the front of the grip, between the overhang and the holder with the shank bonded "
          "into it.",
      .tables = {{.rows = {{"Misfit of the taps", format_quantity(found.misfit, "%", 2)}}}},
      .plots = {recoupled_plot(taps, found.recoupled)}};
  outcome.files["joint.toml"] = add_station(section, found, viscous);
  outcome.report.sections.push_back(section);
  if (const std::optional<rcsa::Joint> other = joint_to_compare(input, geometry, diagnostics))
    add_equivalent(outcome, geometry, found.station, *other);
  return outcome;
}

}  // namespace holdfast::app
