#include "io/case/feature_section.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "holdfast/errors.hpp"
#include "io/encoding.hpp"
#include "io/files.hpp"
#include "model/units.hpp"

namespace holdfast::io {
namespace {

constexpr std::size_t most_rings_of_holes = 8;

/// The holder's segments with their places.
std::vector<std::pair<Interval, Segment>> placed_segments(const Body& holder) {
  std::vector<std::pair<Interval, Segment>> placed;
  double z = holder.start;
  for (const Segment& segment : holder.segments) {
    placed.emplace_back(Interval{z, z + segment.length}, segment);
    z += segment.length;
  }
  return placed;
}

Flat read_flat(const Entry& table, const Geometry& geometry) {
  const Tool& tool = geometry.tool;
  const double length = table["length"].number();
  const double middle = geometry.mouth() - tool.insertion + table["position"].number();
  const Flat flat{{middle - length / 2, middle + length / 2}, table["depth"].number()};
  const double deepest = 0.4 * (tool.diameter - tool.bore) / 2;
  if (flat.depth > deepest)
    table["depth"].fail("must be at most 40% of the shank's wall, " + millimetres(deepest));
  const double margin = flat.depth + 0.02 * tool.diameter;
  if (flat.span.from - margin < geometry.mouth() - tool.insertion ||
      flat.span.to + margin > geometry.grip().to) {
    table["position"].fail(
        "must keep the flat, with its 45 degree ends, between the shank's rear face and the front of the "
        "grip");
  }
  return flat;
}

/// Where the holder's gripping bore starts, however far the shank is inserted.
double first_land_start(Geometry geometry) {
  geometry.tool.insertion = geometry.mouth();
  return geometry.grip().from;
}

Slots read_slots(const Entry& table, const Geometry& geometry) {
  const Slots slots{table["count"].integer(),
                    table["angle"].number(),
                    table["width"].number(),
                    table["depth"].number(),
                    {table["from"].optional_number().value_or(first_land_start(geometry)),
                     table["to"].optional_number().value_or(geometry.mouth())}};
  const double diameter = geometry.tool.diameter;
  if (slots.count * slots.width > 0.6 * std::numbers::pi * diameter || slots.width > 0.7 * diameter ||
      slots.width < 0.01 * diameter) {
    table["width"].fail(
        "must be from 1% to 70% of the shank's diameter, and the slots must leave 40% of its circumference");
  }
  if (slots.span.length() < 0.05 * diameter || slots.span.to > geometry.mouth() * (1 + 1e-9)) {
    table["to"].fail("must lie beyond holder.slots.from, and no further than the mouth at " +
                     millimetres(geometry.mouth()));
  }
  for (const auto& [span, segment] : placed_segments(geometry.holder)) {
    if (span.to <= slots.span.from || span.from >= slots.span.to) continue;
    const double outer = std::min(segment.outer_diameter[0], segment.outer_diameter[1]);
    if (diameter + 2 * slots.depth > 0.95 * outer)
      table["depth"].fail("cuts through the holder's wall, whose outer diameter there is " +
                          millimetres(outer));
  }
  return slots;
}

Holes read_holes(const Entry& table, const Geometry& geometry) {
  Holes holes{table["count"].integer(), table["angle"].number(), table["diameter"].number(),
              table["z"].number()};
  // The mesh is drawn into a circle over a square of twice the hole's diameter.
  const Interval reach{holes.z - holes.diameter, holes.z + holes.diameter};
  const auto segments = placed_segments(geometry.holder);
  const auto home = std::find_if(segments.begin(), segments.end(), [&](const auto& placed) {
    return placed.first.from <= reach.from && placed.first.to >= reach.to;
  });
  if (home == segments.end())
    table["z"].fail("must lie at least the hole's diameter from both ends of one holder segment");
  const double fraction = (holes.z - home->first.from) / home->first.length();
  const double bore = std::max(home->second.bore[0], home->second.bore[1]) / 2;
  const double outer = home->second.outer_diameter_at(fraction) / 2;
  holes.bottom = table["depth"].present() ? outer - table["depth"].number() : 0;
  holes.through = holes.bottom <= bore;
  if (holes.through) holes.bottom = home->second.bore_at(fraction) / 2;
  if (holes.diameter > 1.2 * holes.bottom ||
      2 * std::asin(holes.diameter / 2 / holes.bottom) > std::numbers::pi / holes.count) {
    table["diameter"].fail("is too wide for " + std::to_string(holes.count) +
                           " holes that end at a radius of " + millimetres(holes.bottom) +
                           "; make them narrower or shallower");
  }
  const double rear = geometry.mouth() - geometry.tool.insertion;
  if (holes.through && rear > reach.from && rear < reach.to)
    table["z"].fail("must lie at least the hole's diameter from the shank's rear face");
  return holes;
}

OwnMesh read_own_mesh(const Entry& fem) {
  OwnMesh mesh{.name = fem["mesh"].path().string(), .unit = parse_unit(fem["mesh_unit"].choice()).scale};
  try {
    mesh.bytes = read_file(mesh.name);
    // The word after the version is 1 in a binary file, which must stay as it is.
    if (mesh.bytes.substr(0, 32).find(" 1 8") == std::string::npos)
      mesh.bytes = decode_text(std::move(mesh.bytes));
  } catch (const InputError& error) {
    fem["mesh"].fail(std::string("cannot be read: ") + error.what());
  }
  return mesh;
}

}  // namespace

Keys feature_keys() {
  const Range few{1, 24};
  return {
      {.path = "tool.flat.length",
       .unit = "mm",
       .range = positive,
       .help = "Of a Weldon flat's floor. The flat faces +x, and its ends rise at 45 degrees."},
      {.path = "tool.flat.depth", .unit = "mm", .range = positive, .help = "Below the shank's surface."},
      {.path = "tool.flat.position",
       .unit = "mm",
       .range = positive,
       .help = "From the shank's rear face to the flat's middle."},
      {.path = "holder.slots.count",
       .range = few,
       .help = "Number of equal, evenly spaced slots along the bore."},
      {.path = "holder.slots.width",
       .unit = "mm",
       .range = positive,
       .help = "At the shank's surface; the walls are radial."},
      {.path = "holder.slots.depth", .unit = "mm", .range = positive, .help = "From the shank's surface."},
      {.path = "holder.slots.angle",
       .unit = "deg",
       .fallback = R"("0 deg")",
       .help = "Of the first slot, from x towards y."},
      {.path = "holder.slots.from",
       .unit = "mm",
       .range = not_negative,
       .help = "Where they start, from the base. By default where the gripping bore does."},
      {.path = "holder.slots.to",
       .unit = "mm",
       .range = positive,
       .help = "Where they end. By default at the mouth."},
      {.path = "holder.holes", .help = "Rings of radial holes, drilled from the outside."},
      {.path = "holder.holes.count",
       .range = few,
       .help = "Number of equal, evenly spaced holes in the ring."},
      {.path = "holder.holes.diameter", .unit = "mm", .range = positive, .help = "Of each hole."},
      {.path = "holder.holes.z",
       .unit = "mm",
       .range = positive,
       .help = "From the base to the holes' axes."},
      {.path = "holder.holes.depth",
       .unit = "mm",
       .range = positive,
       .help = "From the outside. Left out, they reach the bore."},
      {.path = "holder.holes.angle",
       .unit = "deg",
       .fallback = R"("0 deg")",
       .help = "Of the first hole, from x towards y."},
      {.path = "fem.mesh",
       .help = "Your own Gmsh mesh of both bodies (MSH 2.2 or 4.1), instead of the generated one. "
               "solid-model.md says what it must satisfy."},
      {.path = "fem.mesh_unit",
       .fallback = R"("mm")",
       .choices = {"mm", "m", "in"},
       .help = "Of that mesh's coordinates."},
  };
}

Features read_features(const Case& input, const Geometry& geometry) {
  Features features;
  if (input["tool.flat"].present()) features.flat = read_flat(input["tool.flat"], geometry);
  if (input["holder.slots"].present()) features.slots = read_slots(input["holder.slots"], geometry);
  for (const Entry& item : input["holder.holes"].items(most_rings_of_holes)) {
    const Holes holes = read_holes(item, geometry);
    for (const Holes& other : features.holes) {
      if (std::abs(other.z - holes.z) < other.diameter + holes.diameter)
        item["z"].fail("must lie at least the sum of both diameters from another ring of holes");
    }
    features.holes.push_back(holes);
  }
  if (input["fem.mesh"].present()) {
    if (features.any())
      input["fem.mesh"].fail(
          "replaces the generated mesh, so flats, slots and holes belong in it, not in the case");
    features.mesh = read_own_mesh(input["fem"]);
  }
  return features;
}

}  // namespace holdfast::io
