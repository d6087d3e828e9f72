#include "machining/tooth_period.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/LU>

#include "machining/collocation.hpp"

namespace holdfast::machining {
namespace {

using Eigen::Index;
using Values = Eigen::Map<Eigen::VectorXd>;
using ConstValues = Eigen::Map<const Eigen::VectorXd>;
constexpr int gauss_points = collocation::points;

/// The state obeys z' = pole z + force_gain * force.
Complex modal_pole(const rcsa::Mode& mode) {
  return rcsa::angular(mode.frequency) *
         Complex(-mode.damping_ratio, std::sqrt(1 - mode.damping_ratio * mode.damping_ratio));
}

double force_gain(const rcsa::Mode& mode) {
  return std::pow(rcsa::angular(mode.frequency), 2) / (mode.stiffness * modal_pole(mode).imag());
}

Eigen::VectorXcd free_decay(const Modes& modes, double time) {
  Eigen::VectorXcd factors(modes.size());
  for (Index mode = 0; mode < factors.size(); ++mode)
    factors(mode) = std::exp(modal_pole(modes[mode]) * time);
  return factors;
}

void multiply_states(Eigen::VectorXd& state, const Eigen::VectorXcd& factors) {
  for (Index mode = 0; mode < factors.size(); ++mode) {
    const Complex value = Complex(state(2 * mode), state(2 * mode + 1)) * factors(mode);
    state(2 * mode) = value.real();
    state(2 * mode + 1) = value.imag();
  }
}

bool share_a_line(const Modes& modes) {
  const Eigen::Vector2d across(-modes.front().direction.y(), modes.front().direction.x());
  return std::all_of(modes.begin(), modes.end(),
                     [&](const OrientedMode& mode) { return std::abs(mode.direction.dot(across)) < 1e-12; });
}

}  // namespace

/// A part of the period in which the same teeth cut.
struct ToothPeriod::Stretch {
  const Cut& cut;
  double speed = 0;
  Interval time;
  int teeth = 0;

