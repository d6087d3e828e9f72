#pragma once

#include <string_view>
#include <vector>

#include "io/frf/record.hpp"
#include "model/diagnostics.hpp"

// The Universal File Format: datasets 58 and 58b (functions) and 164 (units).
namespace holdfast::io {

/// Whether the bytes have a dataset 58b, and so must not be decoded as text.
[[nodiscard]] bool is_binary_uff(std::string_view bytes);

/// Whether decoded text opens a dataset near its start.
[[nodiscard]] bool is_uff(std::string_view text);

/// Every function, with each coherence also attached to its FRF. Throws InputError if the file is cut off,
/// contradicts its own counts, or has no function.
[[nodiscard]] std::vector<Record> parse_uff(std::string_view bytes, Diagnostics& diagnostics);

}  // namespace holdfast::io
