#pragma once

#include <string>

#include "io/case/entry.hpp"
#include "io/frf/frf_file.hpp"

// A measured FRF named in a case: a path, or a table { file, quantity, unit, record, ... }.
namespace holdfast::io {

/// The keys of such an FRF at `path`, such as "validation.frf". `help` says what it is an FRF of.
[[nodiscard]] Keys frf_keys(const std::string& path, const std::string& help);

/// An entry declared by frf_keys. `is_cross` says that response and force are at different points.
[[nodiscard]] MeasuredFrf read_frf_entry(const Entry& entry, Diagnostics& diagnostics, bool is_cross = false);

}  // namespace holdfast::io
