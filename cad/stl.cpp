#include "cad/stl.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

#include <boost/endian/conversion.hpp>
#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "model/words.hpp"

namespace holdfast::cad {
namespace {

constexpr std::size_t header_bytes = 84;
constexpr std::size_t record_bytes = 50;
constexpr double largest_coordinate = 1e12;

std::uint32_t word_at(std::string_view bytes, std::size_t offset) {
  return boost::endian::load_little_u32(reinterpret_cast<const unsigned char*>(bytes.data()) + offset);
}

void check_facet_count(std::size_t count) {
  if (count > most_facets) {
    throw InputError(
        fmt::format("has more than the limit of {} triangles; export it more coarsely", most_facets));
  }
}

Surface parse_binary(std::string_view bytes, Diagnostics& diagnostics) {
  if (bytes.size() < header_bytes) {
    throw InputError(fmt::format("is cut off: it has {} bytes, and the header of a binary STL file has {}",
                                 bytes.size(), header_bytes));
  }
  const std::size_t declared = word_at(bytes, header_bytes - 4);
  const std::size_t held = (bytes.size() - header_bytes) / record_bytes;
  if (held < declared) {
    throw InputError(
        fmt::format("is cut off at byte {}, or is no STL file: it declares {} triangles and holds {}",
                    bytes.size(), declared, held));
  }
  // Programs that write as they go may never come back to fill in the count.
  const std::size_t count = (bytes.size() - header_bytes) % record_bytes == 0 ? held : declared;
  check_facet_count(count);
  if (bytes.size() != header_bytes + declared * record_bytes) {
    diagnostics.warn(
        fmt::format("the STL file is longer than its {} declared triangles; {} were read", declared, count));
  }
  Surface surface(1);
  surface[0].facets.resize(count);
  for (std::size_t index = 0; index < count; ++index) {
    for (std::size_t number = 0; number < 9; ++number) {
      const auto value =
          std::bit_cast<float>(word_at(bytes, header_bytes + index * record_bytes + 12 + 4 * number));
      if (!(std::abs(value) < largest_coordinate))
        throw InputError(fmt::format("triangle {} has the coordinate {}", index + 1, value));
      surface[0].facets[index][number / 3][number % 3] = value;
    }
  }
  return surface;
}

class TextReader {
 public:
  explicit TextReader(std::string_view text) : text_(text) {}

  Surface read() {
    Surface surface;
    while (!next().empty()) {
      if (!is("solid")) fail(surface.empty() ? "\"solid\", with which a text STL file starts," : "\"solid\"");
      surface.push_back({.name = std::string(trimmed(rest_of_line()))});
      for (next(); !is("endsolid") && !is("end"); next()) {
        if (is("color")) {
          rest_of_line();
          continue;
        }
        surface.back().facets.push_back(facet());
        check_facet_count(++count_);
      }
      rest_of_line();
      if (surface.back().facets.empty()) surface.pop_back();
    }
    return surface;
  }

 private:
  static bool blank(char letter) { return static_cast<unsigned char>(letter) <= ' '; }

  std::string_view next() {
    while (position_ < text_.size() && blank(text_[position_])) ++position_;
    const std::size_t start = position_;
    while (position_ < text_.size() && !blank(text_[position_])) ++position_;
    return word_ = text_.substr(start, position_ - start);
  }

  std::string_view rest_of_line() {
    const std::size_t start = position_;
    position_ = std::min(text_.find_first_of("\r\n", start), text_.size());
    return text_.substr(start, position_ - start);
  }

  [[nodiscard]] bool is(std::string_view keyword) const {
    return word_ == keyword || (word_.size() == keyword.size() && lower_case(word_) == keyword);
  }

  void expect(std::string_view keyword) {
    next();
    // Some programs write "end loop" and "end facet".
    if (keyword.starts_with("end") && is("end")) {
      keyword.remove_prefix(3);
      next();
    }
    if (!is(keyword)) fail(fmt::format("\"{}\"", keyword));
  }

