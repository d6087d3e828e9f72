#pragma once

#include "app/command.hpp"

namespace holdfast::app {

/// run, extract, predict and sweep.
[[nodiscard]] std::vector<Command> joint_commands();

}  // namespace holdfast::app
