#include "extract/shrink.hpp"

#include <algorithm>

#include "extract/pressure.hpp"
#include "rcsa/frf.hpp"

namespace holdfast::extract {
namespace {

/// The radial interference at z, with the bore's taper.
double interference_at(const Geometry& geometry, const Fit& fit, double z) {
  return fit.radial_interference - fit.bore_taper / 2 * (z - geometry.grip().middle());
}

}  // namespace

double largest_interference(const Geometry& geometry, const Fit& fit) {
  return fit.radial_interference + std::abs(fit.bore_taper) / 4 * geometry.grip().length();
}

JointState shrink(const contact::InterfaceResponse& response, const Geometry& geometry, const Fit& fit,
                  const ContactOptions& options) {
  constexpr int steps = 10;
  const contact::Interface& interface = response.interface;
  const double largest = largest_interference(geometry, fit);
  const double middle = geometry.grip().middle();
  // From first touch on, the bore closes evenly. A cooling holder shortens by the same strain.
  Eigen::VectorXd first_touch = Eigen::VectorXd::Zero(3 * interface.size());
  Eigen::VectorXd closing = first_touch;
  for (Eigen::Index node = 0; node < interface.size(); ++node) {
    const double z = interface.nodes[node].z;
    first_touch(3 * node + contact::radial) = interference_at(geometry, fit, z) - largest;
    closing(3 * node + contact::radial) = largest;
    if (fit.process == AssemblyProcess::thermal)
      closing(3 * node + contact::axial) = largest / interface.radius * (z - middle);
  }
  // Errors left here would be mistaken for slip under loads far smaller than the shrinking.
  ContactOptions tight = options;
  tight.tolerance *= 1e-2;
  LoadPath path("shrinking", response,
                {contact::touching(interface, fit.friction), contact::at_rest(interface)}, closing, tight);
  for (int step = 1; step <= steps; ++step) {
    path.state.law.misfit = first_touch + closing * (static_cast<double>(step) / steps);
    path.step(contact::spin, 0);
  }
  return std::move(path.state);
}

JointState spun_up(const contact::InterfaceResponse& response, JointState state, double speed,
                   const ContactOptions& options) {
  if (speed == 0) return state;
  const Eigen::VectorXd typical = 1e-2 * state.law.misfit;
  LoadPath path("spinning up", response, std::move(state), typical, options);
  path.ramp(contact::spin, std::pow(rcsa::angular(speed), 2), 8);
  return std::move(path.state);
}

JointState with_layer(JointState state, const Eigen::VectorXd& compliance) {
  state.law.misfit -= compliance.cwiseProduct(state.contact.forces);
  state.law.compliance += compliance;
  return state;
}

Eigen::VectorXd rough_layer(const contact::Interface& interface, const contact::ContactState& state,
                            const Roughness& roughness) {
  // A node without pressure would be infinitely soft, and could never close.
  const Eigen::VectorXd pressure =
      pressures(interface, state).cwiseMax(0.01 * mean_pressure(interface, state));
  Eigen::VectorXd compliance(3 * interface.size());
  for (Eigen::Index node = 0; node < interface.size(); ++node) {
    const double normal = roughness.length_scale / (pressure(node) * interface.nodes[node].area);
    compliance.segment<3>(3 * node) << normal, normal / roughness.tangential_ratio,
        normal / roughness.tangential_ratio;
  }
  return compliance;
}

}  // namespace holdfast::extract
