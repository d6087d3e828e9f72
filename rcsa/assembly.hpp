#pragma once

#include <vector>

#include "rcsa/beam.hpp"
#include "rcsa/joint.hpp"

namespace holdfast::rcsa {

/// Two beams on one axis and the stations between them. The holder's root sits on the base.
struct Assembly {
  Beam holder;
  Beam tool;  ///< From the shank's rear face to the tip. Empty for an artifact, a workpiece or a bare holder.
  Interval grip;
  std::vector<Station> stations;  ///< As in Joint: none, one or many.
  double mouth = 0;               ///< Where the amplitude's bending moment is taken.

  [[nodiscard]] double tip() const { return (tool.empty() ? holder : tool).back().span.to; }
};

[[nodiscard]] Assembly make_assembly(const Geometry& geometry, const Joint& joint,
                                     BeamTheory theory = BeamTheory::timoshenko);

/// One beam on the base, with no joint.
[[nodiscard]] Assembly make_assembly(Beam beam);

}  // namespace holdfast::rcsa
