#pragma once

#include "extract/cycles.hpp"
#include "rcsa/joint.hpp"

namespace holdfast::extract {

/// The slip with which the beam model, under a cycle's tip force, dissipates that cycle's energy and softens
/// as much. Each station takes about the share of the energy that friction takes around it.
/// `stuck_compliance` is the 3D model's. Throws ConvergenceError.
[[nodiscard]] rcsa::AmplitudeLevel amplitude_level(const Geometry& geometry, const rcsa::Joint& joint,
                                                   const contact::Interface& interface,
                                                   const SettledCycle& cycle, double stuck_compliance);

}  // namespace holdfast::extract
