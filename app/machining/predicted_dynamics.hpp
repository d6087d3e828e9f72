#pragma once

#include <optional>

#include "app/command.hpp"
#include "app/prediction/prediction.hpp"
#include "machining/stability.hpp"

namespace holdfast::app {

/// All that decides the predicted dynamics at the cut.
struct TipModel {
  PredictionSetup setup;
  std::optional<double> position;  ///< z of the cut, if it is not at the free end.
  std::optional<double> force;     ///< The joint slips as at the highest peak under this amplitude, N.
  rcsa::Joint joint;
};

/// All but the joint, so that bad input is refused before a contact model is solved.
[[nodiscard]] TipModel read_tip_model(const io::Case& input, Diagnostics& diagnostics);

/// The case with its nominal fit alone, which spares the contact model the loosest and the tightest.
[[nodiscard]] io::Case without_tolerances(const io::Case& input);

/// Over the band of the setup's lines, but on lines of its own that resolve every peak. Throws InputError if
/// the band holds no mode. On a base of measured lines, only Floquet's method gets modes.
[[nodiscard]] machining::Dynamics predicted_dynamics(const TipModel& model, machining::Method method,
                                                     Diagnostics& diagnostics);

}  // namespace holdfast::app
