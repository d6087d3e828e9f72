#include "app/machining/case_dynamics.hpp"

#include "app/machining/given_dynamics.hpp"
#include "app/machining/predicted_dynamics.hpp"
#include "app/prediction/case_prediction.hpp"
#include "app/prediction/prediction_output.hpp"
#include "holdfast/errors.hpp"
#include "io/case/fit_section.hpp"
#include "io/case/joint_section.hpp"
#include "io/report/joint_plots.hpp"
#include "model/units.hpp"

namespace holdfast::app {
namespace {

/// Why the fit's tolerance cannot move the lobes; empty if it can.
std::string why_tolerance_is_idle(const io::Case& input, const TipModel& model) {
  const io::JointSource source = io::joint_source(input["joint"]);
  if (source == io::JointSource::rigid || source == io::JointSource::typed_in)
    return "a rigid or typed-in joint does not depend on the interference.";
  const Fit fit = io::read_fit(input, *model.setup.geometry);
  const bool stays_closed = fit.bore_taper == 0 && fit.spindle_speed == 0;
  if (fit.roughness || !stays_closed || model.force || model.joint.origin == rcsa::JointOrigin::published)
    return "";
  return "smooth surfaces that stick are equally stiff at any interference. Give fit.roughness, or let the "
         "joint slip with dynamics.force.";
}

/// The case with exactly this radial interference.
io::Case with_interference(const io::Case& input, double interference) {
  const io::Entry given = io::either(input["fit.radial_interference"], input["fit.diametral_interference"]);
  const double value = interference * (given.name().ends_with("diametral_interference") ? 2 : 1);
  return without_tolerances(input).with(given.name(),
                                        io::parse_value(format_quantity(value, "um", 12), "tolerance"));
}

std::vector<BandEdge> tolerance_band(const io::Case& input, const Interval& interference,
                                     const CaseJoints& joints, TipModel model, machining::Method method,
                                     Diagnostics& diagnostics) {
  const auto no_band = [&](const std::string& reason) {
    diagnostics.warn("The fit's tolerance puts no band on the lobes: " + reason);
    return std::vector<BandEdge>{};
  };
  if (const std::string reason = why_tolerance_is_idle(input, model); !reason.empty()) return no_band(reason);
  std::vector<BandEdge> band;
  for (const auto& [name, value] :
       {std::pair{"Loosest fit", interference.from}, {"Tightest fit", interference.to}}) {
    const std::string label = std::string(name) + ", " + format_quantity(value, "um");
    diagnostics.progress(label + ": dynamics for the band");
    Diagnostics known;  // The nominal joint has drawn these warnings already.
    try {
      model.joint = joints.solved ? joints.limit_fits.at(band.size())
                                  : joint_without_fem(with_interference(input, value), model.setup, known);
    } catch (const InputError& error) {
      return no_band(error.what());  // A stored table may not reach that far.
    }
    band.push_back({label, predicted_dynamics(model, method, diagnostics)});
  }
  return band;
}

CaseDynamics predicted_case_dynamics(const io::Case& input, machining::Method method, Outcome& outcome,
                                     Diagnostics& diagnostics) {
  TipModel model = read_tip_model(input, diagnostics);
  const PredictionSetup& setup = model.setup;
  const auto interference =
      setup.geometry ? io::read_interference_band(input, *setup.geometry) : std::nullopt;
  outcome.report.sections.push_back(io::report::assembly_section(setup.holder, setup.geometry));
  const CaseJoints joints = case_joints(input, setup, outcome, diagnostics);
  model.joint = joints.nominal;
  CaseDynamics dynamics{predicted_dynamics(model, method, diagnostics)};
  add_prediction(outcome, predict(setup, model.joint, diagnostics), setup, input);
  if (interference) dynamics.band = tolerance_band(input, *interference, joints, model, method, diagnostics);
  if (!dynamics.band.empty()) dynamics.band_source = "fit tolerance";
  return dynamics;
}

}  // namespace

CaseDynamics case_dynamics(const io::Case& input, const machining::Cut& cut, const io::LobesRequest& request,
                           Outcome& outcome, Diagnostics& diagnostics) {
  if (!io::gives_dynamics(input)) {
    outcome.summary["dynamics"]["source"] = "predicted";
    return predicted_case_dynamics(input, request.options.method, outcome, diagnostics);
  }
  const io::GivenDynamics given = io::read_dynamics(input, cut, diagnostics);
  outcome.summary["dynamics"]["source"] = given.is_measured() ? "measured" : "modes";
  return given_dynamics(given, request.options.method, cut.teeth * request.highest_speed(), diagnostics);
}

}  // namespace holdfast::app
