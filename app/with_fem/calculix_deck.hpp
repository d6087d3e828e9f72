#pragma once

#include <string>

#include "fem/solid_system.hpp"
#include "model/fit.hpp"

namespace holdfast::app {

/// One load that follows the shrinking, in equal increments.
struct DeckLoad {
  contact::Load load = contact::tip_force;
  double value = 0;
  int increments = 1;
};

/// The solid model as CalculiX input, in mm, N and MPa. Its 20-node hexahedra are the model's cells without
/// their face and middle nodes, and its contact is by penalty. Node n of the mesh is node n + 1 there.
[[nodiscard]] std::string calculix_deck(const fem::SolidSystem& system, const Geometry& geometry,
                                        const Fit& fit, const DeckLoad& load);

/// The weights with which the displacements that a deck prints give its results: rows of quantity, node,
/// direction and weight. Each quantity is the weighted sum.
[[nodiscard]] std::string calculix_weights(const fem::SolidSystem& system);

}  // namespace holdfast::app
