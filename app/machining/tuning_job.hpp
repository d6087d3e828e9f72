#pragma once

#include "app/command.hpp"
#include "app/machining/predicted_dynamics.hpp"
#include "io/case/lobes_section.hpp"
#include "io/case/tuning_section.hpp"

namespace holdfast::app {

struct TuningSetup {
  io::TuningRequest tuning;
  machining::Cut cut;
  io::LobesRequest lobes;
  TipModel model;  ///< Without its joint.
};

[[nodiscard]] TuningSetup read_tuning_setup(const io::Case& input, Diagnostics& diagnostics);

/// `holdfast tune`: the best overhang, and the lobes with it.
[[nodiscard]] Outcome tune_case(const io::Case& input, Diagnostics& diagnostics);

}  // namespace holdfast::app
