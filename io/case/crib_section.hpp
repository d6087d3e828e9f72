#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/case/case.hpp"

namespace holdfast::io {

/// [crib].
[[nodiscard]] Keys crib_keys();

struct CribMachine {
  std::string name;
  Case input;  ///< The case with this machine's [base] and lobes.spindle_power.
  std::optional<double> top_speed;
};

/// One tool in one holder.
struct CribTooling {
  std::string holder;
  std::string tool;
  /// The case with their [holder], [tool], [joint], [fit] and [cut]; nothing if the shank does not fit.
  std::optional<Case> input;
};

/// A crib, taken apart into ordinary cases for the usual readers.
struct Crib {
  std::vector<CribMachine> machines;
  std::vector<CribTooling> toolings;  ///< The tools run fastest.
};

[[nodiscard]] Crib read_crib(const Case& input);

}  // namespace holdfast::io
