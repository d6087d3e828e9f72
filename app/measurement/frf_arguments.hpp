#pragma once

#include "app/command.hpp"
#include "io/frf/frf_file.hpp"
#include "model/geometry.hpp"

// What the `frf` commands share.
namespace holdfast::app {

/// `options`, and the flags that settle what an FRF file leaves open. With the prefix "reference-", those for
/// a second file.
[[nodiscard]] std::vector<Option> with_frf_flags(std::vector<Option> options, const std::string& prefix = "");
[[nodiscard]] io::FrfOptions frf_options(const Arguments& arguments, const std::string& prefix = "");

/// FILE.
[[nodiscard]] Option frf_file_argument();

/// `options`, --min and --max.
[[nodiscard]] std::vector<Option> with_band_flags(std::vector<Option> options);
/// The band that those give. By default it leaves out the noisy ends of the FRF.
[[nodiscard]] Interval band_flags(const Arguments& arguments, const rcsa::Frf& frf);

/// The SI value of a flag such as --sensor-mass '0.7 g', if it is given. It must lie in `range`.
[[nodiscard]] std::optional<double> quantity_flag(const Arguments& arguments, const std::string& name,
                                                  const std::string& unit,
                                                  const io::Range& range = io::not_negative);

/// A whole number from 1 to `most`, if the flag is given.
[[nodiscard]] std::optional<std::size_t> count_flag(const Arguments& arguments, const std::string& name,
                                                    std::size_t most);

/// --out DIR, for a command that is of use without it.
[[nodiscard]] Option optional_output();

/// Gives the outcome the FRF as the file OUT, in the format of its ending.
void write_frf_argument(const Arguments& arguments, const io::MeasuredFrf& measured, Outcome& outcome);

/// "200 Hz to 4500 Hz".
[[nodiscard]] std::string band_text(const std::vector<double>& frequencies);

}  // namespace holdfast::app
