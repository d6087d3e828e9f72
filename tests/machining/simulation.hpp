#pragma once

#include <vector>

#include "machining/cut.hpp"
#include "machining/dynamics.hpp"

namespace holdfast::machining {

/// A milling cut stepped through time. It shares no formula with the library: each tooth's chip and forces
/// are written out, and each mode is a mass on a spring, advanced by central differences.
class Simulation {
 public:
  /// Starts from rest, so that the feed's own force is the disturbance.
  Simulation(const Modes& modes, const Cut& cut, double speed, double depth, int periods);

  /// By how much the departure from the periodic motion grows per tooth period, late in the run.
  [[nodiscard]] double growth() const;
  /// The strongest frequency of that departure between 100 and 3000 Hz.
  [[nodiscard]] double strongest_frequency() const;
  /// y when a tooth last stood at `angle`, rad.
  [[nodiscard]] double y_with_tooth_at(double angle) const;

 private:
  [[nodiscard]] Eigen::Vector2d departure(std::size_t step) const {
    return path_[step] - path_[step - steps_];
  }

  std::size_t steps_ = 2000;  ///< Per tooth period.
  double pitch_;
  double time_step_;
  std::vector<Eigen::Vector2d> path_;
};

}  // namespace holdfast::machining
