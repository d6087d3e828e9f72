#pragma once

#include <optional>
#include <vector>

#include "app/machining/case_dynamics.hpp"
#include "machining/best_cuts.hpp"

namespace holdfast::app {

/// What the model says of a cut that the user has made.
struct TestVerdict {
  machining::Limit limit;  ///< At the test's speed and radial depth.
  bool stable = true;
  std::optional<double> multiplier;  ///< The largest magnitude; only by Floquet's method.
};

struct RecommendedCut : machining::DeepestCut {
  std::optional<double> surface_error;  ///< At that depth, m.
};

/// All that is computed for one structure and one cut. The lists follow those of the request.
struct Lobes {
  machining::Cut cut;
  io::LobesRequest request;
  std::vector<machining::Limit> limits;
  /// m; empty without a feed, and not a number where cut.axial_depth chatters.
  std::vector<double> surface_errors;
  std::vector<RecommendedCut> best;
  std::vector<machining::Limit> radial_limits;
  std::vector<TestVerdict> verdicts;
  std::vector<std::vector<machining::Limit>> band_limits;  ///< For each edge of the band.

  [[nodiscard]] const machining::Limit& lowest() const;
  /// The least and the greatest depth limit at one speed, over the nominal structure and the band's edges.
  [[nodiscard]] Interval band_at(std::size_t speed) const;
};

/// Refuses at once a speed too low for Floquet's method to follow the modes through a tooth period.
void check_floquet_speed(const machining::Modes& modes, const machining::Cut& cut, double speed);

/// Warns where the method or the spacing of the speeds could mislead.
[[nodiscard]] Lobes compute_lobes(const CaseDynamics& dynamics, const machining::Cut& cut,
                                  const io::LobesRequest& request, Diagnostics& diagnostics);

}  // namespace holdfast::app
