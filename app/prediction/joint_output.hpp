#pragma once

#include "app/command.hpp"
#include "rcsa/joint.hpp"

namespace holdfast::app {

/// The summary's `joint.stations` and `joint.amplitudes`.
[[nodiscard]] io::Json joint_summary(const rcsa::Joint& joint);

/// Adds those to the summary, and the joint's section to the report, with viscous damping at `frequency`.
void add_joint(Outcome& outcome, const rcsa::Joint& joint, double frequency);

}  // namespace holdfast::app
