#include "io/case/crib_section.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "io/case/geometry_section.hpp"
#include "io/case/lobes_section.hpp"
#include "model/words.hpp"

namespace holdfast::io {
namespace {

constexpr std::size_t most_assemblies = 5000;

/// The tables of one of the crib's lists, whose names must differ.
std::vector<Entry> named_items(const Entry& list) {
  std::vector<Entry> items = list.items(most_assemblies);
  if (items.empty()) list.fail("must list at least one");
  std::set<std::string> names;
  for (const Entry& item : items) {
    if (!names.insert(item["name"].text()).second) item["name"].fail("is used twice");
  }
  return items;
}

Node without_members(Node table, const std::set<std::string>& names) {
  std::erase_if(table.children, [&](const Node& member) { return names.contains(member.name); });
  return table;
}

Case with_given(const Case& input, const std::string& path, const Entry& value) {
  return value.present() ? input.with(path, value.node()) : input;
}

/// Gives each bore that reads "collet" the shank's diameter.
void close_collet(Node& node, const Node& diameter) {
  if (node.name == "bore" && lower_case(trimmed(node.text)) == "collet") node.text = diameter.text;
  for (Node& child : node.children) close_collet(child, diameter);
}

std::optional<Case> tooling_case(const Case& common, const Entry& holder, const Entry& tool) {
  const double diameter = tool["diameter"].declared_as("tool.diameter").number();
  Case input = common.with("tool", without_members(tool.node(), {"name", "cut"}));
  for (const Entry& member : tool["cut"].members())
    input = input.with("cut." + member.node().name, member.node());
  input = with_given(with_given(input, "joint", holder["joint"]), "fit", holder["fit"]);
  if (holder["collets"].present()) {
    check_keys(holder["collets"].node(), "crib.holders.collets");
    const std::vector<Entry> collets = holder["collets"].items(100);
    const auto collet = std::find_if(collets.begin(), collets.end(), [&](const Entry& candidate) {
      return same_diameter(candidate["diameter"].number(), diameter);
    });
    if (collet == collets.end()) return std::nullopt;
    input = with_given(input, "joint", (*collet)["joint"]);
  }
  Node body = without_members(holder.node(), {"name", "joint", "fit", "collets"});
  close_collet(body, tool["diameter"].node());
  input = input.with("holder", body);
  // From the mouth inwards, the first bore that is not wider than the shank must be the one that grips it.
  const std::vector<Segment> segments = read_body(input["holder"]).segments;
  for (auto segment = segments.rbegin(); segment != segments.rend(); ++segment) {
    if (same_diameter(segment->bore[1], diameter) && same_diameter(segment->bore[0], diameter)) return input;
    if (segment->bore[1] < diameter && !same_diameter(segment->bore[1], diameter)) break;
  }
  return std::nullopt;
}

}  // namespace

Keys crib_keys() {
  return {
      {.path = "crib.machines", .help = "The machines of a tool crib."},
      {.path = "crib.machines.name", .help = "Its name in the results."},
      {.path = "crib.machines.base", .open = true, .help = "Its spindle, with the keys of [base]."},
      {.path = "crib.machines.top_speed",
       .unit = "rpm",
       .range = spindle_speed_range,
       .help = "Where lobes.speeds ends for this machine."},
      {.path = "crib.machines.spindle_power",
       .unit = "kW",
       .range = positive,
       .help = "Its lobes.spindle_power."},
      {.path = "crib.holders",
       .open = true,
       .help = "The holders, each with the keys of [holder]. A bore that reads \"collet\" takes the shank's "
               "diameter."},
      {.path = "crib.holders.name", .help = "Its name in the results."},
      {.path = "crib.holders.joint", .open = true, .help = "Replaces [joint] for this holder."},
      {.path = "crib.holders.fit", .open = true, .help = "Replaces [fit] for this holder."},
      {.path = "crib.holders.collets", .help = "If given, the holder takes only shanks of these sizes."},
      {.path = "crib.holders.collets.diameter",
       .unit = "mm",
       .range = positive,
       .help = "The shank that it grips."},
      {.path = "crib.holders.collets.joint", .open = true, .help = "Replaces [joint] for this collet."},
      {.path = "crib.tools", .open = true, .help = "The tool set-ups, each with the keys of [tool]."},
      {.path = "crib.tools.name", .help = "Its name in the results."},
      {.path = "crib.tools.cut", .open = true, .help = "Keys of [cut] that differ for this tool."},
  };
}

Crib read_crib(const Case& input) {
  const Entry table = input["crib"];
  if (!table.present()) table.fail("is missing; it lists machines, holders and tools");
  const std::vector<Entry> machines = named_items(table["machines"]);
  const std::vector<Entry> holders = named_items(table["holders"]);
  const std::vector<Entry> tools = named_items(table["tools"]);
  if (const std::size_t count = machines.size() * holders.size() * tools.size(); count > most_assemblies)
    table.fail(fmt::format("has {} combinations, and the limit is {}", count, most_assemblies));
  const Case common = input.with("crib", {});
  Crib crib;
  for (const Entry& machine : machines) {
    if (!machine["base"].present() && !input["base"].present())
      machine["base"].fail("is missing; a rigid spindle reads base = { type = \"clamped\" }");
    crib.machines.push_back({machine["name"].text(),
                             with_given(with_given(common, "base", machine["base"]), "lobes.spindle_power",
                                        machine["spindle_power"]),
                             machine["top_speed"].optional_number()});
  }
  for (const Entry& holder : holders) {
    for (const Entry& tool : tools)
      crib.toolings.push_back(
          {holder["name"].text(), tool["name"].text(), tooling_case(common, holder, tool)});
  }
  return crib;
}

}  // namespace holdfast::io
