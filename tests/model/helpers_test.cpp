#include <atomic>

#include "model/geometry.hpp"
#include "model/interpolation.hpp"
#include "model/parallel.hpp"
#include "tests/support/expect.hpp"

namespace holdfast::testing {
namespace {

TEST(MonotoneCubic, ReproducesAGentleParabolaAndNeverOvershootsAStep) {
  const std::vector<double> x{2, 3, 4.5, 5};
  for (const double at : {2.0, 2.4, 3.7, 4.9})
    EXPECT_NEAR(monotone_cubic(x, std::vector{4.0, 9.0, 20.25, 25.0}, at), at * at, 1e-12);
  for (const double at : {2.5, 3.1, 4.4, 4.7}) {
    EXPECT_THAT(monotone_cubic(x, std::vector{0.0, 0.0, 1.0, 1.0}, at),
                ::testing::AllOf(::testing::Ge(0), ::testing::Le(1)));
  }
}

TEST(ParallelFor, RunsNestedTasksOnceAndRethrowsTheFirstFailure) {
  std::atomic<std::size_t> sum{0};
  parallel_for(20, [&](std::size_t outer) {
    parallel_for(10, [&](std::size_t inner) { sum += 10 * outer + inner; });
  });
  EXPECT_EQ(sum, 199 * 200 / 2);
  const auto fail_from_three = [](std::size_t index) {
    if (index >= 3) throw InputError(std::to_string(index));
  };
  EXPECT_EQ(refusal([&] { parallel_for(50, fail_from_three); }), "3");
}

TEST(Geometry, GripsOnlyWhereTheBoreHasTheShanksDiameter) {
  const Geometry geometry{{{},
                           {cylinder(20, 30, 11), cylinder(5, 30, 10), cylinder(5, 28, 10),
                            cylinder(2, 28, 10.5), cylinder(8, 28, 10), cylinder(1, 28, 12)}},
                          {.diameter = 10, .insertion = 30, .overhang = 40}};
  EXPECT_THAT(geometry.lands(), ::testing::ElementsAre(Interval{20, 30}, Interval{32, 40}));
  EXPECT_EQ(geometry.tool_body().start, 11);
  EXPECT_EQ(geometry.tip(), 81);
}

}  // namespace
}  // namespace holdfast::testing
