#pragma once

#include "app/command.hpp"
#include "app/with_fem/sweep_store.hpp"
#include "io/case/sweep_section.hpp"

namespace holdfast::app {

/// Adds the sweep's table, curves and maps to the report, and sweep.csv to the files.
void add_sweep_results(Outcome& outcome, const io::Sweep& sweep, const std::vector<SweepPoint>& points);

}  // namespace holdfast::app
