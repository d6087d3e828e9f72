#pragma once

#include <vector>

#include "contact/interface.hpp"

namespace holdfast::fem {

/// The interface response of bodies of revolution: one dense block for each harmonic.
///
/// The nodes are rings of `harmonics + 1` equally spaced angles from 0 to pi, numbered ring by ring within
/// each angle. Radial and axial values are cosine series over them, and hoop values sine series.
class RingResponse : public contact::InterfaceResponse {
 public:
  RingResponse(Eigen::Index rings, int harmonics);

  void apply(const Eigen::VectorXd& forces, Eigen::VectorXd& displacements) const override;

  /// Nodal forces as forces per radian: a column for each harmonic, with three rows for each ring.
  [[nodiscard]] Eigen::MatrixXd force_amplitudes(const Eigen::VectorXd& forces) const;
  /// Sums amplitudes in that layout at the nodes.
  [[nodiscard]] Eigen::VectorXd nodal_values(const Eigen::MatrixXd& amplitudes) const;
  /// The integral of a harmonic's square around the circle, as the nodes see it.
  [[nodiscard]] double norm(Eigen::Index harmonic) const;

  /// Per harmonic: amplitudes of relative displacement per amplitude of force. Symmetric.
  std::vector<Eigen::MatrixXd> blocks;

 private:
  void transform(const double* input, const Eigen::MatrixXd& cosines, const Eigen::MatrixXd& sines,
                 double* output) const;

  Eigen::Index rings_;
  Eigen::MatrixXd cosines_;  ///< By harmonic and angle.
  Eigen::MatrixXd sines_;
  Eigen::MatrixXd cosines_over_norm_;  ///< By angle and harmonic.
  Eigen::MatrixXd sines_over_norm_;
};

}  // namespace holdfast::fem
