#pragma once

#include <string>
#include <vector>

#include "io/json.hpp"

namespace holdfast::app {

/// One number of a summary, as tables and plots show it.
struct Figure {
  std::string label;
  std::string pointer;  ///< Into the summary: "/contact/mid_pressure".
  std::string unit;     ///< In which it is shown.

  /// As the summary has it; NaN if it has none.
  [[nodiscard]] double stored(const io::Json& summary) const;
  /// In `unit`.
  [[nodiscard]] double shown(const io::Json& summary) const;
  /// With its unit, or "-".
  [[nodiscard]] std::string text(const io::Json& summary) const;
};

/// The pressures and what a designer signs off.
[[nodiscard]] const std::vector<Figure>& strength_figures();

}  // namespace holdfast::app
