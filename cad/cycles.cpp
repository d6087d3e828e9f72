#include "cad/cycles.hpp"

#include <algorithm>
#include <optional>

namespace holdfast::cad {
namespace {

/// A graph whose links are used up as they are walked. End 2 i + j is end j of link i.
class Walk {
 public:
  explicit Walk(const std::vector<Link>& links) : node_of_end_(2 * links.size()), used_(links.size()) {
    for (std::size_t end = 0; end < node_of_end_.size(); ++end)
      ends_.emplace_back(links[end / 2][end % 2], end);
    std::stable_sort(ends_.begin(), ends_.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    for (std::size_t place = 0; place < ends_.size(); ++place) {
      if (place == 0 || ends_[place].first != ends_[place - 1].first) first_end_.push_back(place);
      node_of_end_[ends_[place].second] = first_end_.size() - 1;
    }
    first_end_.push_back(ends_.size());
  }

  [[nodiscard]] std::size_t node_count() const { return first_end_.size() - 1; }
  [[nodiscard]] std::uint64_t key(std::size_t node) const { return ends_[first_end_[node]].first; }

  /// Turns back to `previous` only if it must, so that two loops that coincide stay two loops.
  std::optional<std::size_t> leave(std::size_t node, std::size_t previous) {
    std::optional<std::size_t> chosen;
    for (std::size_t place = first_end_[node]; place < first_end_[node + 1]; ++place) {
      if (used_[ends_[place].second / 2]) continue;
      chosen = ends_[place].second;
      if (node_of_end_[*chosen ^ 1] != previous) break;
    }
    if (!chosen) return std::nullopt;
    used_[*chosen / 2] = true;
    return node_of_end_[*chosen ^ 1];
  }

 private:
  std::vector<std::pair<std::uint64_t, std::size_t>> ends_;
  std::vector<std::size_t> first_end_;
  std::vector<std::size_t> node_of_end_;
  std::vector<bool> used_;
};

}  // namespace

std::vector<std::vector<std::uint64_t>> cycles_of(const std::vector<Link>& links) {
  Walk walk(links);
  std::vector<std::vector<std::uint64_t>> cycles;
  std::vector<bool> on_path(walk.node_count());
  std::vector<std::size_t> path;
  for (std::size_t start = 0; start < walk.node_count(); ++start) {
    path = {start};
    on_path[start] = true;
    while (const auto next = walk.leave(path.back(), path[path.size() > 1 ? path.size() - 2 : 0])) {
      if (!on_path[*next]) {
        on_path[*next] = true;
        path.push_back(*next);
        continue;
      }
      cycles.push_back({walk.key(*next)});
      for (; path.back() != *next; path.pop_back()) {
        cycles.back().push_back(walk.key(path.back()));
        on_path[path.back()] = false;
      }
    }
    for (const std::size_t node : path) on_path[node] = false;
  }
  return cycles;
}

}  // namespace holdfast::cad
