#pragma once

#include <string>

#include "extract/analysis.hpp"

namespace holdfast::app {

/// volume.vtu: both bodies with displacement and stress, shrunk and loaded. `angle` is the load's, from x.
[[nodiscard]] std::string volume_vtu(const fem::ElasticModel& model, const extract::JointAnalysis& analysis,
                                     double angle);

}  // namespace holdfast::app