  double number() {
    next();
    double value = 0;
    const auto parses = [&](std::string_view digits) {
      if (digits.starts_with('+')) digits.remove_prefix(1);
      const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
      return error == std::errc() && end == digits.data() + digits.size() &&
             std::abs(value) < largest_coordinate;
    };
    // Blanks part the numbers, so a comma can only be a decimal one. Fortran writes D for E.
    if (parses(word_) || parses(replace_all(replace_all(lower_case(word_), ",", "."), "d", "e")))
      return value;
    fail("a finite number");
  }

  Facet facet() {
    if (!is("facet")) fail(R"("facet" or "endsolid")");
    // The normal is not used, and that of a sliver is often "nan".
    for (int skipped = 0; !is("outer"); ++skipped) {
      if (next().empty() || skipped > 4) fail("\"outer loop\"");
    }
    expect("loop");
    Facet result{};
    for (Vertex& corner : result) {
      expect("vertex");
      for (double& coordinate : corner) coordinate = number();
    }
    expect("endloop");
    expect("endfacet");
    return result;
  }

  [[noreturn]] void fail(const std::string& expected) const {
    const std::string_view before = text_.substr(0, position_);
    const auto line = 1 + std::max(std::ranges::count(before, '\n'), std::ranges::count(before, '\r'));
    if (position_ == text_.size() && count_ > 0) {
      throw InputError(
          fmt::format("is cut off at line {}, after {} triangles: {} should follow", line, count_, expected));
    }
    throw InputError(
        fmt::format("line {}: expected {} but found \"{}\"", line, expected, word_.substr(0, 40)));
  }

  std::string_view text_;
  std::string_view word_;
  std::size_t position_ = 0;
  std::size_t count_ = 0;
};

/// A binary file may start with "solid" too, but its count and its numbers hold control bytes.
bool is_text(std::string_view bytes) {
  if (bytes.size() >= header_bytes &&
      bytes.size() == header_bytes + record_bytes * word_at(bytes, header_bytes - 4))
    return false;
  return std::ranges::none_of(bytes.substr(0, 256), [](unsigned char byte) { return byte < '\t'; });
}

Vertex unit_normal(const Facet& facet) {
  Vertex normal{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::size_t u = (axis + 1) % 3;
    const std::size_t v = (axis + 2) % 3;
    normal[axis] = (facet[1][u] - facet[0][u]) * (facet[2][v] - facet[0][v]) -
                   (facet[1][v] - facet[0][v]) * (facet[2][u] - facet[0][u]);
  }
  const double length = std::hypot(normal[0], normal[1], normal[2]);
  for (double& component : normal) component = length > 0 ? component / length : 0;
  return normal;
}

}  // namespace

Surface parse_stl(std::string_view bytes, Diagnostics& diagnostics) {
  const bool text = is_text(bytes);
  if (text && bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  Surface surface = text ? TextReader(bytes).read() : parse_binary(bytes, diagnostics);
  if (surface.empty() || surface[0].facets.empty()) throw InputError("holds no triangles");
  return surface;
}

std::string text_stl(const Surface& surface) {
  std::string text;
  for (const Solid& solid : surface) {
    text += fmt::format("solid {}\n", solid.name);
    for (const Facet& facet : solid.facets) {
      text += fmt::format("facet normal {:.4g}\nouter loop\n", fmt::join(unit_normal(facet), " "));
      for (const Vertex& corner : facet) text += fmt::format("vertex {:.9g}\n", fmt::join(corner, " "));
      text += "endloop\nendfacet\n";
    }
    text += fmt::format("endsolid {}\n", solid.name);
  }
  return text;
}

std::string binary_stl(const Surface& surface) {
  std::string bytes(header_bytes - 4, ' ');
  const auto put = [&](std::uint32_t word) {
    for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
  };
  std::size_t count = 0;
  for (const Solid& solid : surface) count += solid.facets.size();
  put(static_cast<std::uint32_t>(count));
  for (const Solid& solid : surface) {
    for (const Facet& facet : solid.facets) {
      for (const Vertex& triple : {unit_normal(facet), facet[0], facet[1], facet[2]}) {
        for (const double value : triple) put(std::bit_cast<std::uint32_t>(static_cast<float>(value)));
      }
      bytes.append(2, '\0');
    }
  }
  return bytes;
}

}  // namespace holdfast::cad
