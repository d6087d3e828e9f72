#pragma once

#include <complex>
#include <string>
#include <vector>

#include "holdfast/errors.hpp"

// SI units, frequencies in Hz, time factor exp(+i omega t). Later versions may add members at the end of
// these structs, so name the members that you use, and compile again after an upgrade.
namespace holdfast {

struct ToolPointMode {
  double frequency = 0;
  double damping_ratio = 0;
  double stiffness = 0;  ///< N/m
};

/// The tool point in one direction of the machine, at small amplitude.
struct ToolPointResponse {
  std::vector<std::complex<double>> receptance;  ///< Deflection per force, m/N, at each frequency.
  std::vector<ToolPointMode> modes;              ///< Ascending.
};

struct ToolPointPrediction {
  std::vector<double> frequencies;
  ToolPointResponse x;
  ToolPointResponse y;
  std::vector<std::string> warnings;
};

/// What `holdfast predict` computes for a case file with a stored, typed-in or rigid joint. Each override
/// reads "key=value", as after --set. It writes no file, and may be called from several threads at once.
/// Throws InputError or ConvergenceError.
[[nodiscard]] HOLDFAST_EXPORT ToolPointPrediction
predict_tool_point(const std::string& case_file, const std::vector<std::string>& overrides = {});

}  // namespace holdfast
