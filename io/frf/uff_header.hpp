#pragma once

#include <array>
#include <optional>
#include <string>

#include "io/frf/record.hpp"
#include "io/frf/uff_values.hpp"
#include "model/diagnostics.hpp"

namespace holdfast::io {

/// Of a dataset 164: file units per metre and per newton.
struct UffUnits {
  double length = 1;
  double force = 1;
};

/// What the eleven header lines of a dataset 58 say.
struct UffHeader {
  Record record;  ///< Without its values.
  UffLayout layout;
  double start = 0;  ///< Of an even abscissa.
  double step = 0;
  double abscissa_scale = 1;  ///< To Hz or s.
};

[[nodiscard]] UffHeader read_uff_header(const std::array<std::string, 11>& lines,
                                        const std::optional<UffUnits>& units, Diagnostics& diagnostics);

}  // namespace holdfast::io
