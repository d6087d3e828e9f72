#pragma once

#include <string>

#include "app/machining/lobes.hpp"

// Lobes for programs to read. docs/lobes.md describes the keys and columns.
namespace holdfast::app {

/// Without the rounding error of the way through revolutions per second.
[[nodiscard]] double in_rpm(double speed);

[[nodiscard]] std::string instability_name(machining::Instability instability);
[[nodiscard]] std::string constraint_name(machining::Constraint constraint);

/// Adds `depth_limit`, `instability`, `stable_to_max_depth` and `chatter_frequency` to `entry`.
[[nodiscard]] io::Json with_limit(io::Json entry, const machining::Limit& limit);

[[nodiscard]] io::Json modes_summary(const machining::Modes& modes);
[[nodiscard]] io::Json cut_summary(const RecommendedCut& best, const machining::Cut& cut);

/// Objects as rows under `columns`, each a key and its heading. A key that no row has gets no column.
[[nodiscard]] std::string rows_csv(const io::Json& rows,
                                   std::vector<std::pair<std::string, std::string>> columns);

/// Rows made by with_limit.
[[nodiscard]] std::string limits_csv(const io::Json& rows);

/// Adds the summary's keys and the CSV files.
void add_lobes_data(Outcome& outcome, const Lobes& lobes, const CaseDynamics& dynamics);

}  // namespace holdfast::app
