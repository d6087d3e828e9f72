#include "machining/floquet.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "machining/tooth_period.hpp"
#include "model/units.hpp"

namespace holdfast::machining {
namespace {

/// The multipliers at one speed, on elements that are refined as the depth asks for it.
class Multipliers {
 public:
  Multipliers(const Modes& modes, const Cut& cut, double speed) : modes_(modes), cut_(cut), speed_(speed) {}

  /// A bound on the regenerative force per deflection and depth, Pa. The 2 is the most that |1 -
  /// 1/multiplier| can be on the unit circle.
  [[nodiscard]] double gain() const {
    return 2 * std::hypot(cut_.tangential_coefficient, cut_.radial_coefficient) *
           std::ceil(mean_teeth_in_cut(cut_) * (1 - 1e-9));
  }

  [[nodiscard]] const ToothPeriod& period(double depth) {
    const double frequency = frequency_to_resolve(depth);
    if (!period_ || period_->resolved_frequency() < frequency)
      period_.emplace(modes_, cut_, speed_, frequency);
    return *period_;
  }

  [[nodiscard]] Spectrum spectrum(double depth, bool with_vector = false) {
    // Each mode brings a pair of multipliers, and another for each lobe within its bandwidth.
    double rivals = 0;
    double decay = 0;  // The exponent by which a free mode dies away in a period.
    for (const OrientedMode& mode : modes_) {
      if (!resonates(mode, depth)) continue;
      rivals += 2 + 4 * mode.damping_ratio * waves_in_cut({mode}, cut_, speed_);
      decay = std::max(decay, mode.damping_ratio * rcsa::angular(mode.frequency) * cut_.tooth_period(speed_));
    }
    const bool slow = decay > 5;
    const auto subspace = static_cast<Eigen::Index>(std::min(12 + rivals, slow ? 60.0 : 32.0));
    const LinearMap map = period(depth).monodromy(depth);
    if (!slow) return largest_eigenvalues(map, {2, subspace, with_vector});
    // In a slow cut the vibration swells and dies within each period.
    const auto window = static_cast<Eigen::Index>(2 * modes_.size() + 12);
    return largest_eigenvalues_balanced(map, {2, subspace}, window, 0.9);
  }

  /// From now on the elements are shorter by this factor.
  void refine(double factor) {
    period_.emplace(modes_, cut_, speed_, factor * period_.value().resolved_frequency());
  }

  /// Positive where the cut is unstable.
  [[nodiscard]] double excess(double depth) { return std::abs(spectrum(depth).values(0)) - 1; }

 private:
  /// Whether the mode could come within a factor of four of chattering.
  [[nodiscard]] bool resonates(const OrientedMode& mode, double depth) const {
    return mode.damping_ratio <= largest_resonant_damping && depth * gain() * peak_receptance(mode) > 0.25;
  }

  /// The highest such mode, as the cut's own stiffness can raise it and the teeth's turning modulates it.
  [[nodiscard]] double frequency_to_resolve(double depth) const {
    double highest =
        std::max_element(modes_.begin(), modes_.end(), [](const auto& first, const auto& second) {
          return peak_receptance(first) < peak_receptance(second);
        })->frequency;
    double raised = 0;
    for (const OrientedMode& mode : modes_) {
      if (!resonates(mode, depth)) continue;
      highest = std::max(highest, mode.frequency);
      raised += mode.frequency * mode.frequency * depth * gain() / mode.stiffness;
    }
    return std::sqrt(highest * highest + raised) + 2 * speed_;
  }

