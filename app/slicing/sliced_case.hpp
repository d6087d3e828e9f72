#pragma once

#include "app/slicing/slice_result.hpp"

namespace holdfast::app {

inline constexpr const char* sections_file_name = "sections.json";

/// A case that `run` takes as it is. What the model does not tell is filled in and marked as assumed.
[[nodiscard]] std::string sliced_case(const SliceResult& result, const std::string& title,
                                      Diagnostics& diagnostics);

}  // namespace holdfast::app