  [[nodiscard]] Edge edge(double at, int tooth) const {
    return edge_at(cut, engagement(cut).from + rcsa::angular(speed) * (at + tooth * cut.tooth_period(speed)));
  }
  [[nodiscard]] Eigen::Matrix2d directional_matrix(double at) const {
    Eigen::Matrix2d sum = Eigen::Matrix2d::Zero();
    for (int tooth = 0; tooth < teeth; ++tooth) {
      const Edge one = edge(at, tooth);
      sum += one.force * one.normal.transpose();
    }
    return sum;
  }
};

ToothPeriod::ToothPeriod(const Modes& modes, const Cut& cut, double speed, double frequency) {
  constexpr double sliver = 1e-9;
  const double period = cut.tooth_period(speed);
  const int always = static_cast<int>(mean_teeth_in_cut(cut) + sliver);
  const double share = mean_teeth_in_cut(cut) - always;  // Of the period, in which one more tooth cuts.
  const double exit = share > sliver || always == 0 ? share * period : 0;
  if (exit > 0) add_elements(modes, {cut, speed, {0, exit}, always + 1}, frequency);
  if (always > 0) add_elements(modes, {cut, speed, {exit, period}, always}, frequency);
  idle_decay_ = free_decay(modes, always > 0 ? 0 : period - exit);
  period_decay_ = free_decay(modes, period);
}

void ToothPeriod::add_elements(const Modes& modes, const Stretch& stretch, double frequency) {
  const int count = static_cast<int>(std::ceil(stretch.time.length() * frequency));
  const double length = stretch.time.length() / count;
  resolved_frequency_ = std::min(resolved_frequency_, 1 / length);
  const Index components = stretch.teeth == 1 || share_a_line(modes) ? 1 : 2;
  const Index size = components * gauss_points;
  const auto states = static_cast<Index>(2 * modes.size());

  std::vector<Eigen::Matrix<Complex, gauss_points + 1, gauss_points>> forced;
  for (const OrientedMode& mode : modes)
    forced.emplace_back(force_gain(mode) * length * collocation::forced_response(modal_pole(mode) * length));
  std::vector<Eigen::VectorXcd> free;
  for (const double position : collocation::positions()) free.push_back(free_decay(modes, position * length));
  const Eigen::VectorXcd decay = free_decay(modes, length);

  for (int index = 0; index < count; ++index, surface_size_ += size) {
    Element element{stretch.time.from + index * length,
                    length,
                    surface_size_,
                    Eigen::Matrix2Xd(2, size),
                    Eigen::MatrixXd(size, states),
                    Eigen::MatrixXd::Zero(size, size),
                    Eigen::MatrixXd(states, size),
                    decay};
    Eigen::Matrix2Xd felt(2, size);  // The direction of each value of the surface.
    for (Index value = 0; value < size; ++value) {
      const double time = element.start + length * collocation::positions()[value / components];
      felt.col(value) = components == 2      ? Eigen::Vector2d::Unit(value % 2)
                        : stretch.teeth == 1 ? stretch.edge(time, 0).normal
                                             : modes.front().direction;
      element.force_from_chip.col(value) = stretch.directional_matrix(time) * felt.col(value);
    }
    for (Index mode = 0; 2 * mode < states; ++mode) {
      const Eigen::RowVectorXd seen = modes[mode].direction.transpose().lazyProduct(felt);
      for (Index value = 0; value < size; ++value) {
        const Index point = value / components;
        const double push = modes[mode].direction.dot(element.force_from_chip.col(value));
        element.surface_from_state(value, 2 * mode) = seen(value) * free[point](mode).imag();
        element.surface_from_state(value, 2 * mode + 1) = seen(value) * free[point](mode).real();
        element.state_from_chip(2 * mode, value) = push * forced[mode](gauss_points, point).real();
        element.state_from_chip(2 * mode + 1, value) = push * forced[mode](gauss_points, point).imag();
        for (Index row = 0; row < size; ++row)
          element.surface_from_chip(row, value) +=
              seen(row) * push * forced[mode](row / components, point).imag();
      }
    }
    elements_.push_back(std::move(element));
  }
}

LinearMap ToothPeriod::monodromy(double depth) const {
  // chip = surface - old surface, and the surface answers the chip within its own element.
  std::vector<Eigen::MatrixXd> inverses;
  inverses.reserve(elements_.size());
  for (const Element& element : elements_) {
    const Index size = element.surface_from_chip.rows();
    inverses.emplace_back(
        (Eigen::MatrixXd::Identity(size, size) - depth * element.surface_from_chip).inverse());
  }
  const Index states = 2 * idle_decay_.size();
  return {states + surface_size_,
          [this, depth, states, inverses = std::move(inverses)](const double* before, double* after) {
            Eigen::VectorXd state = ConstValues(before, states);
            Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 2 * gauss_points> chip;
            for (std::size_t index = 0; index < elements_.size(); ++index) {
              const Element& element = elements_[index];
              const ConstValues old_surface(before + states + element.offset, inverses[index].rows());
              Values surface(after + states + element.offset, old_surface.size());
              surface.noalias() = element.surface_from_state * state;
              surface -= old_surface;
              chip.noalias() = inverses[index] * surface;
              surface = old_surface + chip;
              multiply_states(state, element.decay);
              state.noalias() += depth * element.state_from_chip * chip;
            }
            multiply_states(state, idle_decay_);
            Values(after, states) = state;
          }};
}

void ToothPeriod::drive(Eigen::VectorXd& state, const double* chip, double* surface) const {
  for (const Element& element : elements_) {
    const ConstValues own_chip(chip + element.offset, element.surface_from_chip.rows());
    if (surface != nullptr) {
      Values own_surface(surface + element.offset, own_chip.size());
      own_surface.noalias() = element.surface_from_state * state;
      own_surface.noalias() += element.surface_from_chip * own_chip;
    }
    multiply_states(state, element.decay);
    state.noalias() += element.state_from_chip * own_chip;
  }
  multiply_states(state, idle_decay_);
}

LinearMap ToothPeriod::alternating_response() const {
  // The steady start satisfies -start = decay * start + (the end reached from rest).
  const Eigen::VectorXcd to_start = -(period_decay_.array() + 1).inverse();
  return {surface_size_, [this, to_start](const double* chip, double* surface) {
            Eigen::VectorXd state = Eigen::VectorXd::Zero(2 * to_start.size());
            drive(state, chip, nullptr);
            multiply_states(state, to_start);
            drive(state, chip, surface);
          }};
}

Eigen::Vector2cd ToothPeriod::force_component(const Eigen::VectorXcd& eigenvector, double frequency) const {
  // In an eigenvector the chip is the surface times (multiplier - 1).
  const auto chip = eigenvector.tail(surface_size_);
  Eigen::Vector2cd sum = Eigen::Vector2cd::Zero();
  for (const Element& element : elements_) {
    const Index components = element.force_from_chip.cols() / gauss_points;
    for (Index value = 0; value < element.force_from_chip.cols(); ++value) {
      const Index point = value / components;
      const double time = element.start + element.length * collocation::positions()[point];
      const Complex weight =
          std::polar(element.length * collocation::weights()[point], -rcsa::angular(frequency) * time);
      sum += weight * chip(element.offset + value) * element.force_from_chip.col(value);
    }
  }
  return sum;
}

}  // namespace holdfast::machining
