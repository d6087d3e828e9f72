#pragma once

#include "io/case/entry.hpp"
#include "model/diagnostics.hpp"
#include "rcsa/base.hpp"

namespace holdfast::io {

/// [base].
[[nodiscard]] Keys base_keys();

/// A table declared as `base`; an absent one is clamped.
[[nodiscard]] rcsa::Base read_base(const Entry& table, Diagnostics& diagnostics);

}  // namespace holdfast::io
