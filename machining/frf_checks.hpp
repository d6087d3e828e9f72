#pragma once

#include <string>
#include <vector>

#include "model/diagnostics.hpp"
#include "rcsa/frf.hpp"

// What can make the lobes of a driving-point receptance wrong without making them look wrong.
namespace holdfast::machining {

/// How messages speak of an FRF.
struct FrfLabel {
  std::string name;         ///< The subject of a sentence, such as "The FRF of dynamics.x".
  std::string band_remedy;  ///< How to widen its band, as a sentence without its full stop.
};

/// Throws InputError if its sign is wrong or its band holds no mode. Warns if a mode lies just outside the
/// band, or if a peak gives off energy.
void check_sign_and_band(const rcsa::Frf& frf, const FrfLabel& label, Diagnostics& diagnostics);

/// Warns if the lines are too far apart for a peak.
void check_resolution(const rcsa::Frf& frf, const FrfLabel& label, Diagnostics& diagnostics);

/// Where the rise towards 0 Hz ends that comes from integrating an accelerometer's noise twice; the first
/// line's frequency if there is no such rise.
[[nodiscard]] double end_of_drift(const rcsa::Frf& frf);

/// `modes`, and a heavily damped one above the band for the flexibility that they leave unexplained. Warns
/// if together they do not reproduce the FRF.
[[nodiscard]] std::vector<rcsa::Mode> with_residual(std::vector<rcsa::Mode> modes, const rcsa::Frf& frf,
                                                    const FrfLabel& label, Diagnostics& diagnostics);

}  // namespace holdfast::machining
