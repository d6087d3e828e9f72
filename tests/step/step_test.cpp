#include <numbers>

#include <gmsh.h>

#include "meshes/gmsh_session.hpp"
#include "model/words.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace holdfast {
namespace {

namespace occ = gmsh::model::occ;
using ::testing::HasSubstr;
using testing::within;

class StepFile : public ::testing::Test {
 public:
  /// The text of what `draw` builds, turned off every coordinate axis.
  std::string drawn(const std::function<void()>& draw) const {
    meshes::with_gmsh("drawing", [&] {
      draw();
      gmsh::vectorpair solids;
      occ::getEntities(solids, 3);
      occ::rotate(solids, 5, 0, 9, 1, 2, 0.5, 2.2);
      occ::synchronize();
      gmsh::write(scratch.path("drawn.step"));
    });
    return scratch.read("drawn.step");
  }
  testing::Finished slice(const std::string& text) const {
    return testing::run_holdfast(
        {"slice", scratch.write("model.geo", text), "--out", scratch.path("out"), "--json"});
  }
  std::string two_rods() const {
    return drawn([] {
      occ::addCylinder(0, 0, 0, 0, 0, 60, 5);
      occ::addCylinder(0, 0, 60, 0, 0, 20, 4);
    });
  }

  testing::Scratch scratch;
};

TEST_F(StepFile, ChuckGoesToItsToolPointInTwoCommands) {
  const testing::Finished run = slice(drawn([] {
    gmsh::vectorpair made;
    std::vector<gmsh::vectorpair> history;
    occ::addCone(0, 0, -25, 0, 0, 25, 18, 19.25);
    occ::fuse({{3, occ::addCylinder(0, 0, 0, 0, 0, 26, 25)}},
              {{3, occ::addCone(0, 0, 26, 0, 0, 50, 14, 10.5)}}, made, history);
    const gmsh::vectorpair body = made;
    occ::cut(body,
             {{3, occ::addCylinder(0, 0, 40, 0, 0, 10, 4.25)},
              {3, occ::addCylinder(0, 0, 50, 0, 0, 26, 4)},
              {3, occ::addBox(20, -5, 0, 9, 10, 26)}},
             made, history);
  }));
  ASSERT_EQ(run.status, 0) << run.errors;
  const io::Json summary = run.json();
  EXPECT_THAT(summary["grip"]["bore"].get<double>(), within(1e-9, 0.008));
  EXPECT_THAT(summary["grip"]["length"].get<double>(), within(1e-9, 0.026));
  EXPECT_THAT(summary["grip"]["relief_diameter"].get<double>(), within(1e-9, 0.0085));
  EXPECT_THAT(summary["base"].get<double>(), within(1e-4, 0.051));
  const io::Json result =
      testing::run_case("run", scratch.path("out/case.toml"), scratch.path("frf"), {"joint.tip_forces=[]"});
  EXPECT_THAT(result["tool_point"]["static_compliance"].get<double>(),
              within(0.02, result["reference"]["static_compliance"]));
}

TEST_F(StepFile, SolidsKeepTheirNamesAndTheFileItsUnit) {
  std::string text = two_rods();
  for (const char* name : {"steel shank", "Carbide head"})
    text.replace(text.find("SOLID_BREP('',") + 12, 0, name);
  const double volume = std::numbers::pi * (25 * 60 + 16 * 20) * 1e-9;
  const io::Json summary = slice("\xEF\xBB\xBF" + replace_all(text, "\n", "\r\n")).json();
  EXPECT_THAT(summary["volume"].get<double>(), within(1e-3, volume));
  EXPECT_EQ(summary["parts"].front()["material"], "steel");
  EXPECT_EQ(summary["parts"].back()["material"], "carbide");
  EXPECT_THAT(slice(replace_all(text, ".MILLI.", ".CENTI.")).json()["volume"].get<double>(),
              within(1e-3, 1000 * volume));
}

TEST_F(StepFile, DamagedFilesAndScriptsAreRefused) {
  const std::string text = two_rods();
  const std::string script = "SystemCall \"touch " + scratch.path("ran") + "\";\n";
  for (const auto& [bytes, cause] :
       {std::pair{text.substr(0, text.size() / 2), "cut off at line"},
        {replace_all(text, "\n#17 =", "\n#99999 ="), "#17, which the file lacks"},
        {script, "line 1"},
        {"ISO-10303-21;\n" + script + "END-ISO-10303-21;\n", "STEP"}}) {
    const testing::Finished run = slice(bytes);
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.errors, HasSubstr(cause));
    EXPECT_EQ(run.output, "");
  }
  EXPECT_FALSE(std::filesystem::exists(scratch.path("ran")));
}

}  // namespace
}  // namespace holdfast
