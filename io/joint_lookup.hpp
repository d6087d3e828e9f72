#pragma once

#include <optional>

#include "io/case/case.hpp"
#include "model/diagnostics.hpp"
#include "rcsa/joint.hpp"

namespace holdfast::io {

/// The rigid, typed-in or stored joint of a case; nothing if it is to come from the contact model.
[[nodiscard]] std::optional<rcsa::Joint> read_known_joint(const Case& input, const Geometry& geometry,
                                                          Diagnostics& diagnostics);

}  // namespace holdfast::io
