#pragma once

#include "app/command.hpp"

namespace holdfast::app {

/// run, extract and predict.
[[nodiscard]] std::vector<Command> joint_commands();

}  // namespace holdfast::app
