#pragma once

#include "app/machining/crib.hpp"

namespace holdfast::app {

/// The summary, the report and the CSV files of a crib. docs/crib.md describes them.
[[nodiscard]] Outcome crib_outcome(const std::vector<CribAssembly>& assemblies);

}  // namespace holdfast::app
