#include "extract/strength.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "extract/pressure.hpp"
#include "extract/shrink.hpp"
#include "fem/elasticity.hpp"
#include "holdfast/errors.hpp"

namespace holdfast::extract {
namespace {

/// These figures need three digits, not the six that a thin hysteresis loop does.
ContactOptions relaxed(ContactOptions options) {
  options.tolerance *= 30;
  return options;
}

LoadPath frictionless(const char* name, const contact::InterfaceResponse& response, JointState joint,
                      const ContactOptions& options) {
  joint.law.friction = 0;
  const Eigen::VectorXd typical = 0.1 * joint.law.misfit;
  LoadPath path(name, response, std::move(joint), typical, relaxed(options));
  path.ramp(contact::axial_force, 0, 1);
  return path;
}

}  // namespace

double slip_torque(const contact::InterfaceResponse& response, const JointState& joint,
                   const ContactOptions& options) {
  return joint.law.friction * response.interface.radius *
         normal_force(frictionless("turning the shank", response, joint, options).state.contact);
}

PullOut pull_out(const contact::InterfaceResponse& response, const JointState& joint,
                 const ContactOptions& options) {
  constexpr int most_steps = 20;
  const contact::DrivenResponse driven(response, contact::axial_force);
  const double start =
      response.load_motions(joint.contact.applied, joint.contact.loads)(contact::axial_force);
  double stroke = joint.law.friction * normal_force(joint.contact) *
                  response.load_flexibility(contact::axial_force, contact::axial_force);
  LoadPath path("pulling the tool out", driven, joint, contact::axial_force, stroke, relaxed(options));
  const contact::ContactState& state = path.state.contact;
  for (int step = 0; step < most_steps; ++step, stroke *= 3) {
    path.step(contact::axial_force, start + stroke);
    // All of it slides, and along the axis, once the pull takes up all friction.
    const double force = state.forces(Eigen::seq(contact::axial, Eigen::last, 3)).sum();
    if (-force >= (1 - 1e-5) * joint.law.friction * normal_force(state))
      return {driven.reaction(state.applied, state.loads), state};
  }
  throw ConvergenceError("the tool did not come to slide when pulled; check the friction and the moduli");
}

std::optional<double> opening_moment(const contact::InterfaceResponse& response, const JointState& joint,
                                     const Geometry& geometry, const ContactOptions& options) {
  constexpr int steps_to_estimate = 6;
  constexpr int bisections = 5;
  const contact::Interface& interface = response.interface;
  const double diameter = geometry.tool.diameter;
  const double front = std::ranges::max(interface.nodes, {}, &contact::Node::z).z - 1e-5 * diameter;
  const auto is_open = [&](const contact::ContactState& state) {
    for (std::size_t node = 0; node < interface.nodes.size(); ++node) {
      if (interface.nodes[node].z >= front && state.status[node] == contact::Status::open) return true;
    }
    return false;
  };
  if (is_open(joint.contact)) return 0;
  // A rigid shank lifts at pi/12 p d L^2; an elastic one bends within about a diameter of the mouth.
  const double length = std::min(geometry.grip().length(), 1.5 * diameter);
  const double estimate =
      std::numbers::pi / 12 * mean_pressure(interface, joint.contact) * diameter * length * length;
  double stride = estimate / (geometry.tool.overhang + length / 2) / steps_to_estimate;
  LoadPath path("bending the joint open", response, joint, contact::tip_force, steps_to_estimate * stride,
                relaxed(options));
  Eigen::VectorXd expected = path.last_change();
  int bisected = 0;
  for (int step = 0; step < 10 * steps_to_estimate || bisected > 0; ++step) {
    const JointState closed = path.state;
    const double force = closed.contact.loads(contact::tip_force);
    if (bisected == bisections) return (force + stride) * geometry.tool.overhang;
    path.step(contact::tip_force, force + stride, expected);
    expected = path.last_change();
    const bool opened = is_open(path.state.contact);
    if (opened) path.state = closed;
    if (!opened && bisected == 0) continue;
    ++bisected;
    stride /= 2;
    expected /= 2;
  }
  return std::nullopt;
}

std::optional<double> grip_loss_speed(const contact::InterfaceResponse& response, const JointState& joint,
                                      const ContactOptions& options) {
  constexpr int most_steps = 30;
  LoadPath path = frictionless("spinning the grip away", response, joint, options);
  const double at_rest = normal_force(path.state.contact);
  // The force is convex in the squared speed, so secants reach its zero from below. Start where it is still
  // linear.
  const auto radial_part = Eigen::seq(contact::radial, Eigen::last, 3);
  double spin = 1e-3 * joint.law.misfit(radial_part).norm() /
                response.load_response.col(contact::spin)(radial_part).norm();
  double last_spin = 0;
  double last_force = at_rest;
  for (int step = 0; step < most_steps; ++step) {
    path.ramp(contact::spin, spin, 1);
    const double force = normal_force(path.state.contact);
    if (force >= last_force) break;
    const double to_zero = force * (spin - last_spin) / (last_force - force);
    if (force < 0.01 * at_rest) return std::sqrt(spin + to_zero) / (2 * std::numbers::pi);
    last_force = force;
    last_spin = std::exchange(spin, spin + 0.8 * to_zero);
  }
  return std::nullopt;
}

double holder_stress(const fem::ElasticModel& model, const contact::ContactState& state) {
  const contact::Interface& interface = model.response().interface;
  const fem::BoreState bore = model.bore(state.applied, state.forces, state.loads);
  const double reach = stress_patch * interface.radius;
  double highest = 0;
  for (const contact::Node& centre : interface.nodes) {
    Eigen::Matrix<double, 6, 1> sum = Eigen::Matrix<double, 6, 1>::Zero();
    double area = 0;
    for (Eigen::Index index = 0; index < interface.size(); ++index) {
      const contact::Node& node = interface.nodes[index];
      const double along = reach - std::abs(node.z - centre.z);
      if (along <= 0) continue;
      const double around = reach - interface.radius * std::abs(std::remainder(node.angle - centre.angle,
                                                                               2 * std::numbers::pi));
      if (around <= 0) continue;
      sum += along * around * node.area * bore.stresses.col(index);
      area += along * around * node.area;
    }
    highest = std::max(highest, fem::von_mises(sum / area));
  }
  return highest;
}

std::optional<double> heating(const Geometry& geometry, const Fit& fit) {
  const std::optional<double> expansion = geometry.holder.material.thermal_expansion;
  if (!expansion) return std::nullopt;
  return (2 * largest_interference(geometry, fit) + fit.insertion_clearance) /
         (*expansion * geometry.tool.diameter);
}

}  // namespace holdfast::extract
