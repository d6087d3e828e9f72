#pragma once

#include <optional>

#include "io/case/case.hpp"
#include "model/diagnostics.hpp"
#include "rcsa/measured/base_identification.hpp"

namespace holdfast::io {

/// [workpiece], [artifact], [taps], [identify], [calibration], [validation] and [simulation].
[[nodiscard]] Keys measurement_keys();

/// What stands on the base: [holder], or [workpiece] in its place.
[[nodiscard]] Body read_mounted_body(const Case& input);

/// [artifact]. Warns if it is a calibration shaft outside the rules of Li et al. (2015).
[[nodiscard]] Body read_artifact(const Case& input, Diagnostics& diagnostics);

/// One list of [taps], such as "x", on common lines and without the sensor. The taps must lie within `reach`
/// of the tip. The band is that of [frequency] or, by default, the part of `limit` in which all of them are
/// clean.
[[nodiscard]] rcsa::Taps read_taps(const Case& input, const std::string& list, double reach,
                                   const Interval& limit, Diagnostics& diagnostics);

/// [identify], for the taps of one list. Refuses a scheme that they do not suit.
[[nodiscard]] rcsa::IdentificationOptions read_identification(const Case& input, const std::string& list,
                                                              const rcsa::Taps& taps,
                                                              Diagnostics& diagnostics);

[[nodiscard]] rcsa::BeamTheory read_beam_theory(const Case& input);

/// Measured FRFs of the tool point, without their sensor.
struct Validation {
  std::optional<rcsa::Frf> x;
  std::optional<rcsa::Frf> y;
};

/// [validation], cut to `band` (Hz) and to the lines that are clean.
[[nodiscard]] Validation read_validation(const Case& input, const Interval& band, Diagnostics& diagnostics);

}  // namespace holdfast::io
