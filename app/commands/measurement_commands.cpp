#include "app/commands/measurement_commands.hpp"

#include <fmt/format.h>

#include "app/measurement/frf_arguments.hpp"
#include "app/measurement/frf_files.hpp"
#include "app/measurement/frf_processing.hpp"
#include "app/measurement/identify.hpp"
#include "app/prediction/prediction.hpp"
#include "io/case/geometry_section.hpp"

namespace holdfast::app {

std::vector<Command> measurement_commands() {
  return {
      frf_info_command(),
      frf_convert_command(),
      frf_estimate_command(),
      frf_compensate_command(),
      frf_fit_command(),
      frf_simulate_command(),
      case_command("identify base", "The machine's receptance from taps on an artifact", identify_base_case),
      case_command("identify joint", "The joint's stiffness and damping from taps on holder and tool",
                   identify_joint_case),
      case_command("identify contact", "The contact model's roughness or friction from a measured FRF",
                   identify_contact_case),
      case_command("identify spacing", "Advice on how far apart to tap an artifact", identify_spacing_case)};
}

void check_measurement(const io::Case& input, io::report::Table& facts, Diagnostics& diagnostics) {
  if (input["workpiece"].present())
    facts.rows.push_back({"Workpiece's free length",
                          format_quantity(read_prediction_setup(input, diagnostics).holder.end(), "mm")});
  if (input["artifact"].present())
    facts.rows.push_back(
        {"Artifact length", format_quantity(io::read_artifact(input, diagnostics).end(), "mm")});
  for (const std::string list : {"x", "y", "holder", "tool"}) {
    if (!input["taps"][list].present()) continue;
    const double reach = list == "tool"
                             ? io::read_geometry(input).tool.overhang
                             : io::read_body(input[list == "holder" ? "holder" : "artifact"]).end();
    const rcsa::Taps taps = io::read_taps(input, list, reach, rcsa::Base{}.band, diagnostics);
    if (list != "tool") static_cast<void>(io::read_identification(input, list, taps, diagnostics));
    facts.rows.push_back({"taps." + list, fmt::format("{} FRFs, {}", taps.frfs.size(),
                                                      band_text(taps.frfs.front().frequencies))});
  }
}

}  // namespace holdfast::app
