#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/frf/record.hpp"
#include "model/diagnostics.hpp"

// Measurement files: UFF 58 and 58b, delimited text, CutPro's .frf and MAT. docs/frf-files.md describes them.
namespace holdfast::io {

/// Settles what a file leaves open.
struct FrfOptions {
  std::optional<Quantity> quantity;
  std::string unit;                      ///< Of the stored values, such as "g/N".
  std::string record;                    ///< Its number, from 1, or its name.
  std::string columns;                   ///< Of a table, such as "frequency,magnitude,phase_deg".
  std::optional<double> frequency_step;  ///< Hz, for values without frequencies; they start at 0 Hz.
  bool conjugate = false;                ///< The file has the time factor exp(-i omega t).
  bool negate = false;                   ///< The sensor pointed against the force.
  bool is_cross = false;                 ///< Response and force are apart, so Im > 0 is no sign of a fault.
};

struct MeasuredFrf {
  rcsa::Frf frf;                  ///< A receptance in m/N, on two or more ascending lines.
  std::vector<double> coherence;  ///< Line by line; empty if there is none.
  std::string name;
};

/// One FRF of a file as a receptance. Throws InputError, naming the file, if it holds none, is cut off,
/// contradicts itself, or leaves something open that `options` do not settle.
[[nodiscard]] MeasuredFrf read_frf(const std::filesystem::path& path, const FrfOptions& options,
                                   Diagnostics& diagnostics);

/// The same from bytes. `file_name` is for messages; the format is told from the content.
[[nodiscard]] MeasuredFrf parse_frf(std::string bytes, const std::string& file_name,
                                    const FrfOptions& options, Diagnostics& diagnostics);

struct MeasurementFile {
  std::string format;
  std::vector<Record> records;
};

/// All that a file holds, as stored.
[[nodiscard]] MeasurementFile parse_measurement_file(std::string bytes, const std::string& file_name,
                                                     const std::string& columns, Diagnostics& diagnostics);

/// The index of the record that `wanted` names or, if that is empty, of the only FRF.
[[nodiscard]] std::size_t choose_record(const std::vector<Record>& records, const std::string& wanted);

/// Throws InputError with what is wrong with the record, worded to follow a file's name.
[[nodiscard]] MeasuredFrf record_receptance(Record record, const FrfOptions& options,
                                            Diagnostics& diagnostics);

/// Reads "receptance", "mobility" or "accelerance", or another name for one. Throws InputError.
[[nodiscard]] Quantity parse_quantity_name(const std::string& name);

}  // namespace holdfast::io
