#pragma once

#include <string>
#include <vector>

#include "app/command.hpp"
#include "io/case/lobes_section.hpp"

namespace holdfast::app {

/// The structure at one end of a tolerance.
struct BandEdge {
  std::string label;
  machining::Dynamics dynamics;
};

struct CaseDynamics {
  machining::Dynamics nominal;
  std::string band_source;  ///< What varies, such as "fit tolerance"; empty without a band.
  std::vector<BandEdge> band;
};

/// The dynamics of [dynamics], or else those predicted for the case's assembly. Adds them to `outcome`.
[[nodiscard]] CaseDynamics case_dynamics(const io::Case& input, const machining::Cut& cut,
                                         const io::LobesRequest& request, Outcome& outcome,
                                         Diagnostics& diagnostics);

}  // namespace holdfast::app
