#include "app/commands/machining_commands.hpp"

#include <fmt/format.h>

#include "app/machining/crib_output.hpp"
#include "app/machining/given_dynamics.hpp"
#include "app/machining/lobes_report.hpp"
#include "app/machining/tuning_job.hpp"
#include "io/case/cut_section.hpp"

namespace holdfast::app {
namespace {

Outcome lobes_of_case(const io::Case& input, Diagnostics& diagnostics) {
  if (input["crib"].present() && !input["holder"].present() && !io::gives_dynamics(input))
    input["crib"].fail("lists many assemblies; use `holdfast crib`");
  const machining::Cut cut = io::read_cut(input, diagnostics);
  const io::LobesRequest request = io::read_lobes(input, cut);
  Outcome outcome;
  const CaseDynamics dynamics = case_dynamics(input, cut, request, outcome, diagnostics);
  if (request.options.method == machining::Method::floquet) {
    diagnostics.progress(fmt::format("Floquet multipliers at {} speeds", request.speeds.size()));
  }
  add_lobes(outcome, compute_lobes(dynamics, cut, request, diagnostics), dynamics);
  return outcome;
}

void check_lobes(const io::Case& input, io::report::Table& facts, Diagnostics& diagnostics) {
  const machining::Cut cut = io::read_cut(input, diagnostics);
  const io::LobesRequest request = io::read_lobes(input, cut);
  facts.rows.push_back({"Spindle speeds", std::to_string(request.speeds.size())});
  if (!io::gives_dynamics(input)) {
    static_cast<void>(read_tip_model(input, diagnostics));
    return;
  }
  // For the zero-order method, the FRFs are checked and no modes are fitted.
  const io::GivenDynamics given = io::read_dynamics(input, cut, diagnostics);
  static_cast<void>(given_dynamics(given, machining::Method::zero_order, 0, diagnostics));
  if (request.options.method == machining::Method::floquet)
    check_floquet_speed(given.modes, cut, request.speeds.front());
}

}  // namespace

std::vector<Command> machining_commands() {
  return {case_command("lobes", "Stability lobes, best speeds and surface location error", lobes_of_case),
          case_command("tune", "The overhang that cuts deepest at the top speed", tune_case),
          case_command("crib", "Modes and best cut of every tool in every holder on every machine",
                       [](const io::Case& input, Diagnostics& diagnostics) {
                         return crib_outcome(solve_crib(input, diagnostics));
                       })};
}

void check_machining(const io::Case& input, io::report::Table& facts, Diagnostics& diagnostics) {
  if (input["crib"].present()) {
    facts.rows.push_back({"Assemblies", std::to_string(check_crib(input, diagnostics))});
  } else if (input["tuning"].present()) {
    facts.rows.push_back(
        {"Overhangs", std::to_string(read_tuning_setup(input, diagnostics).tuning.overhangs.size())});
  } else if (input["cut"].present() || input["lobes"].present() || input["dynamics"].present() ||
             input["test_cuts"].present()) {
    check_lobes(input, facts, diagnostics);
  }
}

}  // namespace holdfast::app
