#include <numbers>
#include <sstream>

#include <gmsh.h>

#include "cad/shapes.hpp"
#include "cad/stl.hpp"
#include "io/files.hpp"
#include "meshes/gmsh_session.hpp"
#include "model/words.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace holdfast {
namespace {

namespace occ = gmsh::model::occ;
using ::testing::HasSubstr;
using testing::within;

/// A taper, a slotted flange, and a nose whose 8 mm bore grips over 26 mm before a relief of 8.5 mm.
void draw_chuck() {
  gmsh::vectorpair made;
  std::vector<gmsh::vectorpair> history;
  occ::addCone(0, 0, -25, 0, 0, 25, 18, 19.25);
  occ::fuse({{3, occ::addCylinder(0, 0, 0, 0, 0, 26, 25)}}, {{3, occ::addCone(0, 0, 26, 0, 0, 50, 14, 10.5)}},
            made, history);
  const gmsh::vectorpair body = made;
  occ::cut(body,
           {{3, occ::addCylinder(0, 0, 40, 0, 0, 10, 4.25)},
            {3, occ::addCylinder(0, 0, 50, 0, 0, 26, 4)},
            {3, occ::addBox(20, -5, 0, 9, 10, 26)}},
           made, history);
}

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

TEST_F(StepFile, ChuckGivesItsGripAndFlange) {
  const testing::Finished run = slice(drawn(draw_chuck));
  ASSERT_EQ(run.status, 0) << run.errors;
  const io::Json summary = run.json();
  EXPECT_THAT(summary["grip"]["bore"].get<double>(), within(1e-9, 0.008));
  EXPECT_THAT(summary["grip"]["length"].get<double>(), within(1e-9, 0.026));
  EXPECT_THAT(summary["grip"]["relief_diameter"].get<double>(), within(1e-9, 0.0085));
  EXPECT_THAT(summary["base"].get<double>(), within(1e-4, 0.051));
}

TEST_F(StepFile, CommandsOfTheManualRunAndTheirBeamsMatchTheSolidModel) {
  scratch.write("chuck.step", drawn(draw_chuck));
  scratch.write("mill.stl", cad::binary_stl({{"", cad::end_mill({4, 10, 6, 0.5, 25, 5}, 0, 80, 61, 96)}}));
  std::istringstream manual(io::read_file(testing::source_path("docs/cad.md")));
  for (std::string line; std::getline(manual, line);) {
    if (!line.starts_with("holdfast ")) continue;
    const testing::Finished run = testing::run_program(
        {"sh", "-c", "\"$0\"" + line.substr(line.find(' ')), testing::program_path()}, scratch.path());
    EXPECT_EQ(run.status, 0) << line << run.errors;
  }
  for (const char* folder : {"chuck/run/", "mill/run/"}) {
    const io::Json result = io::Json::parse(scratch.read(std::string(folder) + "summary.json"));
    EXPECT_THAT(result["tool_point"]["static_compliance"].get<double>(),
                within(0.02, result["reference"]["static_compliance"]));
  }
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
