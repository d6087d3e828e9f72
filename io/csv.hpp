#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace holdfast::io {

/// Builds comma-separated text, row by row.
class CsvWriter {
 public:
  explicit CsvWriter(const std::vector<std::string>& header);

  /// With the fewest digits that read back equal; a value that is not finite leaves the cell empty.
  CsvWriter& number(double value);
  CsvWriter& numbers(std::span<const double> values);
  /// Quoted where needed, and with a leading apostrophe if a spreadsheet would run it as a formula.
  CsvWriter& text(std::string_view value);
  void end_row();

  [[nodiscard]] std::string take() { return std::move(text_); }

 private:
  void start_cell();

  std::string text_;
  bool row_started_ = false;
};

}  // namespace holdfast::io
