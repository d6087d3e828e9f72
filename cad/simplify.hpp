#pragma once

#include <cstddef>
#include <vector>

namespace holdfast::cad {

/// Some quantities at one z, and how far a straight line may miss each.
struct Sample {
  double z = 0;
  std::vector<double> values;
  std::vector<double> tolerances;
};

/// By how many tolerances the line between two samples misses a third.
[[nodiscard]] double miss(const Sample& first, const Sample& middle, const Sample& last);

/// The indices of few samples between which straight lines pass all the others (Douglas and Peucker).
/// Samples ascend in z, and two at one z make a step.
[[nodiscard]] std::vector<std::size_t> corners_of(const std::vector<Sample>& samples);

}  // namespace holdfast::cad
