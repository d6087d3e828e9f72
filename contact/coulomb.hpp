#pragma once

#include <array>
#include <cmath>
#include <cstdint>

namespace holdfast::contact {

enum class Status : std::uint8_t { stick, slip, open };

struct NodeForce {
  std::array<double, 3> force;  ///< Radial, hoop and axial.
  Status status;
};

/// Unilateral Coulomb contact at one node. `sticking_force` is the force on the tool that would keep the node
/// closed and stuck; pressure pushes the tool inwards, so its radial component is negative in contact.
[[nodiscard]] inline NodeForce coulomb(const std::array<double, 3>& sticking_force, double friction) {
  const auto [normal, around, along] = sticking_force;
  if (normal >= 0) return {{}, Status::open};
  const double limit = -friction * normal;
  const double shear_squared = around * around + along * along;
  if (shear_squared < limit * limit) return {{normal, around, along}, Status::stick};
  const double share = shear_squared > 0 ? limit / std::sqrt(shear_squared) : 0;
  return {{normal, share * around, share * along}, Status::slip};
}

}  // namespace holdfast::contact
