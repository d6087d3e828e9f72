#pragma once

#include "app/command.hpp"

namespace holdfast::app {

/// init, check and keys.
[[nodiscard]] std::vector<Command> case_commands();

}  // namespace holdfast::app
