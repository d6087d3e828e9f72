#pragma once

#include "app/command.hpp"
#include "rcsa/joint.hpp"

// What the commands ask of the contact FEM. with_fem/ implements it, and without_fem/ throws NeedsFem.
namespace holdfast::app {

struct CaseJoints {
  rcsa::Joint nominal;
  std::vector<rcsa::Joint> limit_fits;  ///< The loosest and the tightest, if a tolerance band was solved.
  bool solved = false;                  ///< By the contact model.
};

/// Solves the contact model of a case, and adds its results to `outcome`.
[[nodiscard]] CaseJoints solve_contact_model(const io::Case& input, Outcome& outcome,
                                             Diagnostics& diagnostics);

/// Solves the case's [sweep]. Finished points are kept in `output` as it goes.
[[nodiscard]] Outcome run_sweep(const io::Case& input, const std::filesystem::path& output,
                                Diagnostics& diagnostics);

/// The case's solid model as input decks for CalculiX.
[[nodiscard]] Outcome export_calculix(const io::Case& input, Diagnostics& diagnostics);

}  // namespace holdfast::app
