#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/frf/record.hpp"
#include "model/diagnostics.hpp"

namespace holdfast::io {

/// The complex vectors of a MAT file, each with the frequencies that fit it. Failing those, its real vectors
/// or its one matrix are read as the columns of a table, which `columns` may name.
[[nodiscard]] std::vector<Record> parse_mat(std::string_view bytes, const std::string& columns,
                                            Diagnostics& diagnostics);

}  // namespace holdfast::io
