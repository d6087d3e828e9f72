#pragma once

#include "app/machining/case_dynamics.hpp"
#include "io/case/dynamics_section.hpp"
#include "machining/frf_checks.hpp"
#include "rcsa/measured/modal_fit.hpp"

namespace holdfast::app {

/// Typed-in modes and measured FRFs, checked and made ready for `method`. `tooth_frequency` is the highest at
/// which they will be cut, Hz.
[[nodiscard]] CaseDynamics given_dynamics(const io::GivenDynamics& given, machining::Method method,
                                          double tooth_frequency, Diagnostics& diagnostics);

/// The modes fitted to a driving-point FRF that may be noisy. Throws InputError if there are none.
[[nodiscard]] std::vector<rcsa::Mode> fitted_modes(const rcsa::Frf& frf, const machining::FrfLabel& label,
                                                   const rcsa::ModalFitOptions& options = {});

}  // namespace holdfast::app
