#pragma once

#include <string_view>
#include <vector>

// The numbers of a dataset 58, as one flat list: per point the abscissa if it is uneven, then one or two
// parts.
namespace holdfast::io {

struct UffLayout {
  std::size_t points = 0;
  bool is_complex = false;
  bool is_double = false;
  bool is_even = true;

  [[nodiscard]] std::size_t per_point() const { return (is_even ? 0 : 1) + (is_complex ? 2 : 1); }
};

/// Whether a line holds -1 in its first six columns and nothing else.
[[nodiscard]] bool is_uff_delimiter(std::string_view line);

/// Appends the numbers of a line, which may touch at a sign and have D exponents. False if it holds more.
[[nodiscard]] bool scan_uff_numbers(std::string_view line, std::vector<double>& numbers);

/// Consumes `rest` up to and including the closing delimiter. Throws InputError with both counts unless there
/// are exactly the declared points, apart from padding with zeros.
[[nodiscard]] std::vector<double> read_uff_text_values(std::string_view& rest, const UffLayout& layout);

/// `payload` has as many bytes as the dataset's first line declares.
[[nodiscard]] std::vector<double> read_uff_binary_values(std::string_view payload, const UffLayout& layout,
                                                         bool big_endian);

}  // namespace holdfast::io