  const Modes& modes_;
  const Cut& cut_;
  double speed_;
  std::optional<ToothPeriod> period_;
};

struct Trial {
  double depth = 0;
  double excess = 0;
};

/// The boundary between a stable and an unstable trial, from its unstable side.
double boundary(Multipliers& multipliers, const Trial& stable, const Trial& unstable) {
  constexpr int bits = 20;
  std::uintmax_t evaluations = 100;
  return boost::math::tools::toms748_solve([&](double depth) { return multipliers.excess(depth); },
                                           stable.depth, unstable.depth, stable.excess, unstable.excess,
                                           boost::math::tools::eps_tolerance<double>(bits), evaluations)
      .second;
}

/// An unstable depth between three stable trials, if the middle one is a maximum that could hide one.
std::optional<Trial> hidden_island(Multipliers& multipliers, const Trial& low, const Trial& middle,
                                   const Trial& high) {
  const auto [least, most] = std::minmax(low.excess, high.excess);
  if (middle.excess <= most || middle.excess + 2 * (middle.excess - least) < 0) return std::nullopt;
  constexpr int bits = 12;
  const auto [scaled, margin] = boost::math::tools::brent_find_minima(
      [&](double ratio) { return -multipliers.excess(ratio * middle.depth); }, low.depth / middle.depth,
      high.depth / middle.depth, bits);
  return margin < 0 ? std::optional(Trial{scaled * middle.depth, -margin}) : std::nullopt;
}

/// Climbs from a depth that the small-gain theorem proves stable to the first that is not.
std::optional<double> climb(Multipliers& multipliers, const Modes& modes, double time_in_cut,
                            double max_depth) {
  double peak = 0;
  const PlaneFrf frf = modal_dynamics(modes, 0).frf;
  for (const Eigen::Matrix2cd& line : frf.values) peak = std::max(peak, line.norm());
  double turn_rate = 0;  // How fast a multiplier can turn with depth, rad/m.
  for (const OrientedMode& mode : modes) {
    if (mode.damping_ratio > largest_resonant_damping) continue;
    const double detuning = multipliers.gain() / (2 * mode.stiffness);
    turn_rate = std::max(turn_rate, detuning * rcsa::angular(mode.frequency) * time_in_cut);
  }
  const double proven = 0.9 / (multipliers.gain() * peak);
  if (proven >= max_depth) return std::nullopt;
  Trial middle{proven, multipliers.excess(proven)};
  if (middle.excess >= 0) throw ConvergenceError("a depth that must be stable came out unstable");
  for (Trial low = middle; middle.depth < max_depth;) {
    const double step = std::clamp(0.25 / turn_rate, 0.1 * middle.depth, 0.5 * middle.depth);
    const double depth = std::min(middle.depth + step, max_depth);
    const Trial high{depth, multipliers.excess(depth)};
    if (high.excess >= 0) return boundary(multipliers, middle, high);
    if (const auto island = hidden_island(multipliers, low, middle, high))
      return boundary(multipliers, low, *island);
    low = std::exchange(middle, high);
  }
  return std::nullopt;
}

/// The least depth below `ceiling` with a multiplier of -1. It is an eigenvalue, so no island is too thin.
std::optional<double> first_period_doubling(Multipliers& multipliers, double ceiling) {
  constexpr Eigen::Index most_eigenvalues = 64;
  const LinearMap map = multipliers.period(ceiling).alternating_response();
  for (Eigen::Index count = 4; count <= most_eigenvalues; count *= 2) {
    const Eigen::VectorXcd values = largest_eigenvalues(map, {.count = count}).values;
    for (const Complex value : values) {
      if (2 * std::abs(value) * ceiling <= 1) return std::nullopt;
      if (value.real() > 0 && std::abs(value.imag()) < 1e-9 * value.real()) return 1 / (2 * value.real());
    }
    if (values.size() == map.size) break;
  }
  return std::nullopt;
}

/// A multiplier fixes the frequency only up to multiples of the tooth frequency. This is the strongest.
double strongest_frequency(const Modes& modes, const ToothPeriod& period, const Spectrum& spectrum,
                           double tooth_frequency) {
  const double part_wave = std::arg(spectrum.values(0)) / (2 * std::numbers::pi);
  const int last = static_cast<int>(std::min(period.resolved_frequency() / tooth_frequency, 1e5)) + 1;
  std::vector<std::pair<double, double>> candidates;  // Receptance and frequency.
  for (int harmonic = -last; harmonic <= last; ++harmonic) {
    const double frequency = (harmonic + part_wave) * tooth_frequency;
    candidates.emplace_back(modal_receptance(modes, frequency).norm(), frequency);
  }
  std::sort(candidates.rbegin(), candidates.rend());
  candidates.resize(std::min<std::size_t>(candidates.size(), 200));
  for (auto& [size, frequency] : candidates)
    size = (modal_receptance(modes, frequency) * period.force_component(spectrum.vector, frequency)).norm();
  return std::abs(std::max_element(candidates.begin(), candidates.end())->second);
}

Limit search_limit(const Modes& modes, const Cut& cut, double speed, double max_depth) {
  Multipliers multipliers(modes, cut, speed);
  const double period = cut.tooth_period(speed);
  std::optional<double> depth =
      climb(multipliers, modes, period * std::min(mean_teeth_in_cut(cut), 1.0), max_depth);
  const std::optional<double> doubling = first_period_doubling(multipliers, depth.value_or(max_depth));
  // The multipliers confirm it, because in a slow cut rounding can make up such an eigenvalue.
  if (doubling && multipliers.excess(*doubling) > -1e-4) depth = doubling;
  if (!depth) return {speed, max_depth};
  const Spectrum spectrum = multipliers.spectrum(*depth, true);
  const bool doubles = spectrum.values(0).real() < 0 && std::abs(spectrum.values(0).imag()) < 1e-6;
  const double frequency = strongest_frequency(modes, multipliers.period(*depth), spectrum, 1 / period);
  // A limit counts only if other elements find it too.
  multipliers.refine(1.2);
  if (std::abs(multipliers.excess(*depth)) > 0.005) throw ConvergenceError("they change with the time step");
  return {speed, *depth, doubles ? Instability::period_doubling : Instability::hopf, frequency};
}

[[noreturn]] void fail_at_speed(double speed, const ConvergenceError& error) {
  throw ConvergenceError(fmt::format("Floquet multipliers at {}: {}. Use the zero-order method at this speed",
                                     format_quantity(speed, "rpm", 6), error.what()));
}

}  // namespace

double waves_in_cut(const Modes& modes, const Cut& cut, double speed) {
  double highest = 0;
  for (const OrientedMode& mode : modes) {
    if (mode.damping_ratio <= largest_resonant_damping) highest = std::max(highest, mode.frequency);
  }
  return highest * cut.tooth_period(speed) * std::min(mean_teeth_in_cut(cut), 1.0);
}

Complex largest_multiplier(const Modes& modes, const Cut& cut, double speed, double depth) {
  try {
    return Multipliers(modes, cut, speed).spectrum(depth).values(0);
  } catch (const ConvergenceError& error) {
    fail_at_speed(speed, error);
  }
}

Limit floquet_limit(const Modes& modes, const Cut& cut, double speed, double max_depth) {
  try {
    return search_limit(modes, cut, speed, max_depth);
  } catch (const ConvergenceError& error) {
    fail_at_speed(speed, error);
  }
}

}  // namespace holdfast::machining
