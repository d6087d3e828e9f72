#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace holdfast {

/// Lowers ASCII letters and leaves all other bytes alone.
[[nodiscard]] std::string lower_case(std::string_view text);

/// Without leading and trailing ASCII white space. Even when empty it points into `text`, so it has a column.
[[nodiscard]] std::string_view trimmed(std::string_view text);

[[nodiscard]] std::string replace_all(std::string text, std::string_view from, std::string_view to);

/// The candidate that the fewest single-letter edits turn `word` into; empty if there are no candidates.
[[nodiscard]] std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace holdfast
