#pragma once

#include <functional>

#include "cad/flutes.hpp"
#include "cad/surface.hpp"

// Synthetic solids along z, in whatever unit their dimensions have.
namespace holdfast::cad {

/// The closed surface through `rings` rings of `around` points, with a flat cap at each end.
/// `point` takes a ring's index and a fraction of the way round it.
[[nodiscard]] std::vector<Facet> loft(std::size_t rings, std::size_t around,
                                      const std::function<Vertex(std::size_t, double)>& point);

/// A profile of (z, diameter), turned about z. It may run back into a blind bore.
[[nodiscard]] std::vector<Facet> turned(const std::vector<std::array<double, 2>>& profile,
                                        std::size_t around);

/// A round shank of the flutes' diameter from `rear`, and flutes that end at `tip`, in `rings` rings.
[[nodiscard]] std::vector<Facet> end_mill(const Flutes& flutes, double rear, double tip, std::size_t rings,
                                          std::size_t around);

/// Tool number `index` of an endless series that is the same on every machine, in millimetres and running
/// towards its tip: end mills, necked tools and cutters with inserts, bare or in a chuck, with or without
/// coolant channels. Each solid is named with its label.
[[nodiscard]] Surface generated_tool(std::size_t index);

inline constexpr std::size_t generated_tool_count = 150;  ///< Those behind the built-in classifier.

}  // namespace holdfast::cad
