#pragma once

#include "app/command.hpp"

namespace holdfast::app {

/// slice, classifier train and classifier generate.
[[nodiscard]] std::vector<Command> cad_commands();

}  // namespace holdfast::app
