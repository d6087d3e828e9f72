#pragma once

#include "app/contact_model.hpp"
#include "app/prediction/prediction.hpp"

namespace holdfast::app {

/// The rigid, typed-in or stored joint. Throws InputError if the case has none.
[[nodiscard]] rcsa::Joint joint_without_fem(const io::Case& input, const PredictionSetup& setup,
                                            Diagnostics& diagnostics);

/// That joint, or else the contact model's, whose results go to `outcome`.
[[nodiscard]] CaseJoints case_joints(const io::Case& input, const PredictionSetup& setup, Outcome& outcome,
                                     Diagnostics& diagnostics);

enum class ContactModel { allowed, refused };

/// The whole way from a case to its tool point, with everything on it added to `outcome`. The joint is the
/// rigid, typed-in or stored one, or else, where allowed, that of the contact model.
Prediction predict_case(const io::Case& input, ContactModel contact_model, Outcome& outcome,
                        Diagnostics& diagnostics);

}  // namespace holdfast::app
