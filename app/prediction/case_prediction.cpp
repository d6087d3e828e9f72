#include "app/prediction/case_prediction.hpp"

#include "app/prediction/joint_output.hpp"
#include "app/prediction/prediction_output.hpp"
#include "io/case/joint_section.hpp"
#include "io/joint_lookup.hpp"
#include "io/report/joint_plots.hpp"

namespace holdfast::app {

rcsa::Joint joint_without_fem(const io::Case& input, const PredictionSetup& setup, Diagnostics& diagnostics) {
  if (!setup.geometry) return {};
  if (std::optional<rcsa::Joint> joint = io::read_known_joint(input, *setup.geometry, diagnostics))
    return std::move(*joint);
  input["joint.table"].fail(
      "is missing, and a prediction solves no contact model. Name a stored joint.h5 there, type in "
      "joint.stations, set joint.method = \"rigid\", or use `holdfast run`");
}

CaseJoints case_joints(const io::Case& input, const PredictionSetup& setup, Outcome& outcome,
                       Diagnostics& diagnostics) {
  if (setup.geometry && io::joint_source(input["joint"]) == io::JointSource::contact_model)
    return solve_contact_model(input, outcome, diagnostics);
  return {joint_without_fem(input, setup, diagnostics)};
}

Prediction predict_case(const io::Case& input, ContactModel contact_model, Outcome& outcome,
                        Diagnostics& diagnostics) {
  const PredictionSetup setup = read_prediction_setup(input, diagnostics);
  outcome.report.sections.push_back(io::report::assembly_section(setup.holder, setup.geometry));
  const CaseJoints joints = contact_model == ContactModel::allowed
                                ? case_joints(input, setup, outcome, diagnostics)
                                : CaseJoints{joint_without_fem(input, setup, diagnostics)};
  Prediction prediction = predict(setup, joints.nominal, diagnostics);
  if (!joints.solved && setup.geometry) {
    const std::vector<rcsa::Mode>& modes = prediction.x.modes;
    add_joint(outcome, joints.nominal, modes.empty() ? setup.frequencies.back() : modes.front().frequency);
  }
  add_prediction(outcome, prediction, setup, input);
  return prediction;
}

}  // namespace holdfast::app
