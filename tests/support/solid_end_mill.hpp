#pragma once

#include "cad/flutes.hpp"

namespace holdfast::testing {

/// Of a tool that is clamped at its rear face. Each is the mean of the two directions.
struct ClampedTool {
  double frequency = 0;   ///< Hz
  double compliance = 0;  ///< Static, at the tip, m/N.
};

/// A 10 mm end mill with a 6 mm core, 25 mm of flutes and 5 mm of fade. `helix` is in degrees.
[[nodiscard]] cad::Flutes sample_flutes(int count, double helix);

inline constexpr double sample_overhang = 0.040;

/// That tool in carbide, by CalculiX with 20-node bricks that follow the helix. `refinement` multiplies the
/// number of bricks along the tool and around it.
[[nodiscard]] ClampedTool solid_end_mill(const cad::Flutes& flutes, int refinement = 1);

struct SlicedEndMill {
  ClampedTool plain;
  ClampedTool corrected;
};

/// The same tool as an STL file, through `holdfast slice` and `holdfast predict`.
[[nodiscard]] SlicedEndMill sliced_end_mill(const cad::Flutes& flutes);

}  // namespace holdfast::testing
