#include "app/command.hpp"
#include "app/commands/cad_commands.hpp"
#include "app/commands/case_commands.hpp"
#include "app/commands/joint_commands.hpp"
#include "app/commands/machining_commands.hpp"
#include "app/commands/measurement_commands.hpp"

namespace holdfast::app {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  for (const std::vector<Command>& group : {
           joint_commands(),
           measurement_commands(),
           machining_commands(),
           cad_commands(),
           case_commands(),
       }) {
    commands.insert(commands.end(), group.begin(), group.end());
  }
  return commands;
}

}  // namespace holdfast::app
