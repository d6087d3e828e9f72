#pragma once

#include <optional>
#include <vector>

#include "io/case/case.hpp"
#include "machining/stability.hpp"

namespace holdfast::io {

/// [lobes] and [[test_cuts]].
[[nodiscard]] Keys lobes_keys();

/// Spindle speeds that a case may name, in revolutions per second.
inline constexpr Range spindle_speed_range{1.0 / 60, 1e6 / 60};

/// A cut that the user has made.
struct TestCut {
  double speed = 0;
  double depth = 0;
  double radial_depth = 0;
  bool stable = true;
};

/// Axial against radial depth at one speed.
struct RadialRequest {
  double speed = 0;
  std::vector<double> radial_depths;  ///< Ascending.
};

struct LobesRequest {
  machining::StabilityOptions options;
  std::vector<double> speeds;  ///< Ascending.
  bool is_curve = true;        ///< The speeds are a range, not a list of single ones.
  std::optional<double> spindle_power;
  std::optional<double> axial_depth;
  std::optional<RadialRequest> radial;
  std::vector<TestCut> test_cuts;

  /// Of all the speeds that it names.
  [[nodiscard]] double highest_speed() const;
};

/// `default_speeds`, if there are any, serve where the case gives none.
[[nodiscard]] LobesRequest read_lobes(const Case& input, const machining::Cut& cut,
                                      const std::vector<double>& default_speeds = {});

}  // namespace holdfast::io
