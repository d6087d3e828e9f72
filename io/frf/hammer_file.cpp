#include "io/frf/hammer_file.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "io/frf/frf_file.hpp"

namespace holdfast::io {
namespace {

bool is_force_record(const Record& record) {
  if (has_word(record.name, {"force", "hammer", "kraft"})) return true;
  return record.unit && record.unit->unit.exponents == parse_unit("N").exponents;
}

Unit channel_unit(const Record& record, const std::string& given, const std::string& channel) {
  if (given.empty() && record.unit) return record.unit->unit;
  if (given.empty())
    throw InputError(fmt::format("does not state the unit of its {0}; give it with --{0}-unit", channel));
  if (const std::optional<Unit> unit = parse_signal_unit(given)) return *unit;
  throw InputError(fmt::format("the given unit of its {}, {}, is not known", channel, given));
}

/// Times are printed with few digits, so the step comes from the whole record.
double even_step(const std::vector<double>& times) {
  const double step =
      times.size() < 2 ? 0 : (times.back() - times.front()) / static_cast<double>(times.size() - 1);
  if (!(step > 0)) throw InputError("has times that do not ascend");
  for (std::size_t sample = 1; sample < times.size(); ++sample) {
    if (!(std::abs(times[sample] - times[sample - 1] - step) < 0.6 * step + 1e-5 * std::abs(times[sample])))
      throw InputError(
          fmt::format("is not sampled evenly: it goes from {} s to {} s", times[sample - 1], times[sample]));
  }
  // A rate within rounding of a whole number is that number, which keeps the lines on round frequencies.
  return std::abs(std::round(1 / step) * step - 1) < 2e-6 ? 1 / std::round(1 / step) : step;
}

std::vector<double> scaled_samples(const Record& record, double scale) {
  std::vector<double> samples;
  samples.reserve(record.values.size());
  for (const rcsa::Complex& value : record.values) samples.push_back(scale * value.real());
  return samples;
}

HammerRecords paired_hits(std::vector<Record> records, const HammerOptions& options) {
  std::erase_if(records, [](const Record& record) { return record.kind != RecordKind::time; });
  const bool marked = std::any_of(records.begin(), records.end(), is_force_record);
  std::vector<const Record*> forces;
  std::vector<const Record*> responses;
  for (std::size_t index = 0; index < records.size(); ++index)
    ((marked ? is_force_record(records[index]) : index % 2 == 0) ? forces : responses)
        .push_back(&records[index]);
  if (forces.empty() || forces.size() != responses.size()) {
    throw InputError(
        fmt::format("holds {} time records of a force and {} of a response, and a hit needs one of each. For "
                    "a table, name the "
                    "columns with --columns, as in time,force,response,skip",
                    forces.size(), responses.size()));
  }
  HammerRecords result{even_step(forces.front()->abscissa)};
  for (std::size_t hit = 0; hit < forces.size(); ++hit) {
    const Unit force = channel_unit(*forces[hit], options.force_unit, "force");
    const Unit response = channel_unit(*responses[hit], options.response_unit, "response");
    const std::optional<Quantity> quantity = quantity_of(unit_ratio(response, force));
    if (!quantity || force.exponents != parse_unit("N").exponents || (hit > 0 && quantity != result.quantity))
      throw InputError("needs a force and one kind of motion; check --force-unit and --response-unit");
    for (const Record* record : {forces[hit], responses[hit]}) {
      if (std::abs(even_step(record->abscissa) / result.sample_time - 1) > 1e-4)
        throw InputError("has records with different sampling rates");
    }
    if (std::abs(forces[hit]->abscissa.front() - responses[hit]->abscissa.front()) > result.sample_time / 2)
      throw InputError("has a force and a response that do not start together");
    result.quantity = *quantity;
    result.hits.push_back(
        {scaled_samples(*forces[hit], force.scale), scaled_samples(*responses[hit], response.scale)});
    const std::size_t samples = std::min(forces[hit]->values.size(), responses[hit]->values.size());
    result.hits.back().force.resize(samples);
    result.hits.back().response.resize(samples);
  }
  return result;
}

}  // namespace

HammerRecords parse_hammer_records(std::string bytes, const std::string& file_name,
                                   const HammerOptions& options, Diagnostics& diagnostics) {
  MeasurementFile file = parse_measurement_file(std::move(bytes), file_name, options.columns, diagnostics);
  try {
    return paired_hits(std::move(file.records), options);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file_name, error.what()));
  }
}

}  // namespace holdfast::io
