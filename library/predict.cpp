#include "holdfast/predict.hpp"

#include "app/prediction/case_prediction.hpp"

namespace holdfast {
namespace {

ToolPointResponse public_response(const app::ToolPoint& point) {
  ToolPointResponse response{point.lines.entry().values};
  for (const rcsa::Mode& mode : point.modes)
    response.modes.push_back({mode.frequency, mode.damping_ratio, mode.stiffness});
  return response;
}

}  // namespace

ToolPointPrediction predict_tool_point(const std::string& case_file,
                                       const std::vector<std::string>& overrides) {
  const io::Case input = io::Case::load(case_file, overrides);
  Diagnostics diagnostics;
  const app::PredictionSetup setup = app::read_prediction_setup(input, diagnostics);
  const app::Prediction prediction =
      app::predict(setup, app::joint_without_fem(input, setup, diagnostics), diagnostics);
  return {setup.frequencies, public_response(prediction.x),
          public_response(prediction.y.value_or(prediction.x)), diagnostics.warnings()};
}

}  // namespace holdfast
