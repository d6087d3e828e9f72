#pragma once

#include "io/case/case.hpp"
#include "model/diagnostics.hpp"
#include "rcsa/joint.hpp"

namespace holdfast::io {

/// [joint], but for the keys that steer its extraction.
[[nodiscard]] Keys joint_keys();

enum class JointSource { rigid, typed_in, table, contact_model };

/// Where the joint of a table declared as `joint` comes from.
[[nodiscard]] JointSource joint_source(const Entry& table);

/// The stations typed into that table. Warns of a stiffness that is not positive definite.
[[nodiscard]] rcsa::Joint read_typed_joint(const Entry& table, const Interval& grip,
                                           Diagnostics& diagnostics);

}  // namespace holdfast::io
