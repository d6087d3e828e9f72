#pragma once

namespace holdfast::app {

/// Parses the arguments, runs the command, writes and prints its outcome, and returns the exit status:
/// 0 done, 1 a failure of the system or the program, 2 bad input, 3 no convergence.
[[nodiscard]] int run_command_line(int argument_count, char** arguments);

}  // namespace holdfast::app
