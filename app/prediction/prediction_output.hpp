#pragma once

#include "app/command.hpp"
#include "app/prediction/prediction.hpp"

namespace holdfast::app {

/// The summary's `tool_point`.
[[nodiscard]] io::Json tool_point_summary(const ToolPoint& point);

/// Adds `tool_point` to the summary, the FRF to the report, and frf.csv and results.h5 to the files.
void add_prediction(Outcome& outcome, const Prediction& prediction, const PredictionSetup& setup,
                    const io::Case& input);

}  // namespace holdfast::app
