#pragma once

#include "app/command.hpp"

namespace holdfast::app {

/// lobes, tune and crib.
[[nodiscard]] std::vector<Command> machining_commands();

/// Validates those of their tables that the case has, solves nothing, and adds rows to `facts`.
void check_machining(const io::Case& input, io::report::Table& facts, Diagnostics& diagnostics);

}  // namespace holdfast::app
