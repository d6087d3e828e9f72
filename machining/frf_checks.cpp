#include "machining/frf_checks.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "machining/dynamics.hpp"
#include "model/units.hpp"

namespace holdfast::machining {
namespace {

std::string hertz_at(const rcsa::Frf& frf, std::size_t line) {
  return format_quantity(frf.frequencies[line], "Hz", 5);
}

/// The line at which `part` of the value is largest.
template <class Part>
std::size_t highest_line(const rcsa::Frf& frf, Part part) {
  const auto lower = [&](Complex first, Complex second) { return part(first) < part(second); };
  return std::max_element(frf.values.begin(), frf.values.end(), lower) - frf.values.begin();
}

double largest_magnitude(const rcsa::Frf& frf) {
  return std::abs(frf.values[highest_line(frf, [](Complex value) { return std::norm(value); })]);
}

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// Whether the imaginary part has a trough inside the band that counts beside the real part.
bool holds_a_mode(const rcsa::Frf& frf) {
  const double least = 0.05 * largest_magnitude(frf);
  for (std::size_t line = 1; line + 1 < frf.values.size(); ++line) {
    const double depth = -frf.values[line].imag();
    if (depth > least && depth >= -frf.values[line - 1].imag() && depth > -frf.values[line + 1].imag())
      return true;
  }
  return false;
}

/// The real part falls through a true resonance, from one half-height point of its trough to the other.
bool real_part_rises(const rcsa::Frf& frf, std::size_t trough) {
  const auto inside = [&](std::size_t line) {
    return frf.values[line].imag() < frf.values[trough].imag() / 2;
  };
  std::size_t before = trough;
  std::size_t after = trough;
  while (before > 0 && inside(before)) --before;
  while (after + 1 < frf.values.size() && inside(after)) ++after;
  if (inside(before) || inside(after)) return false;
  return (frf.values[after] - frf.values[before]).real() > -0.3 * frf.values[trough].imag();
}

void check_sign(const rcsa::Frf& frf, std::size_t trough, const FrfLabel& label, Diagnostics& diagnostics) {
  const std::size_t crest = highest_line(frf, [](Complex value) { return value.imag(); });
  const double wrong = frf.values[crest].imag();
  if (wrong > -frf.values[trough].imag() && wrong > 1e-6 * largest_magnitude(frf)) {
    throw InputError(fmt::format(
        "{} has the wrong sign: its imaginary part is positive at the peak at {}, and a driving point's is "
        "negative. Likely causes are a sensor that faces the hammer, a conjugated estimate, or an "
        "accelerance "
        "taken for a receptance",
        label.name, hertz_at(frf, crest)));
  }
  if (real_part_rises(frf, trough)) {
    throw InputError(fmt::format(
        "{} has a real part of the wrong sign: it rises through the mode at {}, and a driving point's falls. "
        "It is likely both negated and conjugated",
        label.name, hertz_at(frf, trough)));
  }
  if (wrong > -0.25 * frf.values[trough].imag() && wrong > 1e-6 * largest_magnitude(frf)) {
    diagnostics.warn(
        fmt::format("{} has a positive imaginary part at {}, which no driving point has. Noise, a time delay "
                    "or a cross FRF "
                    "can cause it; lobes that chatter near there are not to be trusted.",
                    label.name, hertz_at(frf, crest)));
  }
}

}  // namespace

void check_sign_and_band(const rcsa::Frf& frf, const FrfLabel& label, Diagnostics& diagnostics) {
  const std::size_t last = frf.values.size() - 1;
  const std::size_t trough = highest_line(frf, [](Complex value) { return -value.imag(); });
  check_sign(frf, trough, label, diagnostics);
  if (!holds_a_mode(frf)) {
    throw InputError(fmt::format("{} has no mode in its band, {} to {}, so it gives no lobes. {}", label.name,
                                 hertz_at(frf, 0), hertz_at(frf, last), label.band_remedy));
  }
  // A mode outside shows at the edge as a spring (from above) or as a mass (from below). Its own peak is
  // some ten times that, or more.
  const double peak = -frf.values[trough].imag();
  const auto warn = [&](const char* edge, std::size_t line, const char* side) {
    diagnostics.warn(
        fmt::format("{} {} at {}, with signs of a mode at or {} that edge of its band. The lobes "
                    "miss that mode, and may be too deep. {}.",
                    label.name, edge, hertz_at(frf, line), side, label.band_remedy));
  };
  if (frf.values[last].real() > 0.05 * peak || std::abs(frf.values[last]) > 0.4 * peak)
    warn("ends", last, "above");
  const bool starts_late = frf.frequencies.front() > 0.2 * frf.frequencies[trough];
  if (starts_late && (frf.values.front().real() < 0 || -frf.values.front().imag() > 0.1 * peak))
    warn("starts", 0, "below");
}

void check_resolution(const rcsa::Frf& frf, const FrfLabel& label, Diagnostics& diagnostics) {
  constexpr double largest_turn = 0.5;  // rad. Interpolation then misses a peak by up to 3%.
  const double least = 0.2 * largest_magnitude(frf);
  std::pair<double, std::size_t> worst{largest_turn, 0};
  for (std::size_t line = 1; line < frf.values.size(); ++line) {
    if (std::max(std::abs(frf.values[line - 1]), std::abs(frf.values[line])) < least) continue;
    worst = std::max(worst, {std::abs(std::arg(frf.values[line] * std::conj(frf.values[line - 1]))), line});
  }
  if (worst.second == 0) return;
  diagnostics.warn(fmt::format(
      "{} is too coarse or too noisy at {}: its phase turns by {} from one line to the next. The peak may be "
      "higher than the lines show, and the lobes too deep. Use a finer frequency step, or give modes.",
      label.name, hertz_at(frf, worst.second), format_quantity(worst.first, "deg", 3)));
}

double end_of_drift(const rcsa::Frf& frf) {
  constexpr double starts_below = 20;  // Hz
  constexpr double ends_below = 300;
  // The median magnitude of each third of an octave, by its first frequency.
  std::vector<std::pair<double, double>> levels;
  for (std::size_t line = 0; line < frf.values.size() && frf.frequencies[line] < ends_below;) {
    const double from = frf.frequencies[line];
    std::vector<double> magnitudes;
    for (; line < frf.values.size() && frf.frequencies[line] <= 1.26 * from; ++line)
      magnitudes.push_back(std::abs(frf.values[line]));
    levels.emplace_back(from, median_of(magnitudes));
  }
  std::size_t top = 0;
  for (std::size_t index = 0; index < levels.size() && levels[index].first < starts_below; ++index) {
    if (levels[index].second > levels[top].second) top = index;
  }
  std::size_t bottom = top;
  for (std::size_t index = top; index < levels.size() && levels[index].second < 1.5 * levels[bottom].second;
       ++index) {
    if (levels[index].second < levels[bottom].second) bottom = index;
  }
  const bool drifts = bottom > top && levels[top].second > 3 * levels[bottom].second;
  return drifts ? levels[bottom].first : frf.frequencies.front();
}

std::vector<rcsa::Mode> with_residual(std::vector<rcsa::Mode> modes, const rcsa::Frf& frf,
                                      const FrfLabel& label, Diagnostics& diagnostics) {
  const auto unexplained = [&] {
    const Modes oriented = in_x_and_y(modes, {});
    rcsa::Frf rest = frf;
    for (std::size_t line = 0; line < rest.values.size(); ++line)
      rest.values[line] -= modal_receptance(oriented, frf.frequencies[line])(0, 0);
    return rest;
  };
  // It matters most where chatter is likeliest, around the highest peaks.
  const double peak = largest_magnitude(frf);
  std::vector<double> offsets;
  rcsa::Frf rest = unexplained();
  for (std::size_t line = 0; line < rest.values.size(); ++line) {
    if (std::abs(frf.values[line]) > 0.05 * peak) offsets.push_back(rest.values[line].real());
  }
  if (const double residual = median_of(offsets); residual > 1e-4 * peak) {
    modes.push_back({10 * frf.frequencies.back(), std::sqrt(0.5), 1 / residual});
    rest = unexplained();
  }
  if (largest_magnitude(rest) > 0.15 * peak) {
    diagnostics.warn(
        fmt::format("{} differs from its modes by {} of its peak, at {}. Floquet's method sees only the "
                    "modes; compare its "
                    "lobes with the zero-order ones.",
                    label.name, format_quantity(largest_magnitude(rest) / peak, "%", 3),
                    hertz_at(rest, highest_line(rest, [](Complex value) { return std::norm(value); }))));
  }
  return modes;
}

}  // namespace holdfast::machining
