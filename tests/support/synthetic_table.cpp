#include "tests/support/synthetic_table.hpp"

#include <cmath>

namespace holdfast::testing {

Geometry synthetic_geometry(double insertion) {
  return {{built_in_materials().at("steel"), {cylinder(0.06, 0.03, 0.012)}},
          {.material = built_in_materials().at("carbide"),
           .diameter = 0.012,
           .insertion = insertion,
           .overhang = 0.05}};
}

rcsa::Joint synthetic_joint(double interference, double insertion) {
  const double tightness = interference / 1e-5;
  const double length = insertion / 0.02;
  rcsa::Joint joint{.origin = rcsa::JointOrigin::consistent,
                    .holder_corrections = {{{0, 0.015}, 1.1 * length, 0.9, -0.1}}};
  for (const double z : rcsa::station_positions(synthetic_geometry(insertion).grip(), 3)) {
    // The correlation of 0.99 would not survive a careless interpolation.
    const double cross = 0.99 * std::sqrt(1e10 * tightness * 1e6 * length);
    joint.stations.push_back({z, Eigen::Matrix2d{{1e10 * tightness, cross}, {cross, 1e6 * length}}});
  }
  for (const double moment : {10.0, 20.0}) {
    joint.levels.push_back({moment, std::vector<rcsa::Complex>(3, rcsa::Complex(2e-3, -1e-3) *
                                                                      std::pow(moment / 10 / tightness, 3))});
  }
  return joint;
}

rcsa::JointTable synthetic_table() {
  rcsa::JointTable table{
      {{"fit.radial_interference", "um", {5e-6, 10e-6, 20e-6}}, {"tool.insertion", "mm", {0.02, 0.03}}}};
  for (const double interference : table.axes[0].values) {
    for (const double insertion : table.axes[1].values) {
      table.entries.push_back({rcsa::joint_conditions(synthetic_geometry(insertion), Fit{interference, 0.15}),
                               synthetic_joint(interference, insertion)});
    }
  }
  return table;
}

}  // namespace holdfast::testing
