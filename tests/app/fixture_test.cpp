// tests/fixtures/version-1 holds files as format version 1 wrote them. They are never written again: every
// later version must open them. Their README says how each was made.
#include "io/files.hpp"
#include "io/hdf5.hpp"
#include "io/sections_file.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace holdfast::testing {
namespace {

std::string version_1(const std::string& name) { return source_path("tests/fixtures/version-1/" + name); }

double first_frequency(const io::Json& summary, const char* key = "tool_point") {
  return summary[key]["modes"][0]["frequency"];
}

TEST(Version1, AJointTableGivesTheIndependentModelsFrequencyAndDissipation) {
  const Scratch out;
  const io::Json summary = run_case("predict", version_1("case.toml"), out.path(), {"tool.overhang=100 mm"});
  EXPECT_THAT(first_frequency(summary), within(0.005, 995.5));
  run_case("predict", version_1("case.toml"), out.path(), {"response.force=1000 N", "frequency.max=2 Hz"});
  const std::complex<double> loaded = io::Hdf5Reader(out.path("results.h5"), {"holdfast results", 1})
                                          .read_complex("x/loaded/receptance", {1, 3})
                                          .values[0];
  EXPECT_THAT(std::numbers::pi * 1e6 * (-loaded.imag() - 0.0015 * loaded.real()), within(0.05, 1.83e-3));
}

TEST(Version1, ResultsOpen) {
  const io::Hdf5Reader file(version_1("results.h5"), {"holdfast results", 1});
  EXPECT_THAT(file.read_complex("x/receptance", {81, 2, 2}).values[0].real(), within(0.005, 7.669e-8));
  EXPECT_THAT(file.read_text("case"), ::testing::HasSubstr("carbide"));
}

TEST(Version1, AStoredBaseGivesTheModeOfTheSpindleThatItWasIdentifiedOn) {
  const Scratch out;
  const std::string file = source_path("cases/spindle/synthetic-artifact.toml");
  const std::string holder =
      R"(holder={material="steel", segments=[{length="120 mm", outer_diameter="30 mm"}]})";
  const io::Json truth = run_case("predict", file, out.path(), {holder});
  const io::Json stored = run_case("predict", file, out.path(),
                                   {holder, "base={file=\"" + version_1("base.h5") + "\"}", "frequency={}"});
  for (const char* key : {"tool_point", "tool_point_y"})
    EXPECT_THAT(first_frequency(stored, key), within(0.005, first_frequency(truth, key)));
}

TEST(Version1, SectionsGiveTheBarsBendingAndTheClassifierOpens) {
  const Scratch out;
  const std::string file = out.write(
      "bar.toml", "[holder]\nmaterial = \"steel\"\nsections = \"" + version_1("sections.json") + "\"\n");
  const io::Json summary =
      run_case("predict", file, out.path("bar"), {"response.beam_theory=euler-bernoulli"});
  EXPECT_THAT(summary["tool_point"]["static_compliance"].get<double>(),
              within(1e-3, 1e-3 / (3 * 200e9 * 1e-8 / 12)));
  const std::string text = io::read_file(version_1("classifier.json"));
  EXPECT_EQ(io::Json::parse(io::classifier_text(io::parse_classifier(text)))["features"],
            io::Json::parse(text).at("features"));
}

}  // namespace
}  // namespace holdfast::testing
