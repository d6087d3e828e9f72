#pragma once

#include <vector>

#include "rcsa/beam.hpp"

namespace holdfast::rcsa {

/// A beam between a root, whose motion is given, and a tip, whose load is given:
///   tip motion = flexibility * tip load + transmission * root motion
///   root load  = stiffness * root motion - transmission^T * tip load
/// Unlike free-free receptances, these stay finite and accurate at 0 Hz and for very short beams.
struct TwoPort {
  Receptance flexibility = Receptance::Zero();
  Eigen::Matrix2cd transmission = Eigen::Matrix2cd::Identity();
  Eigen::Matrix2cd stiffness = Eigen::Matrix2cd::Zero();
};

/// `second` rigidly mounted on the tip of `first`.
[[nodiscard]] TwoPort in_series(const TwoPort& first, const TwoPort& second);

/// Throws InputError if a segment is hundreds of bending waves long at `max_frequency`, in Hz.
void refuse_too_many_waves(const Beam& beam, double max_frequency);

/// A beam, integrated once along z so that each frequency then costs a few polynomials.
///
/// The beam is cut into spans that are short against the wavelength. Each keeps its transfer matrix as a
/// power series in the squared frequency, so the cost does not grow with the number of segments.
class PreparedBeam {
 public:
  PreparedBeam() = default;
  /// Accurate to about 1e-9 up to `max_frequency`. Throws InputError if the beam is too many waves long.
  PreparedBeam(const Beam& beam, double max_frequency);

  [[nodiscard]] TwoPort at(double frequency) const;
  [[nodiscard]] bool empty() const { return spans_.empty(); }

 private:
  double max_frequency_ = 0;
  /// Per span, the coefficients of (frequency / max_frequency)^2k in the map of (y, rotation, V, M).
  std::vector<std::vector<Eigen::Matrix4cd>> spans_;
};

}  // namespace holdfast::rcsa
