#include "app/commands/joint_commands.hpp"

#include "app/contact_model.hpp"
#include "app/prediction/case_prediction.hpp"
#include "io/case/geometry_section.hpp"
#include "io/report/joint_plots.hpp"

namespace holdfast::app {
namespace {

auto prediction_job(ContactModel contact_model) {
  return [contact_model](const io::Case& input, Diagnostics& diagnostics) {
    Outcome outcome;
    predict_case(input, contact_model, outcome, diagnostics);
    return outcome;
  };
}

Outcome extract_joint(const io::Case& input, Diagnostics& diagnostics) {
  const Geometry geometry = io::read_geometry(input);
  if (input["joint.method"].choice() == "rigid") input["joint.method"].fail("leaves no joint to extract");
  Outcome outcome;
  outcome.report.sections.push_back(io::report::assembly_section(geometry.holder, geometry));
  static_cast<void>(solve_contact_model(input, outcome, diagnostics));
  return outcome;
}

Command sweep_command() {
  Command command = case_command("sweep", "A design study, and one joint table over all its points", {});
  command.run = [](const Arguments& arguments, Diagnostics& diagnostics) {
    const io::Case input = load_case(arguments, diagnostics);
    Outcome outcome = run_sweep(input, arguments.value("--out"), diagnostics);
    add_case(outcome, input);
    return outcome;
  };
  return command;
}

Command export_command() {
  Command command =
      case_command("export", "Write the solid model for another finite-element code", export_calculix);
  command.options.push_back({"--calculix", "As input decks for CalculiX", Option::Kind::flag, true});
  return command;
}

}  // namespace

std::vector<Command> joint_commands() {
  return {case_command("run", "Contact FEM, joint table and tool-point FRF",
                       prediction_job(ContactModel::allowed)),
          case_command("extract", "Only the joint table", extract_joint),
          case_command("predict", "Only the FRF, from a stored, typed-in or rigid joint",
                       prediction_job(ContactModel::refused)),
          sweep_command(), export_command()};
}

}  // namespace holdfast::app
