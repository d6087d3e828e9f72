#pragma once

#include <optional>

#include "cad/sliced_model.hpp"

namespace holdfast::cad {

struct BendingOptions {
  bool helix_correction = true;
  /// The direction of deflection, from the model's x towards its y, in radians. Without one, the compliance
  /// is the mean of all directions, which is what a turning tool shows.
  std::optional<double> angle;
};

/// The beam of a model, with one material per part; those of channels are not used. Each material counts by
/// where it lies: E I is the integral of E y^2 about the neutral axis. Throws InputError where a section has
/// no material.
[[nodiscard]] std::vector<CrossSection> beam_sections(const SlicedModel& model,
                                                      const std::vector<Material>& materials,
                                                      const BendingOptions& options = {});

/// The sections of the last `length` before the tip.
[[nodiscard]] std::vector<CrossSection> front_part(const std::vector<CrossSection>& sections, double length);

/// A few tubes and cones of one material and bore, with about the sections' bending stiffness.
[[nodiscard]] std::vector<Segment> round_stand_ins(const std::vector<CrossSection>& sections,
                                                   const Material& material, double bore);

/// kg
[[nodiscard]] double mass_of(const std::vector<CrossSection>& sections);

}  // namespace holdfast::cad
