#pragma once

#include <string>
#include <vector>

#include "io/frf/record.hpp"
#include "io/frf/text_table.hpp"

namespace holdfast::io {

/// The FRFs or time records in a table. `columns`, such as "frequency,magnitude,phase_deg", names the columns
/// of numbers in place of the header. Throws InputError if what they hold is left open.
[[nodiscard]] std::vector<Record> table_records(TextTable table, const std::string& columns,
                                                Diagnostics& diagnostics);

/// Sets the record's unit, named quantity and doubt from the labels of its values.
void read_unit_labels(Record& record, const std::vector<std::string>& labels);

}  // namespace holdfast::io
