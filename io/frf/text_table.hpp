#pragma once

#include <string>
#include <vector>

#include "model/diagnostics.hpp"

namespace holdfast::io {

struct TextColumn {
  std::string label;  ///< From all header rows; empty if there are none.
  std::vector<double> values;
  std::vector<double> imaginary;  ///< Only in a column of complex numbers.
};

/// The block of numbers in delimited text, and the words around it.
struct TextTable {
  std::vector<std::string> titles;  ///< The lines above the header.
  std::vector<TextColumn> columns;  ///< Those of numbers; columns of text are passed over.
};

/// Finds the separator, the decimal mark, the header and the rows of decoded text. Throws InputError with the
/// line if a row is damaged or cut off, or a number is ambiguous.
[[nodiscard]] TextTable parse_text_table(std::string text, Diagnostics& diagnostics);

}  // namespace holdfast::io
