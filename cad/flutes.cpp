#include "cad/flutes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "cad/section_factors.hpp"

namespace holdfast::cad {
namespace {

Slice fluted_slice(const Flutes& flutes, double bore, double from_tip) {
  constexpr int points = 720;
  std::vector<Contour> loops(bore > 0 ? 2 : 1);
  for (int index = 0; index < points; ++index) {
    const double fraction = static_cast<double>(index) / points;
    loops[0].points.push_back(flutes.outline(fraction, from_tip));
    if (bore > 0) loops[1].points.push_back(std::polar(bore / 2, 2 * std::numbers::pi * fraction));
  }
  return make_slice(flutes.length + flutes.fade_length - from_tip, std::move(loops));
}

}  // namespace

double Flutes::twist() const { return 2 * std::tan(helix) / diameter; }

Point Flutes::outline(double fraction, double from_tip) const {
  const double sixths = 6 * std::fmod(fraction * count, 1.0);
  double depth = 0;
  if (sixths > 4) {
    depth = 1 - std::pow((sixths - 4) / 2, 3);
  } else if (sixths > 1) {
    depth = (1 - std::cos(std::numbers::pi * (sixths - 1) / 3)) / 2;
  }
  if (from_tip > length) depth *= fade_length > 0 ? std::max(1 - (from_tip - length) / fade_length, 0.0) : 0;
  return std::polar(std::lerp(diameter, core_diameter, depth) / 2,
                    2 * std::numbers::pi * fraction - twist() * from_tip);
}

SlicedModel fluted_model(const Flutes& flutes, double bore) {
  const double total = flutes.length + flutes.fade_length;
  SlicedModel model{.parts = {{.span = {0, total}}}, .front_length = total};
  for (int step = flutes.fade_length > 0 ? 3 : 0; step >= 0; --step) {
    const Slice slice = fluted_slice(flutes, bore, flutes.length + flutes.fade_length * step / 3);
    model.sections.push_back({std::max(slice.z, 0.0),
                              flutes.diameter,
                              shear_coefficient(slice),
                              flutes.twist(),
                              step == 3 ? 1 : helix_factor(slice, flutes.twist()),
                              {{0, slice.material()}}});
  }
  SectionShape tip = model.sections.back();
  tip.z = total;
  tip.pieces[0].moments = fluted_slice(flutes, bore, 0).material();
  model.sections.push_back(tip);
  return model;
}

double fluted_volume(const Flutes& flutes, double bore) {
  const auto area = [&](double into_fade) {
    return fluted_slice(flutes, bore, flutes.length + into_fade * flutes.fade_length).material().area;
  };
  return flutes.length * area(0) + flutes.fade_length * (area(0) + 4 * area(0.5) + area(1)) / 6;
}

}  // namespace holdfast::cad
