#pragma once

#include <functional>
#include <vector>

#include "rcsa/frf.hpp"

namespace holdfast::machining {

using rcsa::Complex;

/// A mode that moves along one line in the plane of the cut. Its stiffness is the one along that line.
struct OrientedMode : rcsa::Mode {
  Eigen::Vector2d direction = Eigen::Vector2d::UnitX();  ///< Of unit length.
};

using Modes = std::vector<OrientedMode>;

[[nodiscard]] Modes in_x_and_y(const std::vector<rcsa::Mode>& x, const std::vector<rcsa::Mode>& y);

/// The largest magnitude of a mode's receptance, m/N.
[[nodiscard]] double peak_receptance(const rcsa::Mode& mode);

/// Motion in (x, y) per force in (x, y), m/N.
[[nodiscard]] Eigen::Matrix2cd modal_receptance(const Modes& modes, double frequency);

/// That matrix over ascending frequencies.
struct PlaneFrf {
  std::vector<double> frequencies;
  std::vector<Eigen::Matrix2cd> values;

  /// Linear between the lines. `frequency` must lie in their band.
  [[nodiscard]] Eigen::Matrix2cd at(double frequency) const;
  /// `axis` is 0 for x and 1 for y.
  [[nodiscard]] rcsa::Frf direct(int axis) const;
};

/// What the stability methods know of the structure. Only Floquet's needs the modes.
struct Dynamics {
  PlaneFrf frf;
  Modes modes;
};

/// A model's receptance at the ascending `lines`, at its `modes`, and wherever else it takes for neighbouring
/// values to differ by only a few percent. So no peak is too sharp for it.
[[nodiscard]] PlaneFrf sample_model(const std::function<Eigen::Matrix2cd(double)>& receptance,
                                    std::vector<double> lines, const Modes& modes);

/// From 0 Hz to well past the modes and `tooth_frequency`, the highest at which they will be cut.
[[nodiscard]] Dynamics modal_dynamics(Modes modes, double tooth_frequency);

/// Measured x and y, plus `modes`, on all their lines in the band that they share. An FRF without lines is
/// rigid. Between its lines each is interpolated in magnitude and phase.
[[nodiscard]] PlaneFrf merge_measured(const rcsa::Frf& x, const rcsa::Frf& y, const Modes& modes = {});

}  // namespace holdfast::machining
