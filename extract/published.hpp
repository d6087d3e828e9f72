#pragma once

#include <vector>

#include "extract/load_path.hpp"
#include "fem/elastic_model.hpp"
#include "rcsa/joint.hpp"

namespace holdfast::extract {

/// What the protocol of Schmitz et al. (2007), section 4, gives. Its matrices are [[k_yf, k_ym], [k_thetaf,
/// k_thetam]]: reciprocals of single flexibilities, and neither symmetric nor positive definite.
struct PublishedJoint {
  std::vector<double> z;                   ///< Evenly along the grip.
  std::vector<Eigen::Matrix2d> stiffness;  ///< At each z (the paper's Fig. 10).
  /// At each z, c omega for the force and for the couple, as the mean of the lowest and the highest load
  /// (Fig. 14).
  std::vector<Eigen::RowVector2d> damping;
  rcsa::Joint joint;             ///< From the regression along z (Table 3).
  double tip_deflection = 0;     ///< Under the highest force, m; for comparing with other codes.
  contact::ContactState loaded;  ///< Under the highest force.
};

[[nodiscard]] PublishedJoint published_protocol(const fem::ElasticModel& model, const JointState& start,
                                                const Interval& grip, const ExtractionOptions& options);

}  // namespace holdfast::extract
