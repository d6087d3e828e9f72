#include "io/frf/uff_header.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "io/frf/text_dialect.hpp"
#include "model/limits.hpp"
#include "model/words.hpp"

namespace holdfast::io {
namespace {

/// Records 8 to 10: the abscissa, the ordinate's numerator and its denominator.
struct UffAxis {
  int type = 0;
  std::string label;
  std::string unit;
};

std::string uff_text(std::string_view field) {
  const std::string lower = lower_case(trimmed(field));
  const bool blank = lower == "none" || lower == "-" || lower == "eu" || lower == "unknown";
  return blank ? "" : std::string(trimmed(field));
}

int uff_integer(std::string_view field) {
  const double value = parse_real(trimmed(field), {}).value_or(0);
  return std::abs(value) < 2e9 ? static_cast<int>(value) : 0;
}

UffAxis read_uff_axis(std::string_view line) {
  constexpr std::size_t label_column = 25;
  constexpr std::size_t label_width = 21;
  std::vector<std::string_view> words;
  split_cells(line, ' ', words);
  if (words.size() < 4) return {};
  const auto numbers_end = static_cast<std::size_t>(words[3].data() + words[3].size() - line.data());
  const std::string_view rest = line.substr(numbers_end);
  std::size_t cut = std::min(label_width, rest.size());
  if (numbers_end != label_column) cut = words.size() > 5 ? words.back().data() - rest.data() : rest.size();
  // Writers count columns in bytes or in characters, so a label with accents may have moved the unit.
  while (cut < rest.size() && cut > 0 && rest[cut] != ' ' && rest[cut - 1] != ' ') --cut;
  return {uff_integer(words[0]), uff_text(rest.substr(0, cut)), uff_text(rest.substr(cut))};
}

/// The unit that a type code has in the file's system of units.
std::optional<Unit> coded_unit(int type, const UffUnits& units) {
  static const std::map<int, const char*> names = {{8, "m"}, {11, "m/s"}, {12, "m/s^2"}, {9, "N"}, {13, "N"}};
  const auto found = names.find(type);
  if (found == names.end()) return std::nullopt;
  return Unit{1 / (type == 9 || type == 13 ? units.force : units.length),
              parse_unit(found->second).exponents};
}

/// Compares a unit label with dataset 164.
void check_against_system(Record& record, const NamedUnit& unit, double system_scale,
                          Diagnostics& diagnostics) {
  if (std::abs(unit.unit.scale / system_scale - 1) < 1e-4) return;
  if (has_word(unit.text, {"g", "gn", "gs"})) {
    diagnostics.warn(fmt::format(
        "The values are taken to be in {}, as labelled, not in the units of dataset 164.", unit.text));
  } else {
    record.doubt =
        fmt::format("contradicts itself: its label says {}, and its dataset 164 sets other units", unit.text);
  }
}

void read_frf_unit(Record& record, const UffAxis& motion, const UffAxis& force,
                   const std::optional<UffUnits>& given_units, Diagnostics& diagnostics) {
  const UffUnits units = given_units.value_or(UffUnits{});
  const Unit force_unit{1 / units.force, parse_unit("N").exponents};
  const std::optional<Unit> coded_motion = coded_unit(motion.type, units);
  const std::optional<Quantity> coded = quantity_of(unit_ratio(coded_motion.value_or(Unit{}), force_unit));
  record.named_quantity = coded ? coded : find_quantity(motion.label);
  const bool by_force = force.type <= 1 || force.type == 9 || force.type == 13;
  if (!by_force || (motion.type > 1 && !coded)) {
    record.doubt =
        fmt::format("has the data types {} over {}, which are no motion per force", motion.type, force.type);
  }
  std::string text = motion.unit;
  std::optional<Unit> unit = parse_signal_unit(text);
  if (text.empty()) {
    if (const std::optional<NamedUnit> in_label = find_frf_unit(motion.label)) {
      text = in_label->text;
      unit = in_label->unit;
    } else if (coded) {
      unit = coded_motion;
    } else {
      return;
    }
  }
  if (!unit || !quantity_of(*unit)) {
    const std::optional<Unit> below = force.unit.empty() ? force_unit : parse_signal_unit(force.unit);
    unit = unit && below ? std::optional(unit_ratio(*unit, *below)) : std::nullopt;
    if (!force.unit.empty()) text = fmt::format("{}/{}", text.empty() ? "file unit" : text, force.unit);
  }
  const std::optional<Quantity> quantity = quantity_of(unit.value_or(Unit{}));
  if (!unit || !quantity) {
    record.doubt = fmt::format("has the unit \"{}\", which is no motion per force", text);
    return;
  }
  if (text.empty())
    text = unit->scale == 1 ? quantity_si_unit(*quantity)
                            : fmt::format("{:.6g} {}", unit->scale, quantity_si_unit(*quantity));
  record.unit = {text, *unit};
  if (given_units) check_against_system(record, *record.unit, units.force / units.length, diagnostics);
}

/// Record 6, whose names may hold blanks, so that only its columns divide it.
void read_function_line(Record& record, const std::string& line) {
  static const std::map<int, const char*> descriptions = {
      {1, "time record"},      {2, "auto spectrum"}, {3, "cross spectrum"},         {4, "FRF"},
      {5, "transmissibility"}, {6, "coherence"},     {9, "power spectral density"}, {12, "spectrum"},
      {26, "coherence"}};
  const std::string padded = fmt::format("{:<100}", line);
  const auto field = [&](std::size_t start, std::size_t width) {
    return std::string_view(padded).substr(start, width);
  };
  const std::string_view words = trimmed(line);
  const int type = uff_integer(words.substr(0, words.find_first_of(" \t")));
  record.description =
      descriptions.contains(type) ? descriptions.at(type) : fmt::format("function of type {}", type);
  record.kind = type == 4 ? RecordKind::frf : type == 1 ? RecordKind::time : RecordKind::other;
  if (record.description == "coherence") record.kind = RecordKind::coherence;
  const std::array nodes{uff_integer(field(41, 10)), uff_integer(field(66, 10))};
  const std::array directions{uff_integer(field(51, 4)), uff_integer(field(76, 4))};
  const auto point = [&](std::size_t side, std::size_t name_column) {
    const int axis = std::abs(directions.at(side));
    const std::string direction =
        axis < 1 || axis > 3 ? "" : fmt::format("{}{}", directions.at(side) < 0 ? '-' : '+', "XYZ"[axis - 1]);
    return nodes.at(side) != 0 ? std::to_string(nodes.at(side)) + direction
                               : uff_text(field(name_column, 10));
  };
  const std::array points{point(0, 31), point(1, 56)};
  record.points = points[1].empty() ? points[0] : points[0] + " / " + points[1];
  record.is_cross = nodes[0] != nodes[1] || std::abs(directions[0]) != std::abs(directions[1]);
  record.is_opposed = directions[0] != 0 && directions[0] == -directions[1];
}

}  // namespace

UffHeader read_uff_header(const std::array<std::string, 11>& lines, const std::optional<UffUnits>& units,
                          Diagnostics& diagnostics) {
  std::vector<double> form;
  if (!scan_uff_numbers(lines[6], form) || form.size() < 5 || !(form[1] >= 0) ||
      (form[0] != 2 && form[0] != 4 && form[0] != 5 && form[0] != 6) || (form[2] != 0 && form[2] != 1)) {
    throw InputError(
        fmt::format("has no valid data form in its seventh header line, \"{:.80}\"", trimmed(lines[6])));
  }
  if (form[1] > 4 * limits::frequency_lines)
    throw InputError(
        fmt::format("declares {} points, and the limit is {}", form[1], 4 * limits::frequency_lines));
  UffHeader header{.layout = {.points = static_cast<std::size_t>(form[1]),
                              .is_complex = form[0] >= 5,
                              .is_double = form[0] == 4 || form[0] == 6,
                              .is_even = form[2] == 1},
                   .start = form[3],
                   .step = form[4]};
  Record& record = header.record;
  record.name = uff_text(lines[0]);
  record.is_complex = header.layout.is_complex;
  read_function_line(record, lines[5]);
  const UffAxis abscissa = read_uff_axis(lines[7]);
  const UffAxis ordinate = read_uff_axis(lines[8]);
  if (record.kind == RecordKind::time) {
    header.abscissa_scale = find_unit(abscissa.unit, {"s"}).value_or(NamedUnit{}).unit.scale;
    record.unit = find_signal_unit(ordinate.unit);
    const std::optional<Unit> coded = coded_unit(ordinate.type, units.value_or(UffUnits{}));
    if (ordinate.unit.empty() && coded) record.unit = {"file units", *coded};
    return header;
  }
  header.abscissa_scale =
      hertz_per_unit(abscissa.unit.empty() && abscissa.type == 19 ? "rpm" : abscissa.unit);
  if (record.kind != RecordKind::frf) return header;
  if (abscissa.type == 17) throw InputError("contradicts itself: it is marked as an FRF, but runs over time");
  read_frf_unit(record, ordinate, read_uff_axis(lines[9]), units, diagnostics);
  return header;
}

}  // namespace holdfast::io
