#include "io/case/measurement_section.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "io/case/frf_entry.hpp"
#include "io/case/geometry_section.hpp"
#include "model/units.hpp"
#include "rcsa/measured/lines.hpp"
#include "rcsa/measured/sensor.hpp"

namespace holdfast::io {
namespace {

rcsa::Sensor read_sensor(const Entry& table) {
  return {table["sensor_mass"].number(), table["cable_damping"].number(), table["delay"].number()};
}

/// Equations 33 and 34 of Li et al. (2015).
void check_calibration_shaft(const Entry& table, const Body& shaft, Diagnostics& diagnostics) {
  constexpr double least_slenderness = 2.5;
  double diameter = 0;
  for (const Segment& segment : shaft.segments)
    diameter = std::max({diameter, segment.outer_diameter[0], segment.outer_diameter[1]});
  if (shaft.end() < least_slenderness * diameter * (1 - 1e-9)) {
    diagnostics.warn(fmt::format(
        "The calibration shaft's free length is {:.2g} diameters. Below 2.5, Li et al. (2015) found the "
        "chuck's frequencies up to 25% off.",
        shaft.end() / diameter));
  }
  const std::optional<double> chuck = table["chuck_length"].optional_number();
  if (chuck && (3 * shaft.end() < *chuck * (1 - 1e-9) || 3 * shaft.end() > 2 * *chuck * (1 + 1e-9))) {
    diagnostics.warn(fmt::format(
        "The calibration shaft's free length, {}, lies outside {} to {}: Li et al. (2015) advise one to two "
        "thirds of the chuck's length.",
        format_quantity(shaft.end(), "mm"), format_quantity(*chuck / 3, "mm"),
        format_quantity(2 * *chuck / 3, "mm")));
  }
}

/// The ends that [frequency] gives, which must lie in `limit` and in every FRF; by default those of their
/// clean band.
Interval measured_band(const Entry& table, const std::vector<rcsa::Frf>& frfs, const Interval& limit) {
  Interval covered = limit;
  Interval clean = limit;
  for (const rcsa::Frf& frf : frfs) {
    const Interval own = rcsa::clean_band(frf);
    covered = {std::max(covered.from, frf.frequencies.front()), std::min(covered.to, frf.frequencies.back())};
    clean = {std::max(clean.from, own.from), std::min(clean.to, own.to)};
  }
  for (const Entry& end : {table["min"], table["max"]}) {
    if (!end.present() ||
        (end.number() >= covered.from * (1 - 1e-9) && end.number() <= covered.to * (1 + 1e-9)))
      continue;
    end.fail(fmt::format("lies outside the band that all measurements cover, {} to {}",
                         format_quantity(covered.from, "Hz", 7), format_quantity(covered.to, "Hz", 7)));
  }
  return {table["min"].optional_number().value_or(clean.from),
          table["max"].optional_number().value_or(clean.to)};
}

rcsa::TapPlace read_tap_place(const Entry& item, double reach) {
  if (!item.is(Node::Kind::table)) return {};
  const auto distance = [&](const Entry& entry) {
    if (entry.number() > reach + 1e-9)
      entry.fail("lies beyond the free length, " + format_quantity(reach, "mm", 6));
    return std::min(entry.number(), reach);
  };
  return {distance(item["response_from_tip"]), distance(item["force_from_tip"])};
}

}  // namespace

Body read_mounted_body(const Case& input) {
  const Entry workpiece = input["workpiece"];
  if (!workpiece.present()) return read_body(input["holder"]);
  if (input["holder"].present() || input["tool"].present())
    workpiece.fail("takes the place of [holder] and [tool]; keep one or the other");
  return read_body(workpiece);
}

Body read_artifact(const Case& input, Diagnostics& diagnostics) {
  const Entry table = input["artifact"];
  Body artifact = read_body(table);
  if (table["clamping_length"].optional_number() || table["chuck_length"].present())
    check_calibration_shaft(table, artifact, diagnostics);
  return artifact;
}

rcsa::Taps read_taps(const Case& input, const std::string& list, double reach, const Interval& limit,
                     Diagnostics& diagnostics) {
  constexpr std::size_t most_taps = 36;
  const Entry entry = input["taps"][list];
  rcsa::Taps taps;
  for (const Entry& item : entry.items(most_taps)) {
    taps.places.push_back(read_tap_place(item, reach));
    taps.frfs.push_back(read_frf_entry(item, diagnostics, !taps.places.back().is_direct()).frf);
    for (std::size_t other = 0; other + 1 < taps.frfs.size(); ++other) {
      const auto [response, force] = taps.places[other];
      const bool same_place =
          std::minmax(response, force) == std::minmax(taps.places.back().response, taps.places.back().force);
      if (!same_place && taps.frfs[other].values == taps.frfs.back().values)
        item.fail(
            fmt::format("holds the same FRF as {}[{}], which is placed elsewhere", entry.name(), other));
    }
  }
  if (taps.frfs.empty())
    entry.fail("is missing; it lists the FRFs, each with its file, response_from_tip and force_from_tip");
  const Interval band = measured_band(input["frequency"], taps.frfs, limit);
  const rcsa::Sensor sensor = read_sensor(input["taps"]);
  try {
    rcsa::align(taps.frfs, band, rcsa::fewest_measured_lines, diagnostics);
    return rcsa::without_sensor(std::move(taps), sensor);
  } catch (const InputError& error) {
    entry.fail(std::string("cannot be used: ") + error.what());
  }
}

rcsa::BeamTheory read_beam_theory(const Case& input) {
  return input["response.beam_theory"].choice() == "timoshenko" ? rcsa::BeamTheory::timoshenko
                                                                : rcsa::BeamTheory::euler_bernoulli;
}

rcsa::IdentificationOptions read_identification(const Case& input, const std::string& list,
                                                const rcsa::Taps& taps, Diagnostics& diagnostics) {
  const Entry table = input["identify"];
  const std::vector<std::string>& names = rcsa::scheme_names();
  const std::string control = table["noise_control"].choice();
  rcsa::IdentificationOptions options{
      static_cast<rcsa::Scheme>(std::find(names.begin(), names.end(), table["scheme"].choice()) -
                                names.begin()),
      control == "auto"    ? rcsa::NoiseControl::automatic
      : control == "modal" ? rcsa::NoiseControl::modal
                           : rcsa::NoiseControl::none,
      read_beam_theory(input)};
  if (!table["scheme"].present()) options.scheme = rcsa::usual_scheme(taps.places);
  try {
    rcsa::check_scheme(options.scheme, taps.places);
  } catch (const InputError& error) {
    input["taps"][list].fail(std::string("is not enough: ") + error.what());
  }
  if (!table["scheme"].present() && options.scheme != rcsa::Scheme::least_squares) {
    diagnostics.warn(fmt::format(
        "taps.{} do not determine the base, so the scheme {} guesses the rest, and may give false modes. "
        "Direct FRFs at two positions and the cross FRF between them would determine it.",
        list, rcsa::scheme_name(options.scheme)));
  }
  return options;
}

Validation read_validation(const Case& input, const Interval& band, Diagnostics& diagnostics) {
  const Entry table = input["validation"];
  const auto read = [&](const Entry& entry) -> std::optional<rcsa::Frf> {
    if (!entry.present()) return std::nullopt;
    const rcsa::Frf whole = read_frf_entry(entry, diagnostics).frf;
    const rcsa::Frf frf = rcsa::within_band(rcsa::within_band(whole, rcsa::clean_band(whole)), band);
    if (frf.values.size() < rcsa::fewest_measured_lines) {
      entry.fail(fmt::format("has {} clean lines between {} and {}, and {} are needed", frf.values.size(),
                             format_quantity(band.from, "Hz"), format_quantity(band.to, "Hz"),
                             rcsa::fewest_measured_lines));
    }
    return rcsa::without_sensor(frf, read_sensor(table));
  };
  if (table.present() && !table["frf"].present() && !table["frf_y"].present())
    table["frf"].fail("is missing");
  return {read(table["frf"]), read(table["frf_y"])};
}

}  // namespace holdfast::io
