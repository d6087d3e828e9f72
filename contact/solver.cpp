#include "contact/solver.hpp"

#include <cmath>

namespace holdfast::contact {
namespace {

constexpr Eigen::Index mixing_depth = 12;
/// 1 is Douglas-Rachford's step and 2 Peaceman-Rachford's, which need not converge.
constexpr double relaxation = 1.6;

Eigen::VectorXd component_springs(const Interface& interface) {
  Eigen::VectorXd springs(3 * interface.size());
  for (Eigen::Index node = 0; node < interface.size(); ++node)
    springs.segment<3>(3 * node).setConstant(interface.nodes[node].spring);
  return springs;
}

}  // namespace

ContactLaw touching(const Interface& interface, double friction) {
  const Eigen::VectorXd zero = Eigen::VectorXd::Zero(3 * interface.size());
  return {friction, zero, zero};
}

ContactState at_rest(const Interface& interface) {
  const Eigen::VectorXd zero = Eigen::VectorXd::Zero(3 * interface.size());
  return {Loads::Zero(), zero, zero, zero, zero, std::vector<Status>(interface.nodes.size(), Status::open)};
}

ContactSolver::ContactSolver(const InterfaceResponse& response, const Eigen::VectorXd& typical,
                             const ContactOptions& options)
    : response_(response),
      options_(options),
      springs_(component_springs(response.interface)),
      roots_(springs_.cwiseSqrt()),
      typical_size_(roots_.cwiseProduct(typical).norm()),
      mixer_(springs_.size(), mixing_depth) {}

ContactResult ContactSolver::step(const ContactLaw& law, const ContactState& from, const Loads& loads,
                                  const Eigen::VectorXd& guess) {
  const Eigen::VectorXd loaded = response_.load_response * loads;
  const Eigen::VectorXd stuck = from.slip - law.misfit;
  const Eigen::VectorXd softening = (1 + springs_.array() * law.compliance.array()).inverse();
  const Eigen::VectorXd inverse_roots = roots_.cwiseInverse();
  ContactResult result{.state = from};
  auto& [state, summary] = result;
  state.loads = loads;
  Eigen::VectorXd point = guess.cwiseProduct(inverse_roots);
  Eigen::VectorXd residual(point.size());
  mixer_.reset();
  while (summary.iterations < options_.max_iterations) {
    ++summary.iterations;
    state.applied = point.cwiseProduct(roots_);
    response_.apply(state.applied, state.displacements);
    state.displacements += loaded;
    // The bodies carry the force `applied - spring * displacement`. The law answers with the force and the
    // displacement that keep `force - spring * displacement`, and the two agree at the solution.
    state.forces =
        softening.cwiseProduct(state.applied + springs_.cwiseProduct(stuck - 2 * state.displacements));
    for (Eigen::Index node = 0; node < response_.interface.size(); ++node) {
      const NodeForce answer = coulomb(state.forces.segment<3>(3 * node), law.friction);
      state.forces.segment<3>(3 * node) = answer.force;
      state.status[node] = answer.status;
    }
    residual = (state.forces - state.applied + springs_.cwiseProduct(state.displacements))
                   .cwiseProduct(inverse_roots);
    summary.relative_residual = residual.norm() / typical_size_;
    summary.converged = summary.relative_residual <= options_.tolerance;
    if (summary.converged || !std::isfinite(summary.relative_residual)) break;
    residual *= relaxation;
    mixer_.advance(point, residual);
  }

  state.displacements += residual.cwiseProduct(inverse_roots);
  for (Eigen::Index node = 0; node < response_.interface.size(); ++node) {
    if (state.status[node] == Status::stick) continue;
    for (const Eigen::Index index : {3 * node + hoop, 3 * node + axial}) {
      state.slip(index) =
          state.displacements(index) + law.misfit(index) + law.compliance(index) * state.forces(index);
    }
  }
  return result;
}

}  // namespace holdfast::contact
