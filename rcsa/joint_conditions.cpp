#include <fmt/format.h>

#include "rcsa/joint_table.hpp"

namespace holdfast::rcsa {
namespace {

void add_material(std::vector<Condition>& conditions, const std::string& owner, const Material& material) {
  conditions.push_back({owner + ".material.youngs_modulus", "GPa", material.youngs_modulus});
  conditions.push_back({owner + ".material.poisson_ratio", "", material.poisson_ratio});
  conditions.push_back({owner + ".material.density", "kg/m^3", material.density});
}

}  // namespace

std::vector<Condition> joint_conditions(const Geometry& geometry, const std::optional<Fit>& fit) {
  std::vector<Condition> conditions = {{"tool.diameter", "mm", geometry.tool.diameter},
                                       {"tool.bore", "mm", geometry.tool.bore},
                                       {"tool.insertion", "mm", geometry.tool.insertion},
                                       {"tool.overhang", "mm", geometry.tool.overhang}};
  add_material(conditions, "tool", geometry.tool.material);
  add_material(conditions, "holder", geometry.holder.material);
  const std::vector<Segment>& segments = geometry.holder.segments;
  conditions.push_back({"holder.segments.count", "", static_cast<double>(segments.size())});
  for (std::size_t index = 0; index < segments.size(); ++index) {
    const std::string name = fmt::format("holder.segments[{}].", index);
    conditions.push_back({name + "length", "mm", segments[index].length});
    for (const std::size_t end : {0, 1}) {
      conditions.push_back(
          {fmt::format("{}outer_diameter[{}]", name, end), "mm", segments[index].outer_diameter[end]});
      conditions.push_back({fmt::format("{}bore[{}]", name, end), "mm", segments[index].bore[end]});
    }
  }
  if (!fit) return conditions;
  conditions.insert(conditions.end(),
                    {{"fit.radial_interference", "um", fit->radial_interference},
                     {"fit.friction", "", fit->friction},
                     {"fit.assembly.thermal", "", fit->process == AssemblyProcess::thermal ? 1.0 : 0.0},
                     {"fit.bore_taper", "um", fit->bore_taper * geometry.grip().length()},
                     {"fit.spindle_speed", "rpm", fit->spindle_speed},
                     {"fit.roughness", "um", fit->roughness ? fit->roughness->length_scale : 0}});
  if (fit->roughness)
    conditions.push_back({"fit.tangential_stiffness_ratio", "", fit->roughness->tangential_ratio});
  return conditions;
}

}  // namespace holdfast::rcsa
