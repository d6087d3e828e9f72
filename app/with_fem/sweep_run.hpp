#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "app/with_fem/sweep_store.hpp"
#include "io/case/sweep_section.hpp"
#include "model/diagnostics.hpp"

namespace holdfast::app {

/// Solves the points that `output` does not hold yet, on all cores and MPI ranks. A point that fails is
/// recorded and the rest go on. Returns all points on the first rank, and nothing on the others.
[[nodiscard]] std::optional<std::vector<SweepPoint>> run_points(const io::Sweep& sweep,
                                                                const std::filesystem::path& output,
                                                                Diagnostics& diagnostics);

}  // namespace holdfast::app
