#include "extract/reduction_error.hpp"

#include <algorithm>

#include "extract/consistent_stiffness.hpp"
#include "rcsa/coupling.hpp"
#include "rcsa/modes.hpp"

namespace holdfast::extract {

ReductionError reduction_error(const Geometry& geometry, const JointAnalysis& analysis) {
  const Reference& reference = analysis.reference;
  const Interval band{reference.frequencies.front() / 2, 1.3 * reference.frequencies.back()};
  const rcsa::CoupledAssembly beams(rcsa::make_assembly(as_meshed(geometry), analysis.joint), band.to);
  ReductionError error{beams.at_tip(0)(0, 0).real() / reference.static_compliance - 1};

  const std::vector<rcsa::Mode> modes =
      rcsa::find_modes([&](double frequency) { return beams.at_tip(frequency)(0, 0); }, band);
  for (const double frequency : reference.frequencies) {
    double least = 1;
    for (const rcsa::Mode& mode : modes) {
      if (std::abs(mode.frequency / frequency - 1) < std::abs(least)) least = mode.frequency / frequency - 1;
    }
    error.frequencies.push_back(least);
  }
  for (std::size_t level = 0; level < analysis.cycles.size(); ++level) {
    const SettledCycle& cycle = analysis.cycles[level];
    const double lagging =
        -beams.with_slip(0, rcsa::Receptance::Zero(), analysis.joint.levels[level].slip).tip(0, 0).imag();
    const double energy = std::numbers::pi * cycle.tip_force * cycle.tip_force * lagging;
    // A joint that stays stuck dissipates only rounding errors.
    const double least_energy = 1e-9 * cycle.tip_force * cycle.tip_force * cycle.secant_compliance;
    error.dissipated_energies.push_back((energy - cycle.dissipated_energy) /
                                        std::max(cycle.dissipated_energy, least_energy));
  }
  return error;
}

}  // namespace holdfast::extract
