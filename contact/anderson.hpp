#pragma once

#include <Eigen/Core>

namespace holdfast::contact {

/// Anderson acceleration of the fixed-point iteration x <- x + residual(x) (Walker and Ni 2011).
class AndersonMixer {
 public:
  AndersonMixer(Eigen::Index size, Eigen::Index depth);

  /// Replaces `point` by the next one to try, given its residual.
  void advance(Eigen::VectorXd& point, const Eigen::VectorXd& residual);

  /// Forgets the history.
  void reset();

 private:
  // Single precision halves the memory traffic, and only steers the iteration: it limits no result.
  Eigen::MatrixXf residual_changes_;  ///< Of unit length.
  Eigen::MatrixXf image_changes_;     ///< Of x + residual, scaled alike.
  Eigen::MatrixXd gram_;
  Eigen::VectorXd last_residual_;
  Eigen::VectorXd last_image_;
  Eigen::VectorXf work_;
  Eigen::Index stored_ = 0;
  double drift_stride_ = 1;
  bool has_last_ = false;
};

}  // namespace holdfast::contact
