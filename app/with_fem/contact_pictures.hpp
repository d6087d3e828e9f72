#pragma once

#include <string>

#include "extract/analysis.hpp"
#include "io/report/report.hpp"

namespace holdfast::app {

/// contact.vtu: the whole interface in 3D with pressure, shear, slip and state, shrunk and loaded.
[[nodiscard]] std::string contact_vtu(const extract::JointAnalysis& analysis, double load_angle);

/// The pressure along z, and the unrolled maps of sticking, slipping and opening.
[[nodiscard]] std::vector<io::report::Plot> contact_plots(const extract::JointAnalysis& analysis);

[[nodiscard]] std::vector<io::report::Plot> loop_plots(const extract::JointAnalysis& analysis);

/// The paper's four stiffnesses and two dampings along z, with their regressions.
[[nodiscard]] std::vector<io::report::Plot> published_plots(const extract::PublishedJoint& published);

}  // namespace holdfast::app
