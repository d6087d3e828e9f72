#include "tests/support/calculix.hpp"

#include <cstdio>
#include <sstream>

#include "tests/support/program.hpp"

namespace holdfast::testing {

std::vector<CalculixIncrement> run_calculix(const std::string& folder, const std::string& deck,
                                            const std::string& suffix) {
  const Finished solved = run_program({"ccx", deck + suffix}, folder);
  if (solved.output.find("Job finished") == std::string::npos)
    throw std::runtime_error("CalculiX failed: " + solved.output);
  std::istringstream lines(run_program({source_path("scripts/calculix-results"), "weights" + suffix + ".csv",
                                        deck + suffix + ".dat"},
                                       folder)
                               .output);
  std::vector<CalculixIncrement> increments;
  for (std::string line; std::getline(lines, line);) {
    CalculixIncrement increment;
    if (std::sscanf(line.c_str(), "%*f,%lf,%lf", &increment.mean_pressure, &increment.tip_deflection) == 2)
      increments.push_back(increment);
  }
  return increments;
}

}  // namespace holdfast::testing
