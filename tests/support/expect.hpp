#pragma once

#include <cmath>
#include <string>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "holdfast/errors.hpp"

namespace holdfast::testing {

/// Matches a number within a fraction of the expected one: EXPECT_THAT(value, within(0.01, 93.06e6)).
inline auto within(double fraction, double expected) {
  return ::testing::DoubleNear(expected, fraction * std::abs(expected));
}

/// The message of the error that `action` throws, or "nothing was thrown".
template <class Error = InputError, class Action>
std::string refusal(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const Error& error) {
    return error.what();
  }
  return "nothing was thrown";
}

}  // namespace holdfast::testing
