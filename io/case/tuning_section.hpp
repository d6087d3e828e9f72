#pragma once

#include <vector>

#include "io/case/case.hpp"

namespace holdfast::io {

/// [tuning].
[[nodiscard]] Keys tuning_keys();

struct TuningRequest {
  double top_speed = 0;
  std::vector<double> overhangs;  ///< Ascending.
  double resolution = 0;          ///< To which the best is located between them, m; zero for a list.
};

[[nodiscard]] TuningRequest read_tuning(const Case& input);

}  // namespace holdfast::io
