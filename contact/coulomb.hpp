#pragma once

#include <cmath>
#include <cstdint>

#include <Eigen/Core>

#include "contact/interface.hpp"

namespace holdfast::contact {

enum class Status : std::uint8_t { stick, slip, open };

struct NodeForce {
  Eigen::Vector3d force;
  Status status;
};

/// Unilateral Coulomb contact at one node. `sticking_force` is the force on the tool that would keep the node
/// closed and stuck; pressure pushes the tool inwards, so its radial component is negative in contact.
[[nodiscard]] inline NodeForce coulomb(Eigen::Vector3d sticking_force, double friction) {
  if (sticking_force(radial) >= 0) return {Eigen::Vector3d::Zero(), Status::open};
  const double limit = -friction * sticking_force(radial);
  const double shear_squared = sticking_force.tail<2>().squaredNorm();
  if (shear_squared < limit * limit) return {sticking_force, Status::stick};
  sticking_force.tail<2>() *= shear_squared > 0 ? limit / std::sqrt(shear_squared) : 0;
  return {sticking_force, Status::slip};
}

}  // namespace holdfast::contact
