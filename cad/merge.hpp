#pragma once

#include "cad/sliced_model.hpp"
#include "cad/stack.hpp"

namespace holdfast::cad {

/// Keeps the slices at which a stack's section changes, and solves each for its shear coefficient and helix
/// factor. The stack's contours must be numbered with their parts.
[[nodiscard]] std::vector<SectionShape> merged_sections(const Stack& stack);

}  // namespace holdfast::cad
