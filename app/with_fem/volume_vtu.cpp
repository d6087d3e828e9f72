#include "app/with_fem/volume_vtu.hpp"

#include <Eigen/LU>

#include "fem/elasticity.hpp"
#include "io/vtu.hpp"

namespace holdfast::app {
namespace {

/// From the model's directions to the machine's: once, and for a half model also for its mirror image.
std::vector<Eigen::Matrix3d> placements(const fem::VolumeState& state, double angle) {
  std::vector<Eigen::Matrix3d> turns{fem::cylinder_frame(angle)};
  if (state.half) turns.emplace_back(fem::cylinder_frame(angle) * Eigen::Vector3d(1, -1, 1).asDiagonal());
  return turns;
}

void add_volume_fields(io::VtuGrid& grid, const fem::VolumeState& state, double angle,
                       const std::string& suffix) {
  io::VtuGrid::Field displacement{"displacement" + suffix, 3};
  io::VtuGrid::Field stress{"stress" + suffix, 6};
  io::VtuGrid::Field von_mises{"von_mises" + suffix};
  for (const Eigen::Matrix3d& turn : placements(state, angle)) {
    for (Eigen::Index node = 0; node < state.displacements.cols(); ++node) {
      const Eigen::Vector3d motion = turn * state.displacements.col(node);
      const fem::Voigt tensor = fem::turned_stress(state.stresses.col(node), turn);
      displacement.values.insert(displacement.values.end(), motion.begin(), motion.end());
      for (const int component : {0, 1, 2, 3, 5, 4})
        stress.values.push_back(tensor(component));  // VTK has yz before xz.
      von_mises.values.push_back(fem::von_mises(tensor));
    }
  }
  grid.fields.insert(grid.fields.end(), {displacement, stress, von_mises});
}

}  // namespace

std::string volume_vtu(const fem::ElasticModel& model, const extract::JointAnalysis& analysis, double angle) {
  const fem::VolumeState shrunk = model.volume(analysis.shrunk.applied, analysis.shrunk.loads);
  io::VtuGrid grid{.cell = io::VtuGrid::Cell::hexahedron, .fields = {{"is_tool"}}};
  for (const Eigen::Matrix3d& turn : placements(shrunk, angle)) {
    const std::size_t swap = turn.determinant() < 0 ? 4 : 0;  // A mirror image is turned inside out.
    for (std::size_t corner = 0; corner < shrunk.corners.size(); ++corner)
      grid.corners.push_back(grid.points.size() + shrunk.corners[corner ^ swap]);
    for (std::size_t node = 0; node < shrunk.points.size(); ++node) {
      const Eigen::Vector3d point = turn * shrunk.points[node];
      grid.points.push_back({point.x(), point.y(), point.z()});
      grid.fields.front().values.push_back(shrunk.of_tool[node] ? 1 : 0);
    }
  }
  add_volume_fields(grid, shrunk, angle, "");
  if (const contact::ContactState* loaded = analysis.loaded())
    add_volume_fields(grid, model.volume(loaded->applied, loaded->loads), angle, "_loaded");
  return io::vtu_text(grid);
}

}  // namespace holdfast::app
