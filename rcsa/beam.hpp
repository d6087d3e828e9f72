#pragma once

#include <functional>
#include <vector>

#include "model/geometry.hpp"
#include "rcsa/frf.hpp"

namespace holdfast::rcsa {

enum class BeamTheory { timoshenko, euler_bernoulli };

/// What a cross-section contributes per length. Stiffnesses carry the material's loss.
struct Section {
  Complex bending_stiffness;  ///< E I, N m^2
  Complex shear_compliance;   ///< 1 / (kappa G A), 1/N; zero in Euler-Bernoulli theory.
  double mass = 0;            ///< kg/m
  double rotary_inertia = 0;  ///< rho I, kg m; zero in Euler-Bernoulli theory.
  /// Shear strain per bending moment, and curvature per shear force, 1/(N m). Cones and steps have some.
  Complex coupling = 0;
};

/// A stretch over which the section varies smoothly with z.
struct BeamSegment {
  Interval span;
  std::function<Section(double z)> section;
};

/// Segments end to end, in ascending z.
using Beam = std::vector<BeamSegment>;

/// A ring or, with no bore, a disc. Its shear coefficient is Cowper's (1966).
[[nodiscard]] Section round_section(const Material& material, double diameter, double bore,
                                    BeamTheory theory);

/// From the body's sections where it has any, and from its round segments elsewhere.
[[nodiscard]] Beam make_beam(const Body& body, BeamTheory theory = BeamTheory::timoshenko);

/// As make_beam, but the corner behind each diameter step adds mass and no stiffness, since stress spreads
/// into the thicker side only gradually, and cones are softened alike.
[[nodiscard]] Beam make_beam_with_soft_steps(const Body& body, BeamTheory theory);

/// The part of a beam inside `span`; empty if there is none.
[[nodiscard]] Beam part(const Beam& beam, const Interval& span);

/// `beam` with `change` applied to its sections inside `span`.
[[nodiscard]] Beam modified(const Beam& beam, const Interval& span,
                            const std::function<Section(Section, double z)>& change);

/// `outer`, with `inner` bonded into it over `span`: stiffnesses and inertias add.
[[nodiscard]] Beam composite(const Beam& outer, const Beam& inner, const Interval& span);

/// The beam turned end for end about z = 0.
[[nodiscard]] Beam mirrored(const Beam& beam);

}  // namespace holdfast::rcsa
