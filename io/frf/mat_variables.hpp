#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "rcsa/frf.hpp"

// MATLAB files of versions 4, 5 and 7.3, through matio.
namespace holdfast::io {

/// A matrix of numbers or a row of text. The fields of a structure are named "structure.field".
struct MatVariable {
  std::string name;
  std::size_t rows = 0;
  std::vector<rcsa::Complex> values;  ///< Column by column.
  bool is_complex = false;
  std::string text;
};

/// Throws InputError if the bytes are cut off or no MAT file. Variables of other kinds are passed over.
[[nodiscard]] std::vector<MatVariable> parse_mat_variables(std::string_view bytes);

/// A file of version 5. Each variable is one column or a text.
[[nodiscard]] std::string mat_bytes(const std::vector<MatVariable>& variables);

}  // namespace holdfast::io
