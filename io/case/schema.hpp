#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "io/case/node.hpp"

namespace holdfast::io {

/// The values that a number may take, in SI units.
struct Range {
  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();
  bool above_lowest = false;  ///< The lowest value itself is refused.
};

inline constexpr Range positive{.lowest = 0, .above_lowest = true};
inline constexpr Range not_negative{.lowest = 0};

/// The declaration of one case key. Checks, messages and the reference all come from it.
struct Key {
  std::string path;  ///< Dotted, and without list indices: "holder.segments.length".
  std::string
      unit;  ///< The unit that messages use; any of its dimension is accepted. Empty for no dimension.
  Range range;
  std::string fallback;  ///< The default in TOML syntax; empty if there is none.
  std::vector<std::string> choices;
  bool open =
      false;  ///< A table here has members that its reader checks: a range, or names that users choose.
  std::string help;
};

using Keys = std::vector<Key>;

/// Every key of a case file, in the order of the reference.
[[nodiscard]] const Keys& case_keys();

/// Null if the path is not declared.
[[nodiscard]] const Key* find_key(std::string_view path);

/// Throws InputError at the first key below `node` that is not declared, and names the nearest known one.
/// `path` is the node's own.
void check_keys(const Node& node, const std::string& path = "");

/// The rule that a range states, such as "must be above 0 mm".
[[nodiscard]] std::string range_rule(const Key& key);

/// The reference of all keys, as Markdown.
[[nodiscard]] std::string key_reference();

}  // namespace holdfast::io
