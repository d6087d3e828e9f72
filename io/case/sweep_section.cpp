#include "io/case/sweep_section.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "model/limits.hpp"
#include "model/units.hpp"

namespace holdfast::io {
namespace {

constexpr std::size_t most_sweep_axes = 8;

Node number_node(double value, const std::string& unit, const std::string& origin) {
  if (unit.empty()) return {.kind = Node::Kind::number, .number = value, .origin = origin};
  return {.kind = Node::Kind::text,
          .text = fmt::format("{:.15g} {}", value / parse_unit(unit).scale, unit),
          .origin = origin};
}

/// Gives every bore that has the old shank's diameter the new one.
Case with_bores_following(const Case& original, Case changed, const Node& diameter) {
  if (!original["tool.diameter"].present()) return changed;
  const double shank = original["tool.diameter"].number();
  for (const Entry& segment : original["holder.segments"].items(limits::segments)) {
    if (!segment["bore"].present()) continue;
    for (const Entry& bore : segment["bore"].items(2)) {
      if (same_diameter(bore.number(), shank)) changed = changed.with(bore.name(), diameter);
    }
  }
  return changed;
}

}  // namespace

Keys sweep_keys() {
  return {{.path = "sweep",
           .open = true,
           .help = fmt::format(
               "For `holdfast sweep`: any keys, each with a list or a range, as in `\"tool.insertion\" = "
               "[\"20 mm\", \"25 mm\"]`. At most {} keys and {} points.",
               most_sweep_axes, limits::sweep_points)}};
}

Sweep::Sweep(Case base) : base_(std::move(base)) {
  const Entry table = base_["sweep"];
  if (table.members().empty())
    table.fail(R"(must name at least one key, as in "tool.insertion" = ["20 mm", "25 mm"])");
  add_axes(table, "");
  double points = 1;
  for (const rcsa::TableAxis& axis : axes_) points *= static_cast<double>(axis.values.size());
  if (axes_.size() > most_sweep_axes)
    table.fail(fmt::format("has {} keys, and the limit is {}", axes_.size(), most_sweep_axes));
  if (points > limits::sweep_points)
    table.fail(fmt::format("has {:.0f} points, and the limit is {}", points, limits::sweep_points));
}

void Sweep::add_axes(const Entry& table, const std::string& prefix) {
  for (const Entry& member : table.members()) {
    const std::string path = prefix + member.node().name;
    // A dotted key without quotes arrives as nested tables.
    const bool is_range = member.node().find("from") != nullptr || member.node().find("to") != nullptr;
    if (member.is(Node::Kind::table) && !is_range) {
      add_axes(member, path + ".");
    } else {
      add_axis(path, member);
    }
  }
}

void Sweep::add_axis(const std::string& path, const Entry& values) {
  const std::string origin = values.node().origin;
  static_cast<void>(
      base_.with(path, {.kind = Node::Kind::text, .origin = origin}));  // Refuses an unknown key.
  const Key* key = find_key(declared_path(path));
  if (key == nullptr || key->path == "sweep") values.fail("must name a single value, not a table");
  if (std::any_of(axes_.begin(), axes_.end(), [&](const auto& axis) { return axis.key == path; }))
    values.fail("is swept twice");
  const bool numeric = !key->unit.empty() || std::isfinite(key->range.lowest);
  rcsa::TableAxis axis{path, key->unit};
  std::vector<Node> nodes;
  if (numeric) {
    axis.values = values.declared_as(key->path).numbers(limits::sweep_points);
    for (const double value : axis.values) nodes.push_back(number_node(value, key->unit, origin));
    if (std::set(axis.values.begin(), axis.values.end()).size() != nodes.size())
      values.fail("lists a value twice");
  } else {
    for (const Entry& item : values.items(limits::sweep_points)) {
      axis.values.push_back(static_cast<double>(nodes.size()));
      nodes.push_back(item.node());
    }
  }
  if (nodes.empty()) values.fail("must list at least one value");
  axes_.push_back(std::move(axis));
  values_.push_back(std::move(nodes));
  named_.push_back(!numeric);
}

std::size_t Sweep::size() const {
  std::size_t points = 1;
  for (const rcsa::TableAxis& axis : axes_) points *= axis.values.size();
  return points;
}

Case Sweep::at(std::size_t point) const {
  const std::vector<std::size_t> indices = rcsa::grid_indices(axes_, point);
  Case changed = base_.with("sweep", {});
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    const Node& value = values_[axis][indices[axis]];
    if (axes_[axis].key == "tool.diameter") changed = with_bores_following(base_, std::move(changed), value);
    changed = changed.with(axes_[axis].key, value);
  }
  return changed;
}

std::string Sweep::name_of(std::size_t axis, std::size_t index) const {
  const Node& value = values_[axis][index];
  return !named_[axis] ? "" : value.kind == Node::Kind::text ? value.text : value.as_toml();
}

std::string Sweep::describe(std::size_t point) const {
  const std::vector<std::size_t> indices = rcsa::grid_indices(axes_, point);
  std::vector<std::string> parts;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    const std::size_t index = indices[axis];
    parts.push_back(axes_[axis].key + " = " +
                    (named_[axis] ? name_of(axis, index)
                                  : format_quantity(axes_[axis].values[index], axes_[axis].unit, 6)));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace holdfast::io
