#pragma once

#include "cad/slice.hpp"

// Two Saint-Venant problems on a cross-section, solved with polynomials (Ritz). docs/cad-methods.md has the
// equations. Both see the shape only: all that is not hole counts as one material.
namespace holdfast::cad {

/// Timoshenko's kappa at Poisson's ratio 0, from the mean compliance of all directions. A disc has 6/7.
[[nodiscard]] double shear_coefficient(const Slice& slice);

/// The bending stiffness of a long bar of this section that twists about the origin by `twist` (rad/m), over
/// that from its mean second moment. It is below 1 because helical teeth shed their load.
[[nodiscard]] double helix_factor(const Slice& slice, double twist);

}  // namespace holdfast::cad
