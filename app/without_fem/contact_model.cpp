#include "app/contact_model.hpp"

namespace holdfast::app {

CaseJoints solve_contact_model(const io::Case& /*input*/, Outcome& /*outcome*/,
                               Diagnostics& /*diagnostics*/) {
  throw NeedsFem{};
}

Outcome run_sweep(const io::Case& /*input*/, const std::filesystem::path& /*output*/,
                  Diagnostics& /*diagnostics*/) {
  throw NeedsFem{};
}

Outcome export_calculix(const io::Case& /*input*/, Diagnostics& /*diagnostics*/) { throw NeedsFem{}; }

}  // namespace holdfast::app
