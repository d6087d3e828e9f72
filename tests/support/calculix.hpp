#pragma once

#include <string>
#include <vector>

namespace holdfast::testing {

struct CalculixIncrement {
  double mean_pressure = 0;
  double tip_deflection = 0;
};

/// Runs an exported deck, such as "tip_force" with the suffix "_y", in its folder. Throws if CalculiX fails.
[[nodiscard]] std::vector<CalculixIncrement> run_calculix(const std::string& folder, const std::string& deck,
                                                          const std::string& suffix);

}  // namespace holdfast::testing
