#pragma once

#include <string>
#include <vector>

#include "io/frf/frf_unit.hpp"
#include "rcsa/measured/hammer.hpp"

namespace holdfast::io {

/// Settles what a file of time records leaves open.
struct HammerOptions {
  std::string force_unit;
  std::string response_unit;
  std::string columns;  ///< Of a table, such as "time,response,force".
};

struct HammerRecords {
  double sample_time = 0;                     ///< s
  Quantity quantity = Quantity::accelerance;  ///< Of response over force.
  std::vector<rcsa::Hit> hits;                ///< In SI units.
};

/// The n-th force in a file with its n-th response. Signals that neither a name nor a unit marks alternate,
/// the force first. Throws InputError, naming the file.
[[nodiscard]] HammerRecords parse_hammer_records(std::string bytes, const std::string& file_name,
                                                 const HammerOptions& options, Diagnostics& diagnostics);

}  // namespace holdfast::io
