#include "rcsa/smooth_lines.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace holdfast::rcsa {
namespace {

constexpr std::size_t chebyshev_terms = 16;
using ChebyshevSeries = std::array<Receptance, chebyshev_terms>;

ChebyshevSeries chebyshev_series(const std::function<Receptance(double)>& receptance, double middle,
                                 double reach) {
  ChebyshevSeries series;
  series.fill(Receptance::Zero());
  for (std::size_t sample = 0; sample < chebyshev_terms; ++sample) {
    const double angle = std::numbers::pi * (static_cast<double>(sample) + 0.5) / chebyshev_terms;
    const Receptance value = receptance(middle + reach * std::cos(angle)) * (2.0 / chebyshev_terms);
    for (std::size_t term = 0; term < chebyshev_terms; ++term)
      series[term] += std::cos(static_cast<double>(term) * angle) * value;
  }
  return series;
}

/// By Clenshaw's recurrence, at a place from -1 to 1.
Receptance chebyshev_sum(const ChebyshevSeries& series, double place) {
  Receptance next = Receptance::Zero();
  Receptance after = Receptance::Zero();
  for (std::size_t term = chebyshev_terms - 1; term > 0; --term) {
    after = series[term] + 2 * place * next - after;
    next.swap(after);
  }
  return 0.5 * series[0] + place * next - after;
}

}  // namespace

void fill_smooth_lines(const std::function<Receptance(double)>& receptance,
                       std::span<const double> frequencies, std::span<Receptance> values) {
  if (frequencies.size() <= 4 * chebyshev_terms || !(frequencies.back() > frequencies.front())) {
    std::transform(frequencies.begin(), frequencies.end(), values.begin(), receptance);
    return;
  }
  const double reach = (frequencies.back() - frequencies.front()) / 2;
  const double middle = frequencies.front() + reach;
  const ChebyshevSeries series = chebyshev_series(receptance, middle, reach);
  const Eigen::Array22d tail =
      series[chebyshev_terms - 1].array().abs() + series[chebyshev_terms - 2].array().abs();
  if ((tail <= 1e-11 * series[0].array().abs()).all()) {
    std::transform(frequencies.begin(), frequencies.end(), values.begin(),
                   [&](double frequency) { return chebyshev_sum(series, (frequency - middle) / reach); });
    return;
  }
  const std::size_t half = frequencies.size() / 2;
  fill_smooth_lines(receptance, frequencies.first(half), values.first(half));
  fill_smooth_lines(receptance, frequencies.subspan(half), values.subspan(half));
}

}  // namespace holdfast::rcsa
