#include <benchmark/benchmark.h>

#include "app/prediction/prediction.hpp"
#include "io/case/fit_section.hpp"
#include "io/joint_file.hpp"
#include "tests/support/program.hpp"

namespace holdfast {
namespace {

/// Interpolates a joint from a stored table, couples the assembly at 8,001 lines, and finds its modes.
void predict_from_table(benchmark::State& state, const char* base) {
  const testing::Scratch scratch;
  const std::string file = testing::source_path("cases/carbide-19mm.toml");
  testing::run_case(
      "sweep", file, scratch.path(),
      {R"(sweep={"fit.radial_interference"=["8 um","12 um"],"tool.insertion"=["22 mm","24 mm"]})",
       R"(joint.tip_forces=["1000 N"])"});
  const rcsa::JointTable table = io::read_joint_table(scratch.path("joint.h5"));
  const io::Case input = io::Case::load(file, {base});
  Diagnostics diagnostics;
  const app::PredictionSetup setup = app::read_prediction_setup(input, diagnostics);
  const Fit fit = io::read_fit(input, *setup.geometry);
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(app::predict(setup, rcsa::look_up(table, *setup.geometry, fit), diagnostics));
  }
}
BENCHMARK_CAPTURE(predict_from_table, clamped, "base.type=clamped")
    ->Unit(benchmark::kMillisecond)
    ->UseRealTime();
BENCHMARK_CAPTURE(predict_from_table, spring,
                  "base={type='spring',stiffness='9e7 N/m',mass='2.5 kg',loss_factor=0.06}")
    ->Unit(benchmark::kMillisecond)
    ->UseRealTime();

}  // namespace
}  // namespace holdfast
