#pragma once

#include <functional>
#include <vector>

#include "machining/stability.hpp"

namespace holdfast::machining {

struct TunedOverhang {
  double overhang = 0;
  Limit limit;
};

struct Tuning {
  std::vector<TunedOverhang> trials;  ///< Ascending in overhang.
  TunedOverhang best;                 ///< The deepest; of equals, the shortest.
};

/// Tries the ascending `overhangs`. With a `resolution` above zero (m), it then closes in on every peak among
/// them to that. `limit_at` is called from several threads.
[[nodiscard]] Tuning tune_overhang(const std::function<Limit(double overhang)>& limit_at,
                                   const std::vector<double>& overhangs, double resolution);

}  // namespace holdfast::machining
