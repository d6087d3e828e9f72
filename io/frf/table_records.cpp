#include "io/frf/table_records.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "io/frf/column_role.hpp"
#include "io/frf/text_dialect.hpp"
#include "model/geometry.hpp"
#include "model/words.hpp"

namespace holdfast::io {
namespace {

using Role = ColumnRole;
using Roles = std::vector<Role>;

constexpr const char* columns_remedy =
    "name the columns with --columns (in a case, `columns`), as in frequency,real,imag or "
    "frequency,magnitude,phase_deg";

Interval value_range(const TextColumn& column) {
  const auto [lowest, highest] = std::minmax_element(column.values.begin(), column.values.end());
  return {*lowest, *highest};
}

Roles given_roles(TextTable& table, const std::string& columns) {
  static const std::map<std::string, Role> known = {{"frequency", Role::frequency},
                                                    {"time", Role::time},
                                                    {"real", Role::real},
                                                    {"imag", Role::imaginary},
                                                    {"magnitude", Role::magnitude},
                                                    {"magnitude_db", Role::magnitude},
                                                    {"phase_deg", Role::phase},
                                                    {"phase_rad", Role::phase},
                                                    {"coherence", Role::coherence},
                                                    {"complex", Role::complex},
                                                    {"force", Role::signal},
                                                    {"response", Role::signal},
                                                    {"skip", Role::skip}};
  std::vector<std::string_view> names;
  split_cells(columns, ',', names);
  if (names.size() != table.columns.size()) {
    throw InputError(
        fmt::format("has {} columns of numbers, but {} are named", table.columns.size(), names.size()));
  }
  Roles roles;
  for (const std::string_view name : names) {
    const auto found = known.find(lower_case(name));
    if (found == known.end()) {
      std::string list;
      for (const auto& [word, role] : known) list += (list.empty() ? "" : ", ") + word;
      throw InputError(fmt::format("\"{}\" is no name for a column; they are {}", name, list));
    }
    std::string& label = table.columns[roles.size()].label;
    label = found->second == Role::phase ? found->first : fmt::format("{} {}", found->first, label);
    roles.push_back(found->second);
  }
  return roles;
}

/// Without names, the usual order is taken only where the numbers agree with it.
Roles roles_by_position(const std::vector<TextColumn>& columns) {
  const std::size_t count = columns.size();
  if (!columns.back().imaginary.empty() && count <= 2)
    return count == 1 ? Roles{Role::complex} : Roles{Role::frequency, Role::complex};
  const std::vector<double>& first = columns.front().values;
  const auto ascends = [](const TextColumn& column) {
    return std::is_sorted(column.values.begin(), column.values.end());
  };
  const auto outreaches = [&](const TextColumn& column) {
    return ascends(column) && value_range(column).length() > value_range(columns.front()).length();
  };
  if (!ascends(columns.front()) && std::any_of(columns.begin(), columns.end(), outreaches))
    throw InputError(
        fmt::format("has no header, and its first column is not the one that ascends; {}", columns_remedy));
  constexpr double longest_sample_time = 1.1e-3;
  if (first.size() > 16 &&
      std::abs(first.back() - first.front()) < longest_sample_time * static_cast<double>(first.size())) {
    Roles roles(count, Role::signal);
    roles.front() = Role::time;
    return roles;
  }
  const bool with_coherence =
      count == 4 && value_range(columns[3]).from >= 0 && value_range(columns[3]).to <= 1.001;
  if (count != 3 && !with_coherence) {
    throw InputError(
        fmt::format("has {} columns of numbers and does not say what they are; an FRF needs a frequency "
                    "and two parts: {}",
                    count, columns_remedy));
  }
  const Interval second = value_range(columns[1]);
  const Interval third = value_range(columns[2]);
  const bool like_angles = third.length() > 1.5 && third.from >= -360 && third.to <= 360;
  if (like_angles && (second.from >= 0 || second.to < 0))
    throw InputError(
        fmt::format("its columns look like magnitude and phase, but it does not say so; {}", columns_remedy));
  Roles roles{Role::frequency, Role::real, Role::imaginary, Role::coherence};
  roles.resize(count);
  return roles;
}

Roles header_roles(const std::vector<TextColumn>& columns) {
  Roles roles;
  for (const TextColumn& column : columns)
    roles.push_back(column.imaginary.empty() ? role_by_label(column.label) : Role::complex);
  const auto has = [&](Role role) { return std::find(roles.begin(), roles.end(), role) != roles.end(); };
  const bool has_parts = has(Role::real) || has(Role::imaginary) || has(Role::phase) || has(Role::complex);
  if (has(Role::time) && !has(Role::frequency) && !has_parts) {
    for (Role& role : roles) role = role == Role::time || role == Role::skip ? role : Role::signal;
    return roles;
  }
  if (!has_parts && !has(Role::magnitude)) return roles_by_position(columns);
  if (!has(Role::frequency) && roles.front() == Role::unknown) roles.front() = Role::frequency;
  const auto phase = std::find(roles.begin() + 1, roles.end(), Role::phase);
  if (phase != roles.end() && !has(Role::magnitude) && phase[-1] == Role::unknown)
    phase[-1] = Role::magnitude;
  return roles;
}

double radians_per_unit(const TextColumn& phase, Diagnostics& diagnostics) {
  constexpr double degree = std::numbers::pi / 180;
  if (has_word(phase.label, {"deg*", "grad"}) || phase.label.find("°") != std::string::npos) return degree;
  if (has_word(phase.label, {"rad*"})) return 1;
  // Angles in radians wrap or, unwrapped, never jump; degrees pass 90 at the first resonance.
  const Interval range = value_range(phase);
  if (std::max(-range.from, range.to) < 60) {
    throw InputError(
        fmt::format("does not say whether its phase is in degrees or radians; {}", columns_remedy));
  }
  diagnostics.warn("The phase has no unit, and by its size is taken to be in degrees.");
  return degree;
}

Record polar_record(const TextColumn& magnitude, const TextColumn& phase, Diagnostics& diagnostics) {
  const double radians = radians_per_unit(phase, diagnostics);
  const bool decibels = has_word(magnitude.label, {"db"});
  if (!decibels && value_range(magnitude).from < 0)
    throw InputError(
        "has a negative magnitude; if it is in decibels, name that column magnitude_db with --columns");
  Record record{.name = magnitude.label};
  for (std::size_t row = 0; row < phase.values.size(); ++row) {
    const double size = decibels ? std::pow(10.0, magnitude.values[row] / 20) : magnitude.values[row];
    record.values.emplace_back(size * std::cos(radians * phase.values[row]),
                               size * std::sin(radians * phase.values[row]));
  }
  read_unit_labels(record, {magnitude.label});
  return record;
}

Record cartesian_record(const std::vector<double>& real, const std::vector<double>& imaginary,
                        const std::vector<std::string>& labels) {
  Record record{.name = labels.front()};
  record.values.reserve(real.size());
  for (std::size_t row = 0; row < real.size(); ++row) record.values.emplace_back(real[row], imaginary[row]);
  read_unit_labels(record, labels);
  return record;
}

using ColumnsByRole = std::map<Role, std::vector<const TextColumn*>>;

std::vector<Record> time_records(ColumnsByRole& columns) {
  const TextColumn& time = *columns[Role::time].front();
  const double seconds = find_unit(time.label, {"s"}).value_or(NamedUnit{}).unit.scale;
  std::vector<Record> records;
  for (const TextColumn* signal : columns[Role::signal]) {
    records.push_back({.kind = RecordKind::time,
                       .name = signal->label,
                       .description = "time record",
                       .abscissa = time.values,
                       .values = {signal->values.begin(), signal->values.end()},
                       .is_complex = false,
                       .unit = find_signal_unit(signal->label)});
    for (double& instant : records.back().abscissa) instant *= seconds;
  }
  return records;
}

std::vector<Record> frf_records(ColumnsByRole& columns, Diagnostics& diagnostics) {
  std::vector<Record> records;
  for (const TextColumn* column : columns[Role::complex]) {
    if (column->imaginary.empty()) throw InputError("has real numbers in the column that is named complex");
    records.push_back(cartesian_record(column->values, column->imaginary, {column->label}));
  }
  const auto pairs = [&](Role first, Role second) {
    return columns[first].size() == columns[second].size() ? columns[first].size() : 0;
  };
  for (std::size_t pair = 0; pair < pairs(Role::real, Role::imaginary); ++pair) {
    const TextColumn& real = *columns[Role::real][pair];
    const TextColumn& imaginary = *columns[Role::imaginary][pair];
    records.push_back(cartesian_record(real.values, imaginary.values, {real.label, imaginary.label}));
  }
  const std::size_t polar_pairs = records.empty() ? pairs(Role::magnitude, Role::phase) : 0;
  for (std::size_t pair = 0; pair < polar_pairs; ++pair)
    records.push_back(
        polar_record(*columns[Role::magnitude][pair], *columns[Role::phase][pair], diagnostics));
  if (records.empty()) {
    throw InputError(
        fmt::format("holds no FRF: that needs a real and an imaginary part, or a magnitude and a phase. "
                    "If it has them, {}",
                    columns_remedy));
  }
  const std::vector<const TextColumn*>& axes = columns[Role::frequency];
  for (std::size_t index = 0; index < records.size(); ++index) {
    if (columns[Role::coherence].size() == records.size())
      records[index].coherence = columns[Role::coherence][index]->values;
    if (axes.empty()) continue;
    const TextColumn& axis = *axes[axes.size() == records.size() ? index : 0];
    const double hertz = hertz_per_unit(axis.label);
    records[index].abscissa = axis.values;
    for (double& frequency : records[index].abscissa) frequency *= hertz;
  }
  return records;
}

/// Whether a label has a factor such as 1e-6 or 10^6, or a decibel reference other than 1.
bool has_scale_factor(const std::string& label) {
  const std::string text = lower_case(label);
  for (const char* factor :
       {"1e-", "1e+", "1e3", "1e6", "1e9", "0e-", "10^", "10⁻", "10-", "10**", "1000", "0.0", "×"}) {
    if (text.find(factor) != std::string::npos) return true;
  }
  const std::size_t digit = text.find_first_of("23456789", text.find("db"));
  return has_word(text, {"db"}) && digit != std::string::npos && text[digit - 1] == ' ';
}

}  // namespace

void read_unit_labels(Record& record, const std::vector<std::string>& labels) {
  for (const std::string& label : labels) {
    if (!record.named_quantity) record.named_quantity = find_quantity(label);
    const std::optional<NamedUnit> unit = find_frf_unit(label);
    if (!unit) {
      if (const auto inverse = find_unit(label, {"N/m", "N s/m"}))
        record.doubt =
            fmt::format("is in {}, a force per motion, where an FRF is a motion per force", inverse->text);
      continue;
    }
    if (record.unit &&
        (record.unit->unit.exponents != unit->unit.exponents || record.unit->unit.scale != unit->unit.scale))
      record.doubt = fmt::format("contradicts itself: it gives both {} and {} as the unit", record.unit->text,
                                 unit->text);
    if (has_scale_factor(label))
      record.doubt = fmt::format("has a factor in \"{}\", which can be read two ways", label);
    record.unit = unit;
  }
}

std::vector<Record> table_records(TextTable table, const std::string& columns, Diagnostics& diagnostics) {
  const Roles roles = columns.empty() ? header_roles(table.columns) : given_roles(table, columns);
  ColumnsByRole by_role;
  for (std::size_t index = 0; index < roles.size(); ++index)
    by_role[roles[index]].push_back(&table.columns[index]);
  if (!by_role[Role::time].empty() && !by_role[Role::signal].empty()) return time_records(by_role);
  std::vector<Record> records = frf_records(by_role, diagnostics);
  Record titled;
  read_unit_labels(titled, table.titles);
  for (Record& record : records) {
    if (record.unit || !record.doubt.empty()) continue;
    record.unit = titled.unit;
    record.doubt = titled.doubt;
    if (!record.named_quantity) record.named_quantity = titled.named_quantity;
  }
  return records;
}

}  // namespace holdfast::io
