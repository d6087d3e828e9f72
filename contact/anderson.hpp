#pragma once

#include <Eigen/Core>

namespace holdfast::contact {

/// Anderson acceleration (Walker and Ni 2011) of the iteration x <- x + residual(x), safeguarded for a
/// residual that is only piecewise smooth and that plain steps never increase.
class AndersonMixer {
 public:
  AndersonMixer(Eigen::Index size, Eigen::Index depth);

  /// Replaces `point` by the next one to try, given its residual.
  void advance(Eigen::VectorXd& point, const Eigen::VectorXd& residual);

  /// Starts on a new problem.
  void reset();

 private:
  void remember(const Eigen::VectorXd& image, const Eigen::VectorXd& residual, double change);
  void extrapolate(Eigen::VectorXd& image, const Eigen::VectorXd& residual, double size);

  // Single precision halves the memory traffic, and only steers the iteration: it limits no result.
  Eigen::MatrixXf residual_changes_;  ///< Of unit length.
  Eigen::MatrixXf image_changes_;     ///< Of x + residual, scaled alike.
  Eigen::MatrixXd gram_;
  Eigen::VectorXf work_;
  Eigen::Index stored_ = 0;
  Eigen::VectorXd last_residual_;  ///< Of the last accepted point; empty at the start.
  Eigen::VectorXd last_image_;
  double least_size_ = 0;
  double drift_stride_ = 1;
  int retreats_ = 0;
};

}  // namespace holdfast::contact
