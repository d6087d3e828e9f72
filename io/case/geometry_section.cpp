#include "io/case/geometry_section.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/case/cad_section.hpp"
#include "io/case/material_section.hpp"
#include "model/limits.hpp"
#include "model/units.hpp"

namespace holdfast::io {
namespace {

constexpr Range size_range{1e-6, 1e3};

/// One diameter, or the two of a cone.
std::array<double, 2> read_diameters(const Entry& entry) {
  if (!entry.is(Node::Kind::list)) return {entry.number(), entry.number()};
  if (entry.node().children.size() != 2) entry.fail("must be one diameter, or two for a cone");
  const std::vector<Entry> ends = entry.items(2);
  return {ends[0].number(), ends[1].number()};
}

/// `before` is the segment that the first one adjoins, if any.
std::vector<Segment> read_segments(const Entry& list, const char* diameter_key,
                                   std::optional<Segment> before) {
  const double default_bore = before ? before->bore[1] : 0;
  std::vector<Segment> segments;
  for (const Entry& item : list.items(limits::segments)) {
    Segment segment{
        item["length"].number(), read_diameters(item[diameter_key]), {default_bore, default_bore}};
    if (item["bore"].present()) segment.bore = read_diameters(item["bore"]);
    for (const std::size_t end : {0, 1}) {
      if (segment.bore[end] >= 0.999 * segment.outer_diameter[end]) {
        item[diameter_key].fail(fmt::format("must exceed the bore, {}", millimetres(segment.bore[end])));
      }
    }
    if (before && std::max(before->bore[1], segment.bore[0]) >=
                      0.999 * std::min(before->outer_diameter[1], segment.outer_diameter[0])) {
      item.fail("does not touch the segment before it: one lies inside the other's bore");
    }
    segments.push_back(segment);
    before = segment;
  }
  return segments;
}

Tool read_tool(const Entry& table) {
  Tool tool{read_material(table["material"]), table["diameter"].number(), table["bore"].number(),
            table["insertion"].number(), table["overhang"].number()};
  if (tool.bore >= 0.95 * tool.diameter) {
    table["bore"].fail(
        fmt::format("must be less than 95% of the shank's diameter, {}", millimetres(tool.diameter)));
  }
  tool.segments = read_segments(table["segments"], "diameter", cylinder(0, tool.diameter, tool.bore));
  double stepped = 0;
  for (const Segment& segment : tool.segments) stepped += segment.length;
  if (stepped > tool.overhang * (1 + 1e-9)) {
    table["overhang"].fail(
        fmt::format("is less than the length of the tool's segments, {}", millimetres(stepped)));
  }
  add_tool_sections(tool, table);
  return tool;
}

/// How far from the mouth the shank can go in.
double bore_depth(const Body& holder, double diameter) {
  double depth = 0;
  const auto admits = [&](double bore) { return bore > diameter || same_diameter(bore, diameter); };
  for (auto segment = holder.segments.rbegin(); segment != holder.segments.rend(); ++segment) {
    const auto [rear, front] = segment->bore;
    if (!admits(front)) break;
    if (!admits(rear)) return depth + segment->length * std::max(front - diameter, 0.0) / (front - rear);
    depth += segment->length;
  }
  return depth;
}

void check_grip(const Geometry& geometry, const Entry& tool) {
  const double diameter = geometry.tool.diameter;
  const double depth = bore_depth(geometry.holder, diameter);
  Geometry deepest = geometry;
  deepest.tool.insertion = depth;
  if (deepest.lands().empty()) {
    tool["diameter"].fail(fmt::format(
        "meets no bore of its own size; the holder's bore at the mouth is {}. Give both the same nominal "
        "diameter, and the interference in [fit]",
        millimetres(geometry.holder.segments.back().bore[1])));
  }
  if (geometry.tool.insertion > depth + position_tolerance * diameter) {
    tool["insertion"].fail(fmt::format("exceeds the depth of the holder's bore, {}", millimetres(depth)));
  }
  if (geometry.lands().empty() || geometry.grip().length() < 0.05 * diameter) {
    tool["insertion"].fail("leaves less than a twentieth of the shank's diameter in contact with the bore");
  }
}

}  // namespace

Keys body_keys(const std::string& path) {
  Keys keys = material_keys(path + ".material");
  keys.insert(keys.end(), {{.path = path + ".segments",
                            .help = "Tubes and cones, listed from the base (the flange) outwards."},
                           {.path = path + ".segments.length",
                            .unit = "mm",
                            .range = size_range,
                            .help = "Length of the segment."},
                           {.path = path + ".segments.outer_diameter",
                            .unit = "mm",
                            .range = size_range,
                            .help = "One diameter, or two for a cone, base side first."},
                           {.path = path + ".segments.bore",
                            .unit = "mm",
                            .range = not_negative,
                            .fallback = R"("0 mm")",
                            .help = "One diameter, or two for a cone."}});
  return keys;
}

Keys geometry_keys() {
  Keys keys = body_keys("holder");
  const Keys material = material_keys("tool.material");
  keys.insert(keys.end(), material.begin(), material.end());
  keys.insert(
      keys.end(),
      {{.path = "tool.diameter",
        .unit = "mm",
        .range = size_range,
        .help = "Nominal diameter of the shank. It is gripped wherever the holder's bore has this diameter."},
       {.path = "tool.bore",
        .unit = "mm",
        .range = not_negative,
        .fallback = R"("0 mm")",
        .help = "Diameter of a central coolant channel."},
       {.path = "tool.insertion",
        .unit = "mm",
        .range = size_range,
        .help = "From the holder's mouth to the shank's rear face."},
       {.path = "tool.overhang",
        .unit = "mm",
        .range = size_range,
        .help = "From the holder's mouth to the tip."},
       {.path = "tool.segments",
        .help = "The front part of a stepped tool, listed towards the tip. The shank takes the rest of the "
                "overhang."},
       {.path = "tool.segments.length", .unit = "mm", .range = size_range, .help = "Length of the segment."},
       {.path = "tool.segments.diameter",
        .unit = "mm",
        .range = size_range,
        .help = "One diameter, or two for a cone, shank side first."},
       {.path = "tool.segments.bore",
        .unit = "mm",
        .range = not_negative,
        .help = "By default, the shank's."}});
  return keys;
}

Body read_body(const Entry& table) {
  if (!table.present()) table.fail("is missing; it needs a material and segments");
  // Only [holder] declares sections, so only there can they be present.
  if (table["sections"].present()) return read_sliced_body(table);
  refuse_without_sections(table);
  Body body{read_material(table["material"]),
            read_segments(table["segments"], "outer_diameter", std::nullopt)};
  if (body.segments.empty()) table["segments"].fail("must list at least one segment");
  return body;
}

Geometry read_geometry(const Entry& holder, const Entry& tool) {
  if (holder["sections"].present()) {
    holder["sections"].fail(
        "stands for a whole assembly, which takes no [tool]. Slice the holder alone, and use its segments");
  }
  Geometry geometry{read_body(holder), read_tool(tool)};
  check_grip(geometry, tool);
  return geometry;
}

}  // namespace holdfast::io
