#pragma once

#include "app/slicing/slice_result.hpp"
#include "io/report/report.hpp"

namespace holdfast::app {

/// The model cut along its axis, and its stiffness and mass along it.
[[nodiscard]] io::report::Section profile_pictures(const SliceResult& result);

/// Up to six cross-sections, chosen to show the largest parts, and coloured by material.
[[nodiscard]] io::report::Section section_pictures(const SliceResult& result);

}  // namespace holdfast::app
