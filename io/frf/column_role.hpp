#pragma once

#include <string_view>

namespace holdfast::io {

/// What a column of text, or a variable of a MAT file, holds.
enum class ColumnRole {
  unknown,
  skip,
  frequency,
  time,
  real,
  imaginary,
  magnitude,
  phase,
  coherence,
  complex,
  signal
};

/// By the words of its label, not counting units.
[[nodiscard]] ColumnRole role_by_name(std::string_view label);

/// By its words or, failing those, its unit.
[[nodiscard]] ColumnRole role_by_label(std::string_view label);

}  // namespace holdfast::io
