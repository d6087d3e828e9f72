#include "contact/anderson.hpp"

#include <algorithm>

#include <Eigen/Cholesky>

namespace holdfast::contact {

AndersonMixer::AndersonMixer(Eigen::Index size, Eigen::Index depth)
    : residual_changes_(size, depth), image_changes_(size, depth), gram_(depth, depth) {}

void AndersonMixer::advance(Eigen::VectorXd& point, const Eigen::VectorXd& residual) {
  constexpr double regularisation = 1e-5;  // Above the rounding of the single-precision products.
  const Eigen::Index depth = gram_.rows();
  point += residual;
  const double change = has_last_ ? (residual - last_residual_).norm() : 0;
  const double size = residual.norm();
  // A body that slides freely leaves the residual as it is until something stops it. Mixing learns nothing from
  // that, so the steps double instead.
  drift_stride_ = has_last_ && change < 0.01 * size ? 2 * drift_stride_ : 1;
  if (change > 0 && drift_stride_ == 1) {
    const Eigen::Index column = stored_++ % depth;
    const Eigen::Index used = std::min(stored_, depth);
    residual_changes_.col(column) = ((residual - last_residual_) * (1 / change)).cast<float>();
    image_changes_.col(column) = ((point - last_image_) * (1 / change)).cast<float>();
    gram_.col(column).head(used) =
        (residual_changes_.leftCols(used).transpose() * residual_changes_.col(column)).cast<double>();
    gram_.row(column).head(used) = gram_.col(column).head(used).transpose().eval();
    gram_(column, column) += regularisation;
  }
  last_residual_ = residual;
  last_image_ = point;
  has_last_ = true;

  if (drift_stride_ > 1) point += (drift_stride_ - 1) * residual;
  const Eigen::Index used = std::min(stored_, depth);
  if (used == 0 || size == 0) return;
  work_ = (residual * (1 / size)).cast<float>();
  const Eigen::VectorXd overlaps = (residual_changes_.leftCols(used).transpose() * work_).cast<double>();
  const Eigen::VectorXf weights = gram_.topLeftCorner(used, used).ldlt().solve(overlaps).cast<float>();
  work_.noalias() = image_changes_.leftCols(used) * weights;
  point -= size * work_.cast<double>();
}

void AndersonMixer::reset() {
  stored_ = 0;
  has_last_ = false;
}

}  // namespace holdfast::contact
