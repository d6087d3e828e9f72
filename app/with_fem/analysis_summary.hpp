#pragma once

#include "extract/analysis.hpp"
#include "io/json.hpp"
#include "io/report/report.hpp"

namespace holdfast::app {

/// The summary's `contact`, `strength`, `joint` and `reference`. Warns if a consistent joint misses the 3D
/// model.
[[nodiscard]] io::Json analysis_summary(const extract::JointAnalysis& analysis, const Geometry& geometry,
                                        Diagnostics& diagnostics);

/// The pressures and the sign-off figures of such summaries, side by side under the given headings.
[[nodiscard]] io::report::Table strength_table(
    const std::vector<std::pair<std::string, io::Json>>& summaries);

[[nodiscard]] io::report::Table cycle_table(const io::Json& summary);

/// The 3D model's compliance and frequencies, and how far the beam model is from them.
[[nodiscard]] io::report::Table reference_table(const io::Json& summary);

}  // namespace holdfast::app
