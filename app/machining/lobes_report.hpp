#pragma once

#include "app/machining/lobes.hpp"

namespace holdfast::app {

/// A limit's depth for a table: "4.093 mm", or "over 10 mm" if none was found.
[[nodiscard]] std::string limit_text(const machining::Limit& limit);

/// The headings and cells that describe a recommended cut.
[[nodiscard]] std::vector<std::string> cut_headings(bool with_feed);
[[nodiscard]] std::vector<std::string> cut_cells(const RecommendedCut& best, const machining::Cut& cut);

/// Adds the lobes to the summary and the files, and puts their sections first in the report.
void add_lobes(Outcome& outcome, const Lobes& lobes, const CaseDynamics& dynamics);

}  // namespace holdfast::app
