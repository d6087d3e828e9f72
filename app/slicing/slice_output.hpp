#pragma once

#include "app/command.hpp"
#include "app/slicing/slice_result.hpp"

namespace holdfast::app {

/// The summary, the report and the files of `slice`.
[[nodiscard]] Outcome slice_outcome(const SliceResult& result, const std::string& title,
                                    Diagnostics& diagnostics);

}  // namespace holdfast::app
