#pragma once

#include "app/prediction/prediction.hpp"
#include "io/files.hpp"

namespace holdfast::app {

/// results.h5 and the CSV files of a prediction. docs/formats.md describes them.
[[nodiscard]] io::FileSet prediction_files(const Prediction& prediction, const PredictionSetup& setup,
                                           const std::string& case_text);

}  // namespace holdfast::app
