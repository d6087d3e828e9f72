#pragma once

#include "app/command.hpp"

namespace holdfast::app {

/// run, extract, predict, sweep and export.
[[nodiscard]] std::vector<Command> joint_commands();

}  // namespace holdfast::app
