// libFuzzer's entry to the parsers that this project wrote. HOLDFAST_FUZZ names one: units, stl, or
// else the FRF reader, whose seeds steer it to UFF or to delimited text.
// Each may refuse its input with an InputError, and must do nothing else that a sanitizer or a time limit
// notices.
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "cad/mesh.hpp"
#include "cad/stl.hpp"
#include "holdfast/errors.hpp"
#include "io/frf/frf_file.hpp"
#include "io/frf/hammer_file.hpp"
#include "model/units.hpp"

namespace holdfast {
namespace {

void parse_as(std::string_view parser, const std::string& bytes) {
  Diagnostics diagnostics;
  if (parser == "units") {
    for (const char* like : {"mm", "Hz", "N m/rad"}) {
      try {
        if (!std::isfinite(parse_quantity(bytes, like))) std::abort();
      } catch (const InputError&) {
        continue;
      }
    }
  } else if (parser == "stl") {
    static_cast<void>(cad::closed_mesh(cad::parse_stl(bytes, diagnostics), diagnostics));
  } else if (!bytes.starts_with("MATLAB")) {  // That reader is matio's.
    // The last byte chooses whether the file must speak for itself, and the first whether it is read as time
    // records.
    const bool told = bytes.ends_with('\n');
    if (bytes.starts_with('\n')) {
      static_cast<void>(
          io::parse_hammer_records(bytes, "fuzzed", {told ? "N" : "", told ? "g" : ""}, diagnostics));
    } else {
      static_cast<void>(io::parse_frf(bytes, "fuzzed", {.unit = told ? "m/N" : ""}, diagnostics));
    }
  }
}

}  // namespace
}  // namespace holdfast

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const parser = std::getenv("HOLDFAST_FUZZ");
  try {
    holdfast::parse_as(parser != nullptr ? parser : "frf", std::string(data, data + size));
  } catch (const holdfast::InputError&) {
    return 0;
  }
  return 0;
}
