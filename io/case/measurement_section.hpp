#pragma once

#include "io/case/case.hpp"

namespace holdfast::io {

[[nodiscard]] Keys measurement_keys();

}  // namespace holdfast::io
