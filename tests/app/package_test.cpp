#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace holdfast::testing {
namespace {

TEST(Package, AnotherProjectFindsTheInstalledLibraryAndPredicts) {
  const Scratch scratch;
  const std::string build = std::filesystem::path(program_path()).parent_path().parent_path();
  for (const std::vector<std::string>& command : std::vector<std::vector<std::string>>{
           {"cmake", "--install", build, "--prefix", scratch.path("prefix")},
           {"cmake", "-S", source_path("tests/package"), "-B", scratch.path("build"), "-G", "Ninja",
            "-DCMAKE_PREFIX_PATH=" + scratch.path("prefix")},
           {"cmake", "--build", scratch.path("build")}}) {
    const Finished finished = run_program(command);
    ASSERT_EQ(finished.status, 0) << finished.output << finished.errors;
  }
  // The paper's joint with the stored table of format 1; an independent 3D model gives 1648.6 Hz.
  const std::string file = scratch.path("prefix/share/holdfast/cases/carbide-19mm.toml");
  const Finished predicted = run_program({scratch.path("build/first_mode"), file,
                                          "joint.table=" + source_path("tests/fixtures/version-1/joint.h5")});
  ASSERT_THAT(predicted.output, ::testing::EndsWith(" Hz, 8001 lines\n")) << predicted.errors;
  EXPECT_THAT(std::stod(predicted.output), within(0.005, 1648.6));
  EXPECT_THAT(run_program({scratch.path("build/first_mode"), file}).errors,
              ::testing::HasSubstr("joint.table is missing"));
  EXPECT_EQ(run_program({scratch.path("prefix/bin/holdfast"), "check", file}).status, 0);
}

}  // namespace
}  // namespace holdfast::testing
