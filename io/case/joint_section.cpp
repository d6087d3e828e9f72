#include "io/case/joint_section.hpp"

#include <cmath>

#include <Eigen/LU>
#include <fmt/format.h>

#include "model/limits.hpp"
#include "model/units.hpp"

namespace holdfast::io {
namespace {

/// The four terms of a matrix, in the layout of Schmitz et al. (2007), Eq. 2.
struct Term {
  const char* suffix;
  int row;
  int column;
  const char* stiffness_unit;
  const char* damping_unit;
  const char* meaning;
};

constexpr std::array<Term, 4> terms{{{"yf", 0, 0, "N/m", "N s/m", "force per deflection"},
                                     {"ym", 0, 1, "N m/m", "N m s/m", "upper right term"},
                                     {"thetaf", 1, 0, "N/rad", "N s/rad", "lower left term"},
                                     {"thetam", 1, 1, "N m/rad", "N m s/rad", "moment per rotation"}}};

rcsa::Station read_station(const Entry& item, double default_z) {
  rcsa::Station station{.z = item["z"].optional_number().value_or(default_z)};
  for (const Term& term : terms) {
    station.stiffness(term.row, term.column) = item[fmt::format("k_{}", term.suffix)].number();
    station.damping(term.row, term.column) = item[fmt::format("c_{}", term.suffix)].number();
    station.loss(term.row, term.column) = item[fmt::format("c_omega_{}", term.suffix)].number();
  }
  station.loss += item["loss_factor"].number() * station.stiffness;
  const Eigen::Matrix2d& stiffness = station.stiffness;
  if (std::abs(stiffness.determinant()) <= 1e-12 * stiffness(0, 0) * stiffness(1, 1))
    item.fail("has a singular stiffness");
  return station;
}

}  // namespace

Keys joint_keys() {
  Keys keys = {
      {.path = "joint.method",
       .fallback = R"("consistent")",
       .choices = {"consistent", "published", "rigid"},
       .help =
           "How the contact model becomes a joint. `rigid` needs no FEM, and overrides a table or stations."},
      {.path = "joint.table", .help = "A stored joint.h5, to use instead of the contact model."},
      {.path = "joint.stations",
       .help =
           "A typed-in joint. One station joins the overhang to a composite of holder and shank; more join "
           "them as two beams, listed from the deep end."},
      {.path = "joint.stations.z",
       .unit = "mm",
       .range = not_negative,
       .help = "Distance from the base. By default stations are spread evenly from end to end of the grip."},
      {.path = "joint.stations.loss_factor",
       .range = {0, 10},
       .fallback = "0",
       .help = "Hysteretic damping in proportion to the stiffness."},
  };
  for (const Term& term : terms) {
    const bool diagonal = term.row == term.column;
    const std::string zero = fmt::format("\"0 {}\"", term.stiffness_unit);
    keys.push_back({.path = fmt::format("joint.stations.k_{}", term.suffix),
                    .unit = term.stiffness_unit,
                    .range = diagonal ? positive : Range{},
                    .fallback = diagonal ? "" : zero,
                    .help = fmt::format("Stiffness: {}.", term.meaning)});
    keys.push_back({.path = fmt::format("joint.stations.c_{}", term.suffix),
                    .unit = term.damping_unit,
                    .range = diagonal ? not_negative : Range{},
                    .fallback = fmt::format("\"0 {}\"", term.damping_unit),
                    .help = "Viscous damping of that term."});
    keys.push_back({.path = fmt::format("joint.stations.c_omega_{}", term.suffix),
                    .unit = term.stiffness_unit,
                    .range = diagonal ? not_negative : Range{},
                    .fallback = zero,
                    .help = "Its damping as c omega, the same at all frequencies."});
  }
  return keys;
}

JointSource joint_source(const Entry& table) {
  if (table["method"].choice() == "rigid") return JointSource::rigid;
  if (!table["table"].present() && !table["stations"].present()) return JointSource::contact_model;
  return either(table["table"], table["stations"]).name().ends_with("table") ? JointSource::table
                                                                             : JointSource::typed_in;
}

rcsa::Joint read_typed_joint(const Entry& table, const Interval& grip, Diagnostics& diagnostics) {
  const std::vector<Entry> items = table["stations"].items(limits::stations);
  if (items.empty()) table["stations"].fail("must list at least one station");
  const std::vector<double> positions = rcsa::station_positions(grip, items.size());
  const double tolerance = 1e-6 * grip.length();
  rcsa::Joint joint;
  for (const Entry& item : items) {
    rcsa::Station station = read_station(item, positions[joint.stations.size()]);
    const double earliest = items.size() == 1 ? grip.to : grip.from;
    if (station.z < earliest - tolerance || station.z > grip.to + tolerance) {
      item["z"].fail(
          fmt::format("must lie on the grip, from {} to {}; a single station lies at its front end",
                      format_quantity(grip.from, "mm", 6), format_quantity(grip.to, "mm", 6)));
    }
    station.z = std::clamp(station.z, grip.from, grip.to);
    if (!joint.stations.empty() && station.z <= joint.stations.back().z)
      item["z"].fail("must exceed the z before it");
    if ((station.stiffness + station.stiffness.transpose()).determinant() <= 0) {
      diagnostics.warn(item.name() + " has a stiffness that is not positive definite, as no real joint has.");
    }
    joint.stations.push_back(station);
  }
  return joint;
}

}  // namespace holdfast::io
