#pragma once

#include "app/command.hpp"
#include "app/prediction/prediction.hpp"

namespace holdfast::app {

/// Adds the summary's `validation` (with the direction "y", `validation_y`), and the overlay to the report.
/// `measured` lies within the prediction's lines.
void add_validation(Outcome& outcome, const ToolPoint& point, const rcsa::Frf& measured,
                    const std::string& direction);

}  // namespace holdfast::app
