#include "rcsa/base.hpp"

namespace holdfast::rcsa {
namespace {

Complex oscillator_receptance(const std::optional<Oscillator>& oscillator, double omega) {
  if (!oscillator) return 0;
  return 1.0 / Complex(oscillator->stiffness - omega * omega * oscillator->inertia,
                       oscillator->stiffness * oscillator->loss_factor + omega * oscillator->damping);
}

}  // namespace

BaseReceptance spring_base(const std::optional<Oscillator>& translation,
                           const std::optional<Oscillator>& rotation) {
  return [=](double frequency) {
    Receptance receptance = Receptance::Zero();
    receptance(0, 0) = oscillator_receptance(translation, angular(frequency));
    receptance(1, 1) = oscillator_receptance(rotation, angular(frequency));
    return receptance;
  };
}

}  // namespace holdfast::rcsa
