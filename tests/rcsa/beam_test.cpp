#include <Eigen/LU>

#include "rcsa/coupling.hpp"
#include "rcsa/modes.hpp"
#include "tests/support/exact_beam.hpp"
#include "tests/support/expect.hpp"

namespace holdfast::testing {
namespace {

using rcsa::BeamTheory;
using std::numbers::pi;

const Material beam_steel{200e9, 0.3, 7800, 0.002};
const Material lossless_steel{200e9, 0.3, 7800, 0};

TEST(Beam, EulerBernoulliEqualsTheClosedFormEvenFor500MillimetresAt20Kilohertz) {
  const rcsa::PreparedBeam bar(
      rcsa::make_beam({beam_steel, {cylinder(0.5, 0.006, 0.002)}}, BeamTheory::euler_bernoulli), 20e3);
  for (const double frequency : {5.0, 300.0, 7000.0, 20e3}) {
    EXPECT_LT(largest_relative_difference(free_free(bar.at(frequency)),
                                          exact_free_free(beam_steel, 0.006, 0.002, {0, 0.5}, frequency)),
              1e-6)
        << frequency;
  }
}

TEST(Beam, TimoshenkoCantileverIsExactAtZeroHertzEvenForAThinSlice) {
  const double diameter = 0.02;
  const double rigidity = 200e9 * pi / 64 * std::pow(diameter, 4);
  const double shear = 6 * 1.3 / 8.8 * 200e9 / 2.6 * pi / 4 * diameter * diameter;
  for (const double length : {1e-4, 0.08}) {
    const Eigen::Matrix2cd expected{
        {std::pow(length, 3) / (3 * rigidity) + length / shear, length * length / (2 * rigidity)},
        {length * length / (2 * rigidity), length / rigidity}};
    const rcsa::PreparedBeam beam(rcsa::make_beam({lossless_steel, {cylinder(length, diameter)}}), 10e3);
    EXPECT_LT(largest_relative_difference(beam.at(0).flexibility, expected), 1e-12);
  }
}

TEST(Beam, TimoshenkoHasThePinnedBeamsFrequencies) {
  const double length = 0.1;
  const rcsa::Section section = rcsa::round_section(lossless_steel, 0.03, 0.02, BeamTheory::timoshenko);
  const rcsa::PreparedBeam beam(rcsa::make_beam({lossless_steel, {cylinder(length, 0.03, 0.02)}}), 40e3);
  for (const int mode : {1, 2, 3}) {
    // y = sin(k z) turns Timoshenko's equations into a quadratic in omega^2.
    const double wave = mode * pi / length;
    const double rigidity = section.bending_stiffness.real();
    const double quadratic = section.mass * section.rotary_inertia * section.shear_compliance.real();
    const double linear =
        section.mass +
        wave * wave * (section.rotary_inertia + section.mass * rigidity * section.shear_compliance.real());
    const double omega =
        std::sqrt((linear - std::sqrt(linear * linear - 4 * quadratic * rigidity * std::pow(wave, 4))) /
                  (2 * quadratic));
    // There, opposite or equal end forces move the free beam's ends not at all.
    const Eigen::Matrix4cd free = free_free(beam.at(omega / (2 * pi)));
    EXPECT_LT(std::abs(free(0, 0) + (mode % 2 == 1 ? 1.0 : -1.0) * free(0, 2)), 1e-7 * std::abs(free(0, 0)))
        << mode;
  }
}

TEST(Beam, AConeEquals200CylindersAlsoTurnedEndForEnd) {
  const Segment cone{0.08, {0.04, 0.016}, {0.012, 0.008}};
  Body cylinders{beam_steel};
  for (int slice = 0; slice < 200; ++slice) {
    cylinders.segments.push_back(cylinder(cone.length / 200, cone.outer_diameter_at((slice + 0.5) / 200),
                                          cone.bore_at((slice + 0.5) / 200)));
  }
  const auto receptances = [](const Body& body, double frequency) {
    return free_free(rcsa::PreparedBeam(rcsa::make_beam(body), 10e3).at(frequency));
  };
  const Eigen::Matrix4cd turn{{0, 0, 1, 0}, {0, 0, 0, -1}, {1, 0, 0, 0}, {0, -1, 0, 0}};
  for (const double frequency : {100.0, 4000.0, 9000.0}) {
    const Eigen::Matrix4cd whole = receptances({beam_steel, {cone}}, frequency);
    EXPECT_LT(largest_relative_difference(whole, receptances(cylinders, frequency)), 2e-4);
    EXPECT_LT(largest_relative_difference(
                  turn * receptances({beam_steel, {{0.08, {0.016, 0.04}, {0.008, 0.012}}}}, frequency) * turn,
                  whole),
              1e-6);
  }
}

TEST(Modes, OfACantileverAreTheClosedFormsPolesAndResidues) {
  const double length = 0.2;
  const rcsa::Beam beam =
      rcsa::make_beam({beam_steel, {cylinder(length, 0.01)}}, BeamTheory::euler_bernoulli);
  const rcsa::CoupledAssembly cantilever(rcsa::make_assembly(beam), 4000);
  const auto modes =
      rcsa::find_modes([&](double frequency) { return cantilever.at_tip(frequency)(0, 0); }, {0, 4000});
  const double mass = 7800 * pi / 4 * 1e-4;
  const std::array roots{1.8751040687, 4.6940911330, 7.8547574382};
  ASSERT_EQ(modes.size(), roots.size());
  for (std::size_t mode = 0; mode < roots.size(); ++mode) {
    const double omega = std::pow(roots[mode] / length, 2) * std::sqrt(200e9 * pi / 64 * 1e-8 / mass);
    EXPECT_THAT(modes[mode].frequency, within(1e-6, omega / (2 * pi)));
    EXPECT_THAT(modes[mode].damping_ratio, within(1e-3, 0.001));
    EXPECT_THAT(modes[mode].stiffness, within(1e-3, mass * length / 4 * omega * omega));
  }
}

}  // namespace
}  // namespace holdfast::testing
