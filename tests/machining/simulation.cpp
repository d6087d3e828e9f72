#include "tests/machining/simulation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace holdfast::machining {

Simulation::Simulation(const Modes& modes, const Cut& cut, double speed, double depth, int periods)
    : pitch_(2 * M_PI / cut.teeth), time_step_(1 / (speed * cut.teeth * static_cast<double>(steps_))) {
  const double arc = std::acos(1 - 2 * cut.radial_depth / cut.diameter);
  const double entry = cut.operation == Operation::up_milling ? 0 : M_PI - arc;
  const double angle_step = pitch_ / static_cast<double>(steps_);
  // Per step of the period and per tooth in the cut: sine, cosine, and the share of the step that it cuts.
  std::vector<std::vector<std::array<double, 3>>> teeth(steps_);
  for (std::size_t step = 0; step < steps_ * cut.teeth; ++step) {
    const double angle = angle_step * static_cast<double>(step);
    const double share =
        (std::min(angle + angle_step / 2, entry + arc) - std::max(angle - angle_step / 2, entry)) /
        angle_step;
    if (share > 0) teeth[step % steps_].push_back({std::sin(angle), std::cos(angle), share});
  }
  std::vector<double> now(modes.size());
  std::vector<double> before(modes.size());
  for (std::size_t step = 0; step <= steps_ * periods; ++step) {
    double x = 0;
    double y = 0;
    for (std::size_t mode = 0; mode < modes.size(); ++mode) {
      x += now[mode] * modes[mode].direction.x();
      y += now[mode] * modes[mode].direction.y();
    }
    path_.emplace_back(x, y);
    const Eigen::Vector2d old = step < steps_ ? Eigen::Vector2d(0, 0) : path_[step - steps_];
    double force_x = 0;
    double force_y = 0;
    for (const auto& [sine, cosine, share] : teeth[step % steps_]) {
      const double area = share * depth * ((*cut.feed + x - old.x()) * sine + (y - old.y()) * cosine);
      force_x -= area * (cut.tangential_coefficient * cosine + cut.radial_coefficient * sine);
      force_y += area * (cut.tangential_coefficient * sine - cut.radial_coefficient * cosine);
    }
    for (std::size_t index = 0; index < modes.size(); ++index) {
      const OrientedMode& mode = modes[index];
      const double turn = 2 * M_PI * mode.frequency * time_step_;
      const double drag = mode.damping_ratio * turn;
      const double rest = (force_x * mode.direction.x() + force_y * mode.direction.y()) / mode.stiffness;
      const double next =
          (2 * now[index] - (1 - drag) * before[index] + turn * turn * (rest - now[index])) / (1 + drag);
      before[index] = now[index];
      now[index] = next;
    }
  }
}

double Simulation::growth() const {
  const std::size_t quarter = path_.size() / steps_ / 4;
  const auto energy = [&](std::size_t part) {
    double sum = 0;
    for (std::size_t step = part * quarter * steps_; step < (part + 1) * quarter * steps_; step += 7)
      sum += departure(step).squaredNorm();
    return sum;
  };
  return std::pow(energy(3) / energy(2), 0.5 / static_cast<double>(quarter));
}

double Simulation::strongest_frequency() const {
  std::pair<double, double> strongest{0, 0};
  for (int frequency = 100; frequency <= 3000; frequency += 4) {
    const Complex turn = std::polar(1.0, 2 * M_PI * frequency * time_step_ * 40);
    Complex x = 0;
    Complex y = 0;
    for (std::size_t step = path_.size() - 30 * steps_; step < path_.size(); step += 40) {
      x = x * turn + departure(step).x();
      y = y * turn + departure(step).y();
    }
    strongest = std::max(strongest, {std::norm(x) + std::norm(y), frequency});
  }
  return strongest.second;
}

double Simulation::y_with_tooth_at(double angle) const {
  const auto step = static_cast<std::size_t>(std::lround(angle / pitch_ * static_cast<double>(steps_)));
  return path_[path_.size() - 1 - steps_ + step % steps_].y();
}

}  // namespace holdfast::machining
