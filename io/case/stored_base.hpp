#pragma once

#include "io/case/entry.hpp"
#include "model/diagnostics.hpp"
#include "rcsa/base.hpp"

namespace holdfast::io {

/// The base in the `file` of a table declared as `base`, or that between several files at its
/// `clamping_length`.
[[nodiscard]] rcsa::Base read_stored_base(const Entry& table, Diagnostics& diagnostics);

}  // namespace holdfast::io
