#pragma once

#include <optional>
#include <vector>

#include "machining/stability.hpp"

namespace holdfast::machining {

enum class Constraint { chatter, power, max_depth };

/// The deepest cut that is allowed at one speed, with no margin.
struct DeepestCut {
  double speed = 0;
  double depth = 0;
  Constraint limited_by = Constraint::chatter;
};

/// `power` is the spindle's, W, and needs a cut with a feed.
[[nodiscard]] DeepestCut deepest_cut(const Limit& limit, const Cut& cut, std::optional<double> power);

/// Up to `count` peaks of the removal rate over `limits`, which ascend in speed; the best first. Where the
/// power limit makes several equal, the one furthest from chatter wins.
[[nodiscard]] std::vector<DeepestCut> best_cuts(const std::vector<Limit>& limits, const Cut& cut,
                                                std::optional<double> power, std::size_t count);

}  // namespace holdfast::machining
