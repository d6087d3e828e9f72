#include "io/csv.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "model/words.hpp"

namespace holdfast::io {

CsvWriter::CsvWriter(const std::vector<std::string>& header) {
  for (const std::string& name : header) text(name);
  end_row();
}

CsvWriter& CsvWriter::number(double value) {
  start_cell();
  std::array<char, 32> digits{};
  // Adding zero turns -0 into 0.
  if (std::isfinite(value))
    text_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value + 0.0).ptr);
  return *this;
}

CsvWriter& CsvWriter::numbers(std::span<const double> values) {
  for (const double value : values) number(value);
  return *this;
}

CsvWriter& CsvWriter::text(std::string_view value) {
  start_cell();
  std::string cell(value);
  if (trimmed(value).find_first_of("=+-@") == 0) cell.insert(0, "'");
  if (cell.find_first_of(",;\t\"\r\n") != std::string::npos)
    cell = '"' + replace_all(cell, "\"", "\"\"") + '"';
  text_ += cell;
  return *this;
}

void CsvWriter::end_row() {
  text_ += '\n';
  row_started_ = false;
}

void CsvWriter::start_cell() {
  if (row_started_) text_ += ',';
  row_started_ = true;
}

}  // namespace holdfast::io
