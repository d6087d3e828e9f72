#include "io/case/base_section.hpp"

namespace holdfast::io {
namespace {

/// Nothing where the stiffness is left out, which makes that direction rigid.
std::optional<rcsa::Oscillator> read_oscillator(const Entry& stiffness, const Entry& damping,
                                                const Entry& inertia, double loss_factor) {
  if (stiffness.present()) return {{stiffness.number(), damping.number(), inertia.number(), loss_factor}};
  for (const Entry& entry : {damping, inertia}) {
    if (entry.present()) entry.fail("needs " + stiffness.name());
  }
  return std::nullopt;
}

rcsa::Base read_spring_base(const Entry& table) {
  const double loss_factor = table["loss_factor"].number();
  const auto translation = read_oscillator(table["stiffness"], table["damping"], table["mass"], loss_factor);
  const auto rotation = read_oscillator(table["rotational_stiffness"], table["rotational_damping"],
                                        table["rotary_inertia"], loss_factor);
  if (!translation && !rotation) table["type"].fail("needs stiffness, rotational_stiffness or both");
  return {.x = rcsa::spring_base(translation, rotation), .is_clamped = false};
}

}  // namespace

Keys base_keys() {
  return {
      {.path = "base.type",
       .fallback = R"("clamped")",
       .choices = {"clamped", "spring"},
       .help = "What the holder's root is mounted on."},
      {.path = "base.stiffness",
       .unit = "N/m",
       .range = positive,
       .help = "A spring base's lateral stiffness; rigid if left out."},
      {.path = "base.damping",
       .unit = "N s/m",
       .range = not_negative,
       .fallback = R"("0 N s/m")",
       .help = "Its viscous damping."},
      {.path = "base.mass",
       .unit = "kg",
       .range = not_negative,
       .fallback = R"("0 kg")",
       .help = "Its moving mass."},
      {.path = "base.rotational_stiffness",
       .unit = "N m/rad",
       .range = positive,
       .help = "A spring base's tilting stiffness; rigid if left out."},
      {.path = "base.rotational_damping",
       .unit = "N m s/rad",
       .range = not_negative,
       .fallback = R"("0 N m s/rad")",
       .help = "Its viscous damping."},
      {.path = "base.rotary_inertia",
       .unit = "kg m^2",
       .range = not_negative,
       .fallback = R"("0 kg m^2")",
       .help = "Its rotary inertia."},
      {.path = "base.loss_factor",
       .range = {0, 1},
       .fallback = "0",
       .help = "Hysteretic damping of both springs."},
  };
}

rcsa::Base read_base(const Entry& table, Diagnostics& diagnostics) {
  if (table["type"].choice() == "spring") return read_spring_base(table);
  for (const Entry& member : table.members()) {
    if (member.node().name != "type")
      diagnostics.warn(member.name() + " is not used, because the base is clamped.");
  }
  return {};
}

}  // namespace holdfast::io
