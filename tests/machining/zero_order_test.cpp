#include "machining/zero_order.hpp"

#include "tests/machining/examples.hpp"
#include "tests/support/expect.hpp"

namespace holdfast::machining::zero_order_test {

using namespace examples;
using testing::within;

/// Checks the bottoms of several lobes of one mode under a mean force of -stiffness * depth * chip. They lie
/// at the extreme of the real part, 1 / (4 k zeta (1 +- zeta)), where the frequency ratio is sqrt(1 +- 2
/// zeta).
void expect_closed_form(const rcsa::Mode& mode, int axis, const Cut& cut, double stiffness) {
  const double sign = stiffness > 0 ? 1 : -1;
  const double zeta = mode.damping_ratio;
  const double depth = 2 * mode.stiffness * zeta * (1 + sign * zeta) / std::abs(stiffness);
  const double ratio = std::sqrt(1 + 2 * sign * zeta);
  const double part_wave = 0.5 + sign * std::atan(ratio) / M_PI;
  for (const int lobe : {0, 1, 4, 30, 2000}) {
    const double speed = ratio * mode.frequency / (cut.teeth * (lobe + part_wave));
    const Limit limit = limit_of({{mode, Eigen::Vector2d::Unit(axis)}}, cut, speed, Method::zero_order, 1);
    EXPECT_THAT(limit.depth, within(5e-4, depth)) << lobe;
    EXPECT_THAT(limit.chatter_frequency, within(5e-4, ratio * mode.frequency)) << lobe;
  }
}

TEST(ZeroOrder, MatchesTheClosedFormInTurning) {
  for (const double zeta : {1e-5, 0.011, 0.1}) expect_closed_form({922, zeta, 5e6}, 0, turning(), 800e6);
}

TEST(ZeroOrder, MatchesTheClosedFormInMilling) {
  const rcsa::Mode mode = one_mode().front();
  // The means of sin (Kt cos + Kr sin) for x and of cos (Kr cos - Kt sin) for y, times the teeth.
  expect_closed_form(mode, 0, milling(2, 1), 2 * 200e6 / 4);
  expect_closed_form(mode, 1, milling(4, 1), 4 * 200e6 / 4);
  expect_closed_form(mode, 0, milling(3, 0.5, Operation::up_milling), 3 * (600e6 / (4 * M_PI) + 200e6 / 8));
  expect_closed_form(mode, 0, milling(3, 0.5), 3 * (-600e6 / (4 * M_PI) + 200e6 / 8));
  expect_closed_form(mode, 1, milling(3, 0.5), 3 * (600e6 / (4 * M_PI) + 200e6 / 8));
}

TEST(ZeroOrder, MatchesTheClosedFormForAnInclinedModeInTurning) {
  const double along_force = 0.6 * 800e6 - 0.8 * 2000e6;  // Negative: it chatters below the mode.
  const double depth = 2 * 5e6 * 0.02 * (1 - 0.02) / std::abs(0.6 * along_force);
  EXPECT_THAT(limit_of({{{922, 0.02, 5e6}, {0.6, 0.8}}}, turning(), 5 * rpm, Method::zero_order).depth,
              within(1e-3, depth));
}

TEST(ZeroOrder, MeasuredLinesOnTwoGridsGiveTheModalLimits) {
  const Modes modes = modes_in_x_and_y();
  std::array<rcsa::Frf, 2> measured;
  for (const int axis : {0, 1}) {
    for (int line = 10; line < 2000; ++line) {
      measured[axis].frequencies.push_back(line * (axis == 0 ? 2 : 2.5));
      measured[axis].values.push_back(modal_receptance(modes, measured[axis].frequencies.back())(axis, axis));
    }
  }
  const PlaneFrf frf = merge_measured(measured[0], measured[1]);
  for (double speed = 500 * rpm; speed < 25000 * rpm; speed *= 1.1) {
    EXPECT_THAT(zero_order_limits(frf, milling(3, 0.4), {speed}, 0.1).front().depth,
                within(0.005, limit_of(modes, milling(3, 0.4), speed, Method::zero_order).depth));
  }
}

TEST(ZeroOrder, SaysWhenASpeedIsStableToTheGreatestDepth) {
  const Limit limit = limit_of(one_mode(), milling(2, 1), 10000 * rpm, Method::zero_order, 1e-4);
  EXPECT_EQ(limit.instability, Instability::none);
  EXPECT_EQ(limit.depth, 1e-4);
}

}  // namespace holdfast::machining::zero_order_test
