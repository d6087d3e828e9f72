#pragma once

#include <map>
#include <vector>

#include <Eigen/Core>

namespace holdfast::meshes {

/// Numbers points so that those within a tolerance of each other share a number.
class PointIndex {
 public:
  explicit PointIndex(double tolerance) : tolerance_(tolerance) {}

  /// -1 if there is no such point.
  [[nodiscard]] int find(const Eigen::Vector3d& point) const {
    const auto last = by_key_.upper_bound(key(point) + tolerance_);
    for (auto candidate = by_key_.lower_bound(key(point) - tolerance_); candidate != last; ++candidate) {
      if ((points_[candidate->second] - point).norm() <= tolerance_) return candidate->second;
    }
    return -1;
  }

  /// The number of the point, which is new if it is not there yet.
  int add(const Eigen::Vector3d& point) {
    if (const int known = find(point); known >= 0) return known;
    points_.push_back(point);
    return by_key_.emplace(key(point), static_cast<int>(points_.size()) - 1)->second;
  }

  [[nodiscard]] const std::vector<Eigen::Vector3d>& points() const { return points_; }

 private:
  /// Along a direction that no mesh lines up with.
  static double key(const Eigen::Vector3d& point) {
    return point.dot(Eigen::Vector3d(0.5377, 0.3188, 0.7805));
  }

  double tolerance_;
  std::vector<Eigen::Vector3d> points_;
  std::multimap<double, int> by_key_;
};

}  // namespace holdfast::meshes
