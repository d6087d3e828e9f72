#include "app/with_fem/contact_pictures.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "extract/pressure.hpp"
#include "fem/elasticity.hpp"
#include "io/vtu.hpp"
#include "model/units.hpp"

namespace holdfast::app {
namespace {

using io::report::in_unit;
using io::report::Plot;

std::vector<double> sides_of(const contact::Interface& interface) {
  return interface.half ? std::vector{1.0, -1.0} : std::vector{1.0};
}

/// In the machine's directions, for a node at `angle` from a load at `load_angle`, or (`side` -1) its mirror
/// image.
std::array<double, 3> cartesian(Eigen::Vector3d vector, double angle, double side, double load_angle) {
  vector(contact::hoop) *= side;
  vector = fem::cylinder_frame(load_angle + side * angle) * vector;
  return {vector.x(), vector.y(), vector.z()};
}

void add_state(io::VtuGrid& grid, const contact::Interface& interface, const contact::ContactState& state,
               double load_angle, const std::string& suffix) {
  io::VtuGrid::Field pressure{"pressure" + suffix};
  io::VtuGrid::Field shear{"shear" + suffix, 3};
  io::VtuGrid::Field slip{"slip" + suffix, 3};
  io::VtuGrid::Field status{"state" + suffix};
  for (const double side : sides_of(interface)) {
    for (Eigen::Index index = 0; index < interface.size(); ++index) {
      const contact::Node& node = interface.nodes[index];
      Eigen::Vector3d traction = state.forces.segment<3>(3 * index) / node.area;
      pressure.values.push_back(std::abs(std::exchange(traction(contact::radial), 0)));
      for (const double value : cartesian(traction, node.angle, side, load_angle))
        shear.values.push_back(value);
      for (const double value : cartesian(state.slip.segment<3>(3 * index), node.angle, side, load_angle))
        slip.values.push_back(value);
      status.values.push_back(static_cast<double>(state.status[index]));
    }
  }
  grid.fields.insert(grid.fields.end(), {pressure, shear, slip, status});
}

/// Each face gives a quarter to each of its corners.
Plot status_map(const std::string& title, const contact::Interface& interface,
                const contact::ContactState& state) {
  constexpr std::array names{"Stick", "Slip", "Open"};
  constexpr std::array colours{0, 4, 3};
  Plot plot{.title = title,
            .x = {"z", "mm"},
            .y = {"Angle from the load's direction", "deg", false, interface.half ? 0 : -180, 180}};
  for (const auto& face : interface.faces) {
    Eigen::Matrix<double, 2, 4> corners;
    for (int corner = 0; corner < 4; ++corner) {
      const contact::Node& node = interface.nodes[face[corner]];
      const double near = interface.nodes[face[0]].angle;
      corners.col(corner) << 1e3 * node.z,
          (near + std::remainder(node.angle - near, 2 * std::numbers::pi)) * 180 / std::numbers::pi;
    }
    plot.x.lowest = std::min(plot.x.lowest.value_or(corners(0, 0)), corners.row(0).minCoeff());
    plot.x.highest = std::max(plot.x.highest.value_or(corners(0, 0)), corners.row(0).maxCoeff());
    for (int corner = 0; corner < 4; ++corner) {
      const auto status = static_cast<std::size_t>(state.status[face[corner]]);
      io::report::Shape shape{.label = names[status], .colour = colours[status]};
      const Eigen::Vector2d own = corners.col(corner);
      for (const Eigen::Vector2d& point : std::array<Eigen::Vector2d, 4>{
               own, (own + corners.col((corner + 1) % 4)) / 2, corners.rowwise().mean(),
               (own + corners.col((corner + 3) % 4)) / 2}) {
        shape.corners.push_back({point(0), point(1)});
      }
      plot.shapes.push_back(std::move(shape));
    }
  }
  return plot;
}

}  // namespace

std::string contact_vtu(const extract::JointAnalysis& analysis, double load_angle) {
  const contact::Interface& interface = analysis.interface;
  io::VtuGrid grid;
  for (const double side : sides_of(interface)) {
    for (auto face : interface.faces) {
      if (side < 0) std::reverse(face.begin(), face.end());
      for (const Eigen::Index node : face) grid.corners.push_back(grid.points.size() + node);
    }
    for (const contact::Node& node : interface.nodes)
      grid.points.push_back(cartesian({interface.radius, 0, node.z}, node.angle, side, load_angle));
  }
  add_state(grid, interface, analysis.shrunk, load_angle, "");
  if (analysis.loaded() != nullptr) add_state(grid, interface, *analysis.loaded(), load_angle, "_loaded");
  return io::vtu_text(grid);
}

std::vector<Plot> contact_plots(const extract::JointAnalysis& analysis) {
  const contact::Interface& interface = analysis.interface;
  // The singular ends would flatten the rest.
  const double ceiling = 2.5e-6 * extract::mean_pressure(interface, analysis.shrunk);
  Plot pressure{.title = "Pressure, mean around the shank",
                .x = {"z", "mm"},
                .y = {"Pressure", "MPa", false, 0, ceiling},
                .wide = true};
  const auto add_profile = [&](const char* label, const contact::ContactState& state) {
    const extract::PressureProfile profile = extract::pressure_profile(interface, state);
    pressure.series.push_back({label, in_unit(profile.z, "mm"), in_unit(profile.pressure, "MPa"),
                               io::report::Style::line_with_points});
  };
  add_profile("Shrunk", analysis.shrunk);
  if (analysis.running.loads(contact::spin) > 0) add_profile("At speed", analysis.running);
  std::vector<Plot> plots{pressure, status_map("The interface unrolled: shrunk", interface, analysis.shrunk)};
  if (const contact::ContactState* loaded = analysis.loaded()) {
    const double force = loaded->loads(contact::tip_force) + loaded->loads(contact::mouth_force);
    plots.push_back(
        status_map("The interface unrolled: at " + format_quantity(force, "N"), interface, *loaded));
  }
  return plots;
}

std::vector<Plot> loop_plots(const extract::JointAnalysis& analysis) {
  Plot whole{.title = "Settled loops", .x = {"Tip deflection", "µm"}, .y = {"Tip force", "N"}};
  Plot slip{.title = "The same loops, less the stuck joint's deflection",
            .x = {"Tip deflection from slip", "µm"},
            .y = whole.y};
  for (const extract::SettledCycle& cycle : analysis.cycles) {
    const double centre = cycle.deflections.back() - cycle.secant_compliance * cycle.tip_force;
    whole.series.push_back({.label = format_quantity(cycle.tip_force, "N"), .y = cycle.forces});
    slip.series.push_back(whole.series.back());
    for (std::size_t step = 0; step < cycle.forces.size(); ++step) {
      const double deflection = cycle.deflections[step] - centre;
      whole.series.back().x.push_back(1e6 * deflection);
      slip.series.back().x.push_back(
          1e6 * (deflection - analysis.reference.static_compliance * cycle.forces[step]));
    }
  }
  return {whole, slip};
}

std::vector<Plot> published_plots(const extract::PublishedJoint& published) {
  const std::array<io::report::Axis, 6> axes{{{"k_yf", "N/m"},
                                              {"k_ym", "N m/m"},
                                              {"k_thetaf", "N/rad"},
                                              {"k_thetam", "N m/rad"},
                                              {"c_yf omega", "N/m"},
                                              {"c_ym omega", "N m/m"}}};
  std::vector<Plot> plots;
  for (int term = 0; term < 6; ++term) {
    io::report::Series model{"3D model", in_unit(published.z, "mm"), {}, io::report::Style::points};
    io::report::Series fitted{term < 4 ? "Regression" : "Mean"};
    for (std::size_t index = 0; index < published.z.size(); ++index) {
      model.y.push_back(term < 4 ? published.stiffness[index](term / 2, term % 2)
                                 : published.damping[index](term % 2));
    }
    for (const rcsa::Station& station : published.joint.stations) {
      fitted.x.push_back(1e3 * station.z);
      fitted.y.push_back(term < 4 ? station.stiffness(term / 2, term % 2) : station.loss(0, term % 2));
    }
    plots.push_back(
        {.title = axes[term].quantity, .x = {"z", "mm"}, .y = axes[term], .series = {model, fitted}});
  }
  return plots;
}

}  // namespace holdfast::app
