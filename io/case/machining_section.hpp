#pragma once

#include "io/case/schema.hpp"

namespace holdfast::io {

/// [dynamics], [cut], [lobes], [[test_cuts]], [tuning] and [crib].
[[nodiscard]] Keys machining_keys();

}  // namespace holdfast::io
