#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/frf/frf_unit.hpp"

namespace holdfast::io {

enum class RecordKind { frf, coherence, time, other };

/// One function in a measurement file, with its values as stored and all that the file says about them.
struct Record {
  RecordKind kind = RecordKind::frf;
  std::string name;
  std::string description = "FRF";
  std::vector<double> abscissa;  ///< Hz, or s for a time record. Empty if the file has none.
  std::vector<rcsa::Complex> values;
  bool is_complex = true;
  std::vector<double> coherence;  ///< Of an FRF, line by line; empty if the file has none.
  std::optional<NamedUnit> unit;
  std::optional<Quantity> named_quantity;  ///< By a label or a type code, whatever the unit says.
  std::string doubt;                       ///< Why the file's word on the unit cannot be taken, if so.
  std::string points;                      ///< Response and reference, as the file names them.
  bool is_cross = false;                   ///< The file places response and force at different points.
  bool is_opposed = false;                 ///< It counts response and force in opposite directions.
};

}  // namespace holdfast::io
