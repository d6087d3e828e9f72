#pragma once

#include "app/command.hpp"
#include "rcsa/measured/base_identification.hpp"

// The `identify` commands.
namespace holdfast::app {

/// The base under an artifact, as base.h5.
[[nodiscard]] Outcome identify_base_case(const io::Case& input, Diagnostics& diagnostics);

/// One station from taps on the holder and on the tool, as joint.toml.
[[nodiscard]] Outcome identify_joint_case(const io::Case& input, Diagnostics& diagnostics);

/// The contact model's roughness or friction from a measured tool point.
[[nodiscard]] Outcome identify_contact_case(const io::Case& input, Diagnostics& diagnostics);

/// Advice on where to tap the artifact, before any tap is made.
[[nodiscard]] Outcome identify_spacing_case(const io::Case& input, Diagnostics& diagnostics);

/// Removes `artifact` from the taps of one list of [taps], and adds the summary's `key` and a section of the
/// report. Throws ConvergenceError if no modal base comes near the taps.
[[nodiscard]] rcsa::MeasuredDirection add_identified_base(Outcome& outcome, const io::Case& input,
                                                          const Body& artifact, const std::string& list,
                                                          const std::string& key, Diagnostics& diagnostics);

/// Each tap beside what the identified model makes of it.
[[nodiscard]] io::report::Plot recoupled_plot(const rcsa::Taps& taps,
                                              const std::vector<rcsa::Frf>& recoupled);

}  // namespace holdfast::app
