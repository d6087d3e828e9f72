#include "machining/frf_checks.hpp"

#include "tests/machining/examples.hpp"
#include "tests/support/expect.hpp"

namespace holdfast::machining::frf_checks_test {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// Modes at 780 and 1850 Hz, with half-power bands of 39 and 74 Hz.
rcsa::Frf lines(double from, double to, double step = 1) {
  rcsa::Frf frf;
  for (int line = 0; from + line * step <= to; ++line) {
    frf.frequencies.push_back(from + line * step);
    frf.values.push_back(modal_receptance(examples::modes_in_x_and_y(), frf.frequencies.back())(0, 0));
  }
  return frf;
}

std::vector<std::string> warnings_for(const rcsa::Frf& frf) {
  Diagnostics diagnostics;
  check_sign_and_band(frf, {"It", "Widen it."}, diagnostics);
  check_resolution(frf, {"It", ""}, diagnostics);
  return diagnostics.warnings();
}

TEST(FrfChecks, PassASoundFrf) {
  EXPECT_THAT(warnings_for(lines(0, 5000)), IsEmpty());
  EXPECT_THAT(warnings_for(lines(400, 2500, 5)), IsEmpty());
  EXPECT_EQ(end_of_drift(lines(0, 5000)), 0);
}

TEST(FrfChecks, RefuseEachWrongSign) {
  for (const auto& [real, imaginary] : {std::pair{1, -1}, {-1, -1}, {-1, 1}}) {
    rcsa::Frf frf = lines(0, 5000);
    for (Complex& value : frf.values) value = {real * value.real(), imaginary * value.imag()};
    EXPECT_THAT(testing::refusal([&] { return warnings_for(frf); }), HasSubstr("wrong sign"));
  }
}

TEST(FrfChecks, RefuseABandWithoutModes) {
  for (const rcsa::Frf& frf : {lines(0, 500), lines(0, 770), lines(1000, 1500), lines(2500, 5000)})
    EXPECT_THAT(testing::refusal([&] { return warnings_for(frf); }), HasSubstr("has no mode in its band"));
}

TEST(FrfChecks, WarnOfAModeAtOrPastAnEdge) {
  EXPECT_THAT(warnings_for(lines(0, 1500)), ElementsAre(HasSubstr("ends at 1500 Hz")));
  EXPECT_THAT(warnings_for(lines(0, 790)), ElementsAre(HasSubstr("ends at 790 Hz")));
  EXPECT_THAT(warnings_for(lines(1000, 5000)), ElementsAre(HasSubstr("starts at 1000 Hz")));
}

TEST(FrfChecks, WarnOfLinesTooCoarseForAPeak) {
  EXPECT_THAT(warnings_for(lines(0, 5000, 20)), ElementsAre(HasSubstr("too coarse")));
}

TEST(FrfChecks, FindTheEndOfAnAccelerometersDrift) {
  rcsa::Frf frf = lines(1, 5000);
  // It equals the static compliance, 2.8e-7 m/N, at 60 Hz.
  for (std::size_t line = 0; line < frf.values.size(); ++line)
    frf.values[line] -= 1e-3 / std::pow(frf.frequencies[line], 2);
  EXPECT_NEAR(end_of_drift(frf), 60, 15);
}

TEST(FrfChecks, AResidualStandsForAModeAboveTheBand) {
  Diagnostics diagnostics;
  const auto modes = with_residual({{780, 0.025, 6e6}}, lines(0, 1000), {"It", ""}, diagnostics);
  ASSERT_EQ(modes.size(), 2U);
  EXPECT_THAT(modes.back().stiffness, testing::within(0.15, 9e6 * (1 - std::pow(780.0 / 1850, 2))));
  EXPECT_THAT(diagnostics.warnings(), IsEmpty());
  static_cast<void>(with_residual({{780, 0.025, 6e6}}, lines(0, 3000), {"It", ""}, diagnostics));
  EXPECT_THAT(diagnostics.warnings(), ElementsAre(HasSubstr("differs from its modes")));
}

}  // namespace holdfast::machining::frf_checks_test
