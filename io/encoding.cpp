#include "io/encoding.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <optional>
#include <string_view>

#include <fmt/format.h>
#include <iconv.h>

#include "holdfast/errors.hpp"
#include "model/words.hpp"

namespace holdfast::io {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text;
  std::array<char, 16384> buffer{};
  char* input = bytes.data();
  std::size_t input_left = bytes.size();
  bool valid = true;
  while (valid && input_left > 0) {
    char* output = buffer.data();
    std::size_t output_left = buffer.size();
    const std::size_t status = iconv(converter, &input, &input_left, &output, &output_left);
    valid = status != static_cast<std::size_t>(-1) || errno == E2BIG;
    text.append(buffer.data(), output);
  }
  iconv_close(converter);
  return valid ? std::optional(std::move(text)) : std::nullopt;
}

/// The wide encoding that a byte-order mark declares, or that the zero bytes of Latin text betray.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 256);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t index = 0; index < sample; ++index) zeros[index % 2] += bytes[index] == '\0' ? 1 : 0;
  if (zeros[1] > sample / 3 && zeros[0] == 0) return "UTF-16LE";
  if (zeros[0] > sample / 3 && zeros[1] == 0) return "UTF-16BE";
  return nullptr;
}

std::string as_utf8(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) {
    std::optional<std::string> text = to_utf8(bytes, encoding);
    if (!text) throw InputError(fmt::format("the text starts as {} but is cut off or damaged", encoding));
    return std::move(*text);
  }
  if (std::all_of(bytes.begin(), bytes.end(), [](unsigned char byte) { return byte < 0x80; })) return bytes;
  // Latin-1 takes every byte, the five that Windows-1252 leaves undefined too.
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (std::optional<std::string> text = to_utf8(bytes, encoding)) return std::move(*text);
  }
  throw InputError("the text is in no known encoding");
}

}  // namespace

bool needs_code_page(std::string bytes) {
  return wide_encoding(bytes) == nullptr && !to_utf8(bytes, "UTF-8");
}

std::string decode_text(std::string bytes) {
  std::string text = replace_all(as_utf8(std::move(bytes)), "\r\n", "\n");
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS programs.
  std::replace(text.begin(), text.end(), '\r', '\n');
  return text;
}

}  // namespace holdfast::io
