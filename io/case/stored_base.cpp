#include "io/case/stored_base.hpp"

#include <cmath>
#include <map>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "io/base_file.hpp"
#include "model/units.hpp"

namespace holdfast::io {
namespace {

constexpr double same_clamping = 1e-5;  ///< m

rcsa::MeasuredBase read_named_base(const Entry& file) {
  const std::filesystem::path path = file.path();
  try {
    return read_base_file(path);
  } catch (const InputError& error) {
    file.fail(std::string("cannot be read: ") + error.what());
  }
}

std::map<double, rcsa::MeasuredBase> bases_by_clamping(const std::vector<Entry>& files) {
  std::map<double, rcsa::MeasuredBase> bases;
  for (const Entry& file : files) {
    rcsa::MeasuredBase base = read_named_base(file);
    const double length = base.clamping_length.value_or(0);
    if (length == 0) file.fail("has no clamping length; identify it with artifact.clamping_length");
    if (!bases.emplace(length, std::move(base)).second)
      file.fail("has the same clamping length as another, " + format_quantity(length, "mm"));
  }
  return bases;
}

rcsa::Base base_at_clamping(const Entry& table, const std::vector<Entry>& files, Diagnostics& diagnostics) {
  constexpr double widest_interval = 0.02;  // Li et al. (2015), section 4.2.
  const double length = table["clamping_length"].number();
  const std::map<double, rcsa::MeasuredBase> bases = bases_by_clamping(files);
  const auto above = bases.lower_bound(length - same_clamping);
  if (above != bases.end() && above->first < length + same_clamping) return rcsa::as_base(above->second);
  if (above == bases.begin() || above == bases.end()) {
    table["clamping_length"].fail(fmt::format(
        "lies outside the measured clamping lengths, {} to {}, and a base is not extrapolated",
        format_quantity(bases.begin()->first, "mm"), format_quantity(bases.rbegin()->first, "mm")));
  }
  const auto below = std::prev(above);
  if (above->first - below->first > widest_interval + same_clamping) {
    diagnostics.warn(
        fmt::format("The base is interpolated between the clamping lengths {} and {}; Li et al. (2015) "
                    "advise steps of at most 20 mm.",
                    format_quantity(below->first, "mm"), format_quantity(above->first, "mm")));
  }
  if (below->second.y.has_value() != above->second.y.has_value())
    diagnostics.warn("Only one of the two nearest bases has a y direction, so x alone is predicted.");
  return rcsa::base_between(below->second, above->second,
                            (length - below->first) / (above->first - below->first));
}

}  // namespace

rcsa::Base read_stored_base(const Entry& table, Diagnostics& diagnostics) {
  constexpr std::size_t most_files = 50;
  const std::vector<Entry> files = table["file"].items(most_files);
  if (files.empty()) table["file"].fail("is missing; it names a base.h5 from `holdfast identify base`");
  rcsa::Base base = files.size() == 1 && !table["clamping_length"].present()
                        ? rcsa::as_base(read_named_base(files.front()))
                        : base_at_clamping(table, files, diagnostics);
  if (!(base.band.length() > 0)) table["file"].fail("has directions or bases with no frequencies in common");
  return base;
}

}  // namespace holdfast::io
