#pragma once

#include "rcsa/joint_table.hpp"

// A joint table from formulas, for the tests of interpolation and storage.
namespace holdfast::testing {

[[nodiscard]] Geometry synthetic_geometry(double insertion);

/// Stiffness and slip are powers of the interference and the insertion.
[[nodiscard]] rcsa::Joint synthetic_joint(double interference, double insertion);

/// Over interferences of 5, 10 and 20 um and insertions of 20 and 30 mm, with friction 0.15.
[[nodiscard]] rcsa::JointTable synthetic_table();

}  // namespace holdfast::testing
