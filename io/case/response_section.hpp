#pragma once

#include <optional>
#include <vector>

#include "io/case/case.hpp"
#include "rcsa/base.hpp"
#include "rcsa/coupling.hpp"

namespace holdfast::io {

/// [frequency] and [response]: what is predicted, and at which lines.
[[nodiscard]] Keys response_keys();

/// The lines of [frequency], Hz. Defaults stay inside the base's band, and given ends outside it are refused.
[[nodiscard]] std::vector<double> read_frequencies(const Case& input, const rcsa::Base& base);

struct ResponseRequest {
  rcsa::BeamTheory theory = rcsa::BeamTheory::timoshenko;
  std::vector<double> forces;       ///< Amplitudes at the tip, N, ascending.
  std::vector<rcsa::Point> points;  ///< Besides the tip.
};

/// `mouth` and `tip` are the z of the holder's free end and of the assembly's.
[[nodiscard]] ResponseRequest read_response(const Case& input, double mouth, double tip);

}  // namespace holdfast::io
