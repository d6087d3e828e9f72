#pragma once

#include <string>

namespace holdfast {

/// The program's version, as major.minor.patch.
[[nodiscard]] std::string version();

}  // namespace holdfast
