#include "io/frf/mat.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "io/frf/column_role.hpp"
#include "io/frf/mat_variables.hpp"
#include "io/frf/table_records.hpp"
#include "model/words.hpp"

namespace holdfast::io {
namespace {

/// A matrix as columns along its longer side.
std::vector<TextColumn> mat_columns(const MatVariable& variable) {
  const std::size_t width = variable.values.size() / variable.rows;
  const bool upright = variable.rows >= width;
  std::vector<TextColumn> columns(upright ? width : variable.rows);
  for (std::size_t index = 0; index < variable.values.size(); ++index) {
    TextColumn& column = columns[upright ? index / variable.rows : index % variable.rows];
    column.values.push_back(variable.values[index].real());
    if (variable.is_complex) column.imaginary.push_back(variable.values[index].imag());
  }
  for (std::size_t index = 0; index < columns.size(); ++index) {
    TextColumn& column = columns[index];
    if (columns.size() == 1) column.label = variable.name;
    if (columns.size() == 1 || !variable.is_complex) continue;
    // In [f, H], the frequencies have become complex too.
    const bool is_axis = index == 0 && std::all_of(column.imaginary.begin(), column.imaginary.end(),
                                                   [](double part) { return part == 0; });
    column.label = is_axis ? "frequency" : fmt::format("{}({})", variable.name, index + 1);
    if (is_axis) column.imaginary.clear();
  }
  return columns;
}

std::string field_name(const std::string& name) { return lower_case(name.substr(name.rfind('.') + 1)); }

std::optional<double> mat_scalar(const std::vector<MatVariable>& variables,
                                 std::initializer_list<std::string_view> names) {
  for (const MatVariable& variable : variables) {
    const std::string name = replace_all(field_name(variable.name), "_", "");
    if (variable.values.size() == 1 && std::find(names.begin(), names.end(), name) != names.end())
      return variable.values.front().real();
  }
  return std::nullopt;
}

std::vector<double> even_axis(std::size_t count, double start, double step) {
  std::vector<double> axis(count);
  for (std::size_t index = 0; index < count; ++index) axis[index] = start + step * static_cast<double>(index);
  return axis;
}

Record mat_record(const TextColumn& column, const std::vector<TextColumn>& columns,
                  const std::vector<MatVariable>& variables, const std::vector<std::string>& texts) {
  Record record{.name = column.label};
  if (has_word(column.label, {"spec*", "psd", "csd", "fft"}))
    record = {RecordKind::other, column.label, "spectrum"};
  for (std::size_t row = 0; row < column.values.size(); ++row)
    record.values.emplace_back(column.values[row], column.imaginary[row]);
  for (const TextColumn& other : columns) {
    if (!other.imaginary.empty() || other.values.size() != column.values.size()) continue;
    const std::string name = field_name(other.label);
    const ColumnRole role = name == "w" ? ColumnRole::frequency : role_by_label(name);
    if (role == ColumnRole::coherence && record.coherence.empty()) record.coherence = other.values;
    if (role != ColumnRole::frequency || (!record.abscissa.empty() && hertz_per_unit(name) != 1)) continue;
    record.abscissa = other.values;
    const double hertz = hertz_per_unit(name);
    for (double& frequency : record.abscissa) frequency *= hertz;
  }
  const std::optional<double> step = mat_scalar(variables, {"df", "deltaf", "fstep"});
  if (record.abscissa.empty() && step)
    record.abscissa =
        even_axis(record.values.size(), mat_scalar(variables, {"fstart", "fmin"}).value_or(0), *step);
  read_unit_labels(record, {column.label});
  if (!record.unit) read_unit_labels(record, texts);
  return record;
}

}  // namespace

std::vector<Record> parse_mat(std::string_view bytes, const std::string& columns, Diagnostics& diagnostics) {
  const std::vector<MatVariable> variables = parse_mat_variables(bytes);
  TextTable table;
  for (const MatVariable& variable : variables) {
    if (!variable.text.empty()) table.titles.push_back(variable.text);
    if (variable.values.size() < 2) continue;
    for (TextColumn& column : mat_columns(variable)) table.columns.push_back(std::move(column));
  }
  std::vector<Record> records;
  std::size_t longest = 0;
  for (const TextColumn& column : table.columns) {
    longest = std::max(longest, column.values.size());
    if (!column.imaginary.empty())
      records.push_back(mat_record(column, table.columns, variables, table.titles));
  }
  if (!records.empty()) return records;
  std::erase_if(table.columns, [&](const TextColumn& column) { return column.values.size() != longest; });
  if (table.columns.size() < 2)
    throw InputError("holds no FRF: it has no complex vector, and no table of real ones");
  const auto is_axis = [](const TextColumn& column) {
    return role_by_label(column.label) == ColumnRole::time ||
           role_by_label(column.label) == ColumnRole::frequency;
  };
  const std::optional<double> rate = mat_scalar(variables, {"fs", "samplerate"});
  if (rate && std::none_of(table.columns.begin(), table.columns.end(), is_axis))
    table.columns.insert(table.columns.begin(), {"time", even_axis(longest, 0, 1 / *rate)});
  return table_records(std::move(table), columns, diagnostics);
}

}  // namespace holdfast::io
