#pragma once

#include <optional>
#include <string_view>

#include "rcsa/frf.hpp"

// Numbers as programs and spreadsheets of any country write them.
namespace holdfast::io {

/// The decimal marks that a file is seen to use. They decide what "1,234" and "1.234" mean.
struct DecimalMarks {
  bool point = false;
  bool comma = false;

  /// Takes note of a number that can be read in only one way.
  void learn(std::string_view number);
};

/// Takes digit groups, a decimal comma, D exponents and typographic signs. Nothing if it is no number, or if
/// `marks` leave its comma open.
[[nodiscard]] std::optional<double> parse_real(std::string_view text, const DecimalMarks& marks);

/// "1.5-2e-3j" or "(1.5 + 2i)". Nothing for a real number.
[[nodiscard]] std::optional<rcsa::Complex> parse_complex(std::string_view text, const DecimalMarks& marks);

/// Removes the first line from `text`, and returns it without its line end.
std::string_view take_line(std::string_view& text);

}  // namespace holdfast::io
