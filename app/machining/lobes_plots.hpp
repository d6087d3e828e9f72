#pragma once

#include "app/machining/lobes.hpp"

namespace holdfast::app {

/// The depth limit over speed, in mm over rpm.
[[nodiscard]] io::report::Series limit_series(const Lobes& lobes, std::string label);

/// An empty plot for such series, over the speeds of `lobes`.
[[nodiscard]] io::report::Plot depth_over_speed(const Lobes& lobes, std::string title);

/// The lobes with their band, the power limit, the best speeds and the user's test cuts.
[[nodiscard]] io::report::Plot lobes_plot(const Lobes& lobes, const CaseDynamics& dynamics);

/// Chatter frequency and, with a feed, surface location error.
[[nodiscard]] std::vector<io::report::Plot> by_speed_plots(const Lobes& lobes);

/// Axial against radial depth, which must have been requested.
[[nodiscard]] io::report::Plot radial_plot(const Lobes& lobes);

}  // namespace holdfast::app
