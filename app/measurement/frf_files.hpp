#pragma once

#include "app/command.hpp"
#include "io/frf/frf_file.hpp"

namespace holdfast::app {

/// `frf info`: what a measurement file holds.
[[nodiscard]] Command frf_info_command();

/// `frf convert`: one FRF as a receptance in another format.
[[nodiscard]] Command frf_convert_command();

/// The FRF's plots, and its coherence if it has one.
[[nodiscard]] std::vector<io::report::Plot> measured_plots(const io::MeasuredFrf& measured);

}  // namespace holdfast::app
