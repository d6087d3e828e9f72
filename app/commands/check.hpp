#pragma once

#include "app/command.hpp"

namespace holdfast::app {

/// Reads every table of a case as the commands would, and solves nothing.
[[nodiscard]] Outcome check_case(const io::Case& input, Diagnostics& diagnostics);

}  // namespace holdfast::app
