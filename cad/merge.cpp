#include "cad/merge.hpp"

#include <algorithm>
#include <cmath>

#include "cad/section_factors.hpp"
#include "model/parallel.hpp"

namespace holdfast::cad {
namespace {

constexpr std::size_t highest_harmonic = 12;
using Harmonics = std::array<Point, highest_harmonic + 1>;

/// The means of ((x + i y) / radius)^n over the material, times (n + 2) / 2. All but the first vanish for a
/// ring, and the nth turns n times as fast as the section.
Harmonics harmonics_of(const Slice& slice) {
  const double radius = slice.width() / 2;
  Harmonics sum{};
  for (const Contour& contour : slice.contours) {
    Harmonics own{};
    Point from = contour.points.back() / radius;
    for (const Point corner : contour.points) {
      const Point to = corner / radius;
      const double cross = (std::conj(from) * to).imag();
      Point power = 1;
      Point series = 0;
      for (Point& harmonic : own) {
        series = series * from + power;
        power *= to;
        harmonic += cross * series;
      }
      from = to;
    }
    const double sign = (own[0].real() > 0) != contour.hole ? 1 : -1;
    for (std::size_t order = 0; order < sum.size(); ++order)
      sum[order] += sign * own[order] / static_cast<double>(order + 1);
  }
  const double area = sum[0].real();
  for (Point& harmonic : sum) harmonic /= area;
  return sum;
}

/// Per slice, rad/m: the median over the slices nearby of how fast the strongest harmonic turns.
std::vector<double> twists_of(const Stack& stack) {
  const std::vector<Slice>& slices = stack.slices;
  std::vector<Harmonics> harmonics(slices.size());
  parallel_for(slices.size(), [&](std::size_t index) { harmonics[index] = harmonics_of(slices[index]); });
  std::vector<std::optional<double>> rates(slices.size());
  for (std::size_t index = 1; index < slices.size(); ++index) {
    const double distance = slices[index].z - slices[index - 1].z;
    double strongest = 0.005 * 0.005;
    for (std::size_t order = 1; order <= highest_harmonic && distance > 0; ++order) {
      const Point turn = harmonics[index][order] * std::conj(harmonics[index - 1][order]);
      if (!(std::abs(turn) > strongest)) continue;
      strongest = std::abs(turn);
      rates[index] = std::arg(turn) / (static_cast<double>(order) * distance);
    }
  }
  std::vector<double> twists(slices.size());
  for (std::size_t index = 0; index < slices.size(); ++index) {
    if (!rates[index] && !(index + 1 < slices.size() && rates[index + 1])) continue;
    const double reach = slices[index].width() / 2;
    std::vector<std::array<double, 2>> nearby;  // Rate and length.
    double length = 0;
    for (std::size_t other = 1; other < slices.size(); ++other) {
      if (!rates[other] || slices[other].z < slices[index].z - reach ||
          slices[other - 1].z > slices[index].z + reach)
        continue;
      nearby.push_back({*rates[other], slices[other].z - slices[other - 1].z});
      length += nearby.back()[1];
    }
    // Facets make the rate zigzag about the truth, so the middle half is averaged.
    std::ranges::sort(nearby);
    double passed = 0;
    for (const auto& [rate, share] : nearby) {
      const auto inside = [&](double position) { return std::clamp(position / length, 0.25, 0.75); };
      twists[index] += 2 * rate * (inside(passed + share) - inside(passed));
      passed += share;
    }
  }
  return twists;
}

std::vector<Piece> pieces_of(const Slice& slice) {
  std::vector<Piece> pieces;
  pieces.reserve(slice.contours.size());
  for (const Contour& contour : slice.contours) pieces.push_back({contour.part, contour.own});
  std::ranges::sort(pieces, {}, &Piece::part);
  return pieces;
}

/// Within each run of slices that have the same parts, those that straight lines need.
std::vector<std::size_t> changing_slices(const Stack& stack, const std::vector<double>& twists) {
  const double width = stack.width();
  std::vector<std::size_t> kept;
  std::vector<Sample> run;
  for (std::size_t index = 0; index < stack.slices.size(); ++index) {
    const Slice& slice = stack.slices[index];
    const std::vector<Piece> pieces = pieces_of(slice);
    Sample& sample = run.emplace_back(size_of(slice, width));
    for (const Piece& piece : pieces) sample.values.push_back(std::sqrt(std::max(piece.moments.area, 0.0)));
    sample.tolerances.resize(sample.values.size(), 4 * sample.tolerances[0]);
    sample.values.push_back(twists[index] * sample.values[0] / 2);
    sample.tolerances.push_back(0.05);
    if (index + 1 < stack.slices.size() &&
        std::ranges::equal(pieces, pieces_of(stack.slices[index + 1]), {}, &Piece::part, &Piece::part))
      continue;
    for (const std::size_t corner : corners_of(run)) kept.push_back(index + 1 - run.size() + corner);
    run.clear();
  }
  return kept;
}

/// Slices with nearly the same numbers here have nearly the same factors, whatever their size.
std::array<double, 4> likeness_of(const Slice& slice, double twist) {
  const Moments material = slice.material();
  const auto [major, minor] = material.principal();
  const double radius = slice.width() / 2;
  return {std::log(material.area / (radius * radius)), std::log(major / (material.area * material.area)),
          std::log(minor / (material.area * material.area)), std::abs(twist) * radius};
}

}  // namespace

std::vector<SectionShape> merged_sections(const Stack& stack) {
  const std::vector<double> twists = twists_of(stack);
  const std::vector<std::size_t> kept = changing_slices(stack, twists);
  std::vector<SectionShape> sections;
  std::vector<std::array<double, 4>> likenesses;
  std::vector<std::size_t> solved;
  std::vector<std::size_t> stand_in;
  for (const std::size_t index : kept) {
    const Slice& slice = stack.slices[index];
    likenesses.push_back(likeness_of(slice, twists[index]));
    const auto alike = std::ranges::find_if(solved, [&](std::size_t other) {
      return std::ranges::equal(likenesses[other], likenesses.back(),
                                [](double a, double b) { return std::abs(a - b) < 0.015; });
    });
    stand_in.push_back(alike != solved.end() ? *alike : sections.size());
    if (stand_in.back() == sections.size()) solved.push_back(sections.size());
    sections.push_back(
        {.z = slice.z, .width = slice.width(), .twist = twists[index], .pieces = pieces_of(slice)});
  }
  parallel_for(solved.size(), [&](std::size_t task) {
    SectionShape& section = sections[solved[task]];
    const Slice& slice = stack.slices[kept[solved[task]]];
    section.shear_coefficient = shear_coefficient(slice);
    section.helix_factor = helix_factor(slice, section.twist);
  });
  for (std::size_t index = 0; index < sections.size(); ++index) {
    sections[index].shear_coefficient = sections[stand_in[index]].shear_coefficient;
    sections[index].helix_factor = sections[stand_in[index]].helix_factor;
  }
  return sections;
}

}  // namespace holdfast::cad
