#pragma once

#include <limits>
#include <vector>

#include "machining/cut.hpp"
#include "machining/dynamics.hpp"
#include "machining/eigenvalues.hpp"

namespace holdfast::machining {

/// One tooth period of the delay equation, from one tooth's entry to the next, as linear maps.
///
/// The time in the cut is split into elements, with a break wherever a tooth leaves. On each the force is a
/// polynomial through Gauss points, and the modes answer it exactly. The *surface* is the motion at those
/// points that the next tooth feels: its component along the edge's normal where one tooth cuts or the modes
/// share a line, and otherwise both components.
class ToothPeriod {
 public:
  /// No element is longer than one wave of `frequency`, Hz.
  ToothPeriod(const Modes& modes, const Cut& cut, double speed, double frequency);

  /// The highest frequency for which the constructor would give these elements.
  [[nodiscard]] double resolved_frequency() const { return resolved_frequency_; }

  /// Takes the modes' states and the surface one period on. Its eigenvalues are the Floquet multipliers.
  /// Like the next map, it must not outlive this object.
  [[nodiscard]] LinearMap monodromy(double depth) const;

  /// From a chip that changes sign every period to the steady surface that it causes, per depth. Each real
  /// eigenvalue is 1 / (2 depth) for a depth at which a multiplier is -1.
  [[nodiscard]] LinearMap alternating_response() const;

  /// Up to a common factor, the force at `frequency` in the motion of an eigenvector of the monodromy.
  [[nodiscard]] Eigen::Vector2cd force_component(const Eigen::VectorXcd& eigenvector, double frequency) const;

 private:
  /// A mode's state z is complex, stored as two reals, and its deflection is Im z. Chips act per depth.
  struct Element {
    double start = 0;  ///< s
    double length = 0;
    Eigen::Index offset = 0;  ///< Of its values in the surface.
    Eigen::Matrix2Xd force_from_chip;
    Eigen::MatrixXd surface_from_state;
    Eigen::MatrixXd surface_from_chip;
    Eigen::MatrixXd state_from_chip;
    Eigen::VectorXcd decay;  ///< Of the free modes, over the element.
  };
  struct Stretch;

  void add_elements(const Modes& modes, const Stretch& stretch, double frequency);
  /// From `state` to the end of the period, driven by `chip`. Writes the surface unless it is null.
  void drive(Eigen::VectorXd& state, const double* chip, double* surface) const;

  std::vector<Element> elements_;
  Eigen::VectorXcd idle_decay_;    ///< While no tooth cuts.
  Eigen::VectorXcd period_decay_;  ///< Over the whole period.
  Eigen::Index surface_size_ = 0;
  double resolved_frequency_ = std::numeric_limits<double>::infinity();
};

}  // namespace holdfast::machining
