#include "cad/axis.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>

#include "holdfast/errors.hpp"

namespace holdfast::cad {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

struct Patch {
  Vector3d centre;  ///< From the centroid of the whole surface.
  Vector3d normal;
  double area = 0;
};

struct Survey {
  std::vector<Patch> patches;
  Matrix3d spread = Matrix3d::Zero();  ///< Second moments of the surface about its centroid.
};

Survey survey_of(const Mesh& mesh) {
  Survey survey;
  survey.patches.reserve(mesh.triangles.size());
  const Vector3d origin(mesh.vertices[0].data());
  Vector3d first_moment = Vector3d::Zero();
  double total = 0;
  for (const Triangle& triangle : mesh.triangles) {
    Matrix3d corners;
    for (int index = 0; index < 3; ++index)
      corners.col(index) = Vector3d(mesh.vertices[triangle[index]].data()) - origin;
    const Vector3d normal = (corners.col(1) - corners.col(0)).cross(corners.col(2) - corners.col(0));
    const double area = normal.norm() / 2;
    if (!(area > 0)) continue;
    const Vector3d centre = corners.rowwise().mean();
    survey.patches.push_back({centre, normal / (2 * area), area});
    survey.spread += area / 12 * (corners * corners.transpose() + 9 * centre * centre.transpose());
    first_moment += area * centre;
    total += area;
  }
  if (!(total > 0)) throw InputError("has triangles without any area");
  survey.spread -= first_moment * first_moment.transpose() / total;
  for (Patch& patch : survey.patches) patch.centre -= first_moment / total;
  return survey;
}

template <class Test>
double area_where(const Survey& survey, const Test& test) {
  double area = 0;
  for (const Patch& patch : survey.patches) area += test(patch) ? patch.area : 0;
  return area;
}

/// The area whose normals meet the axis, as those of a turned surface do. Flat faces would suit any
/// direction square to them, and count for little.
double turned_area(const Survey& survey, const Vector3d& axis) {
  const auto flat = [&](const Patch& patch) { return std::abs(patch.normal.dot(axis)) > 0.999; };
  return 0.1 * area_where(survey, flat) + area_where(survey, [&](const Patch& patch) {
           const Vector3d around = axis.cross(patch.centre);
           return !flat(patch) && std::abs(patch.normal.dot(around)) < 0.08 * around.norm();
         });
}

/// The area that is exactly parallel or square to the axis.
double aligned_area(const Survey& survey, const Vector3d& axis) {
  return area_where(survey, [&](const Patch& patch) {
    return std::abs(patch.normal.dot(axis)) < 1e-4 || patch.normal.cross(axis).squaredNorm() < 1e-8;
  });
}

/// Flats and pockets tilt the principal axes; cylinders and end faces tell the true direction.
Vector3d squared_up(const Survey& survey, Vector3d axis) {
  for (const double tolerance : {0.1, 0.02, 0.004, 0.0005}) {
    Matrix3d misfit = Matrix3d::Zero();
    for (const Patch& patch : survey.patches) {
      const double along = std::abs(patch.normal.dot(axis));
      if (along < tolerance) misfit += patch.area * patch.normal * patch.normal.transpose();
      if (1 - along * along < tolerance * tolerance)
        misfit += patch.area * (Matrix3d::Identity() - patch.normal * patch.normal.transpose());
    }
    Eigen::SelfAdjointEigenSolver<Matrix3d> solver;
    solver.computeDirect(misfit);
    if (!(solver.eigenvalues()[1] > 0.01 * solver.eigenvalues()[2])) break;
    axis = solver.eigenvectors().col(0);
  }
  return axis;
}

Vector3d rough_axis(const Survey& survey) {
  Eigen::SelfAdjointEigenSolver<Matrix3d> solver;
  solver.computeDirect(survey.spread);
  Vector3d best = solver.eigenvectors().col(2);
  if (solver.eigenvalues()[2] > 3 * solver.eigenvalues()[1]) return best;
  std::vector<Vector3d> candidates = {solver.eigenvectors().col(1), solver.eigenvectors().col(0),
                                      Vector3d::UnitZ(), Vector3d::UnitY(), Vector3d::UnitX()};
  // A model about as long as wide has no clear principal axes, but its normals may have.
  Matrix3d normals = Matrix3d::Zero();
  for (const Patch& patch : survey.patches) normals += patch.area * patch.normal * patch.normal.transpose();
  solver.computeDirect(normals);
  for (const int column : {0, 2}) candidates.emplace_back(solver.eigenvectors().col(column));
  double best_area = turned_area(survey, best);
  for (const Vector3d& candidate : candidates) {
    const double area = turned_area(survey, candidate);
    if (area <= 1.05 * best_area) continue;
    best = candidate;
    best_area = area;
  }
  return best;
}

}  // namespace

Vertex find_axis(const Mesh& mesh) {
  const Survey survey = survey_of(mesh);
  Vector3d axis = squared_up(survey, rough_axis(survey));
  Eigen::Index largest = 0;
  axis.cwiseAbs().maxCoeff(&largest);
  if (axis[largest] < 0) axis = -axis;
  const Vector3d drawn = Vector3d::Unit(largest);
  if (axis[largest] > 0.998 && aligned_area(survey, drawn) >= 0.9 * aligned_area(survey, axis)) axis = drawn;
  return {axis.x(), axis.y(), axis.z()};
}

std::array<Vertex, 3> frame_about(const Vertex& axis) {
  const Vector3d z = Vector3d(axis.data()).normalized();
  const Vector3d guide = std::abs(z.x()) < 0.9 ? Vector3d::UnitX() : Vector3d::UnitY();
  const Vector3d y = z.cross(guide).normalized();
  const Vector3d x = y.cross(z);
  return {{{x.x(), x.y(), x.z()}, {y.x(), y.y(), y.z()}, {z.x(), z.y(), z.z()}}};
}

}  // namespace holdfast::cad
