#pragma once

#include <string>

namespace holdfast::io {

/// Text as UTF-8 with line feeds, from UTF-8, UTF-16 or UTF-32 (with or without a byte-order mark) or,
/// failing those, Windows-1252, and from any line ends. Throws InputError if marked text is cut off
/// mid-character.
[[nodiscard]] std::string decode_text(std::string bytes);

/// Whether the bytes are in none of the Unicode encodings, so that decode_text has to guess their code page.
[[nodiscard]] bool needs_code_page(std::string bytes);

}  // namespace holdfast::io
