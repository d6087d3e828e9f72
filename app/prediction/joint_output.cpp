#include "app/prediction/joint_output.hpp"

#include "io/report/joint_plots.hpp"

namespace holdfast::app {

io::Json joint_summary(const rcsa::Joint& joint) {
  io::Json summary = {{"stations", io::Json::array()}, {"amplitudes", io::Json::array()}};
  for (const rcsa::Station& station : joint.stations) {
    io::Json entry = {{"z", station.z}, {"stiffness", io::as_json(station.stiffness)}};
    if (!station.loss.isZero(0)) entry["c_omega"] = io::as_json(station.loss);
    if (!station.damping.isZero(0)) entry["damping"] = io::as_json(station.damping);
    summary["stations"].push_back(entry);
  }
  for (const rcsa::AmplitudeLevel& level : joint.levels) {
    io::Json entry = {{"mouth_moment", level.moment}};
    for (const rcsa::Complex slip : level.slip) {
      const rcsa::Complex factor = 1.0 / (1.0 + slip);
      entry["stiffness_ratios"].push_back(factor.real());
      entry["loss_factors"].push_back(factor.imag() / factor.real());
    }
    summary["amplitudes"].push_back(entry);
  }
  return summary;
}

void add_joint(Outcome& outcome, const rcsa::Joint& joint, double frequency) {
  outcome.summary["joint"].update(joint_summary(joint));
  if (!joint.y_plane.empty()) outcome.summary["joint_y"].update(joint_summary(joint.in_y()));
  outcome.report.sections.push_back(io::report::joint_section(joint, frequency));
}

}  // namespace holdfast::app
