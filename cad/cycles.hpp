#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace holdfast::cad {

using Link = std::array<std::uint64_t, 2>;

/// Splits a graph whose nodes all have an even number of links into loops that pass no node twice.
[[nodiscard]] std::vector<std::vector<std::uint64_t>> cycles_of(const std::vector<Link>& links);

/// One number for the edge between two vertices, whichever comes first.
[[nodiscard]] inline std::uint64_t edge_key(std::uint64_t first, std::uint64_t second) {
  return first < second ? first << 32 | second : second << 32 | first;
}

[[nodiscard]] inline Link edge_ends(std::uint64_t key) { return {key >> 32, key & 0xFFFFFFFF}; }

}  // namespace holdfast::cad
