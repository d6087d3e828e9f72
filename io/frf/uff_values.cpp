#include "io/frf/uff_values.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstdint>
#include <string>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "io/frf/text_number.hpp"
#include "model/words.hpp"

namespace holdfast::io {
namespace {

/// Fortran drops the E from an exponent of three digits: 1.5-105.
bool is_bare_exponent(std::string_view mantissa, std::string_view rest) {
  return rest.find_first_of("+-") == 0 &&
         std::min(rest.find_first_not_of("0123456789", 1), rest.size()) == 4 &&
         rest.find_first_of(".eE") != 4 && mantissa.find_first_of("eE") == std::string::npos;
}

/// For numbers that fill their fields and have no sign between them.
bool scan_uff_columns(std::string_view line, const UffLayout& layout, std::size_t abscissa_width,
                      std::vector<double>& numbers) {
  const std::size_t before = numbers.size();
  while (!trimmed(line).empty()) {
    const bool at_abscissa = !layout.is_even && numbers.size() % layout.per_point() == 0;
    const std::size_t width = std::min(at_abscissa        ? abscissa_width
                                       : layout.is_double ? 20
                                                          : 13,
                                       line.size());
    const std::size_t count = numbers.size();
    if (!scan_uff_numbers(line.substr(0, width), numbers) || numbers.size() != count + 1) {
      numbers.resize(before);
      return false;
    }
    line.remove_prefix(width);
  }
  return true;
}

double binary_number(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t index = 0; index < bytes.size(); ++index)
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? index : bytes.size() - 1 - index]);
  return bytes.size() == 8 ? std::bit_cast<double>(bits)
                           : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
}

}  // namespace

bool is_uff_delimiter(std::string_view line) { return trimmed(line) == "-1" && line.find('-') <= 4; }

bool scan_uff_numbers(std::string_view line, std::vector<double>& numbers) {
  std::string respelt;
  if (std::any_of(line.begin(), line.end(),
                  [](char letter) { return letter == 'D' || letter == 'd' || letter == ','; })) {
    respelt = replace_all(lower_case(line), "d", "e");
    std::replace(respelt.begin(), respelt.end(), ',', line.find('.') == std::string::npos ? '.' : ' ');
    line = respelt;
  }
  const std::size_t before = numbers.size();
  while (!(line = trimmed(line)).empty()) {
    if (line.front() == '+') line.remove_prefix(1);
    double value = 0;
    const auto parsed = std::from_chars(line.data(), line.data() + line.size(), value);
    const std::string_view mantissa = line.substr(0, parsed.ptr - line.data());
    line.remove_prefix(mantissa.size());
    if (parsed.ec != std::errc() || (!line.empty() && line.find_first_of(" \t+-") != 0)) {
      numbers.resize(before);
      return false;
    }
    if (!line.empty() && line.front() != ' ' && is_bare_exponent(mantissa, line)) {
      value = parse_real(fmt::format("{}e{}", mantissa, line.substr(0, 4)), {}).value_or(0);
      line.remove_prefix(4);
    }
    numbers.push_back(value);
  }
  return true;
}

std::vector<double> read_uff_text_values(std::string_view& rest, const UffLayout& layout) {
  const std::size_t wanted = layout.points * layout.per_point();
  std::vector<double> numbers;
  numbers.reserve(std::min(wanted + 6, rest.size() / 2));
  const bool ends_within_line = !rest.ends_with('\n');
  bool closed = false;
  while (!rest.empty() && !closed) {
    const std::string_view line = take_line(rest);
    closed = is_uff_delimiter(line);
    if (closed || (rest.empty() && ends_within_line)) break;
    if (!scan_uff_numbers(line, numbers) && !scan_uff_columns(line, layout, 13, numbers) &&
        !scan_uff_columns(line, layout, 20, numbers)) {
      throw InputError(
          fmt::format("is damaged after {} of its {} points: \"{:.80}\" is not a line of numbers",
                      numbers.size() / layout.per_point(), layout.points, trimmed(line)));
    }
  }
  const auto is_zero = [](double number) { return number == 0; };
  constexpr std::size_t most_padding = 5;
  if (numbers.size() < wanted || numbers.size() > wanted + most_padding ||
      !std::all_of(numbers.begin() + static_cast<std::ptrdiff_t>(wanted), numbers.end(), is_zero)) {
    throw InputError(fmt::format(
        "{}: it declares {} points and holds {}",
        numbers.size() < wanted ? "is cut off" : "contradicts itself", layout.points,
        (numbers.size() + (numbers.size() > wanted ? layout.per_point() - 1 : 0)) / layout.per_point()));
  }
  numbers.resize(wanted);
  return numbers;
}

std::vector<double> read_uff_binary_values(std::string_view payload, const UffLayout& layout,
                                           bool big_endian) {
  const std::size_t part_bytes = layout.is_double ? 8 : 4;
  const std::size_t ordinate_bytes = part_bytes * (layout.is_complex ? 2 : 1);
  // Writers disagree on the size of an abscissa beside doubles; the byte count tells.
  const std::size_t abscissa_bytes = layout.is_even                                           ? 0
                                     : payload.size() == layout.points * (ordinate_bytes + 8) ? 8
                                                                                              : 4;
  const std::size_t point_bytes = abscissa_bytes + ordinate_bytes;
  if (payload.size() < layout.points * point_bytes ||
      payload.find_first_not_of('\0', layout.points * point_bytes) != std::string::npos) {
    throw InputError(fmt::format("contradicts itself: it declares {} points, and {} bytes, which hold {}",
                                 layout.points, payload.size(), payload.size() / point_bytes));
  }
  std::vector<double> numbers(layout.points * layout.per_point());
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    const std::size_t size = !layout.is_even && index % layout.per_point() == 0 ? abscissa_bytes : part_bytes;
    numbers[index] = binary_number(payload.substr(0, size), big_endian);
    payload.remove_prefix(size);
  }
  return numbers;
}

}  // namespace holdfast::io
