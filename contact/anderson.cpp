#include "contact/anderson.hpp"

#include <algorithm>

#include <Eigen/Cholesky>

namespace holdfast::contact {
namespace {

/// A point whose residual exceeds the least one by this factor has overshot a change of contact status.
constexpr double rejected_growth = 2;
constexpr double retreat_factor = 0.4;
constexpr int most_retreats = 12;
/// A residual that changes by less than this share in a step is a drift.
constexpr double drift_change = 0.05;

}  // namespace

AndersonMixer::AndersonMixer(Eigen::Index size, Eigen::Index depth)
    : residual_changes_(size, depth), image_changes_(size, depth), gram_(depth, depth) {}

void AndersonMixer::advance(Eigen::VectorXd& point, const Eigen::VectorXd& residual) {
  const double size = residual.norm();
  const bool first = last_residual_.size() == 0;
  const bool overshot = !first && (size > rejected_growth * least_size_ ||
                                   (drift_stride_ > 1 && residual.dot(last_residual_) < 0));
  if (overshot && retreats_ < most_retreats) {
    // Back towards the plain step, and without the history that misled.
    ++retreats_;
    stored_ = 0;
    point = last_image_ + retreat_factor * (point - last_image_);
    return;
  }
  least_size_ = first || overshot ? size : std::min(least_size_, size);
  if (retreats_ > 0) drift_stride_ = std::max(1.0, drift_stride_ * std::pow(retreat_factor, retreats_) / 2);
  retreats_ = 0;

  point += residual;
  // A body that slides freely leaves the residual as it is until something stops it. Mixing learns nothing
  // from that, so the steps double instead.
  const double change = first ? size : (residual - last_residual_).norm();
  drift_stride_ = change <= drift_change * size ? 2 * drift_stride_ : 1;
  if (!first && drift_stride_ == 1) remember(point, residual, change);
  last_residual_ = residual;
  last_image_ = point;
  if (drift_stride_ > 1) point += (drift_stride_ - 1) * residual;
  if (stored_ > 0) extrapolate(point, residual, size);
}

void AndersonMixer::remember(const Eigen::VectorXd& image, const Eigen::VectorXd& residual, double change) {
  constexpr double regularisation = 1e-5;  // Above the rounding of the single-precision products.
  const Eigen::Index column = stored_++ % gram_.rows();
  const Eigen::Index used = std::min(stored_, gram_.rows());
  residual_changes_.col(column) = ((residual - last_residual_) * (1 / change)).cast<float>();
  image_changes_.col(column) = ((image - last_image_) * (1 / change)).cast<float>();
  gram_.col(column).head(used) =
      (residual_changes_.leftCols(used).transpose() * residual_changes_.col(column)).cast<double>();
  gram_.row(column).head(used) = gram_.col(column).head(used).transpose().eval();
  gram_(column, column) += regularisation;
}

void AndersonMixer::extrapolate(Eigen::VectorXd& image, const Eigen::VectorXd& residual, double size) {
  const Eigen::Index used = std::min(stored_, gram_.rows());
  work_ = (residual * (1 / size)).cast<float>();
  const Eigen::VectorXd overlaps = (residual_changes_.leftCols(used).transpose() * work_).cast<double>();
  const Eigen::VectorXf weights = gram_.topLeftCorner(used, used).ldlt().solve(overlaps).cast<float>();
  work_.noalias() = image_changes_.leftCols(used) * weights;
  image -= size * work_.cast<double>();
}

void AndersonMixer::reset() {
  stored_ = 0;
  retreats_ = 0;
  drift_stride_ = 1;
  last_residual_.resize(0);
}

}  // namespace holdfast::contact
