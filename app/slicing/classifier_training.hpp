#pragma once

#include "app/command.hpp"
#include "app/slicing/cad_file.hpp"

namespace holdfast::app {

/// Trains on CAD files whose solids are named with their labels, and on the first `generated` synthetic
/// tools.
[[nodiscard]] Outcome train_classifier(const std::vector<std::string>& files, std::size_t generated,
                                       const CadOptions& options, Diagnostics& diagnostics);

}  // namespace holdfast::app
