#include <random>

#include "cad/cutter.hpp"
#include "model/words.hpp"
#include "tests/cad/fixtures.hpp"

namespace holdfast::cad {
namespace {

Surface parsed(const std::string& bytes) {
  Diagnostics diagnostics;
  return parse_stl(bytes, diagnostics);
}

const Surface& block() {
  static const Surface surface = {{"Block 1", box({-1.5, 0, 0}, {2.25, 3, 40})}};
  return surface;
}

TEST(Stl, BinaryFileThatStartsWithSolidIsBinary) {
  std::string bytes = binary_stl(block());
  bytes.replace(0, 27, "solid x\nfacet normal 0 0 1\n");
  EXPECT_EQ(parsed(bytes)[0].facets, block()[0].facets);
  EXPECT_THAT(refusal([&] { return parsed(bytes.substr(0, 84 + 5 * 50 + 7)); }),
              HasSubstr("declares 16 triangles and holds 5"));
}

TEST(Stl, BinaryFileWithoutItsCountOrWithPaddingIsReadWithAWarning) {
  const std::string clean = binary_stl(block());
  for (const std::string& bytes : {std::string(clean).replace(80, 1, 1, '\0'), clean + "\r\n"}) {
    Diagnostics diagnostics;
    EXPECT_EQ(parse_stl(bytes, diagnostics)[0].facets, block()[0].facets);
    EXPECT_THAT(diagnostics.warnings(), ElementsAre(HasSubstr("16 were read")));
  }
}

TEST(Stl, TextReadsTheSameHoweverItIsSpelled) {
  const std::string clean = text_stl(block());
  std::string capitals = clean;
  for (char& letter : capitals) letter = static_cast<char>(std::toupper(letter));
  for (const std::string& text :
       {clean, capitals, "\xEF\xBB\xBF \n" + clean, replace_all(clean, "\n", "\r\n"),
        replace_all(clean, "\n", "\r"), replace_all(clean, " ", "\t "), replace_all(clean, ".", ","),
        replace_all(clean, " 40\n", " +4.0D+001\n"), replace_all(clean, "normal 0", "normal -nan(ind)"),
        replace_all(clean, "end", "end "), clean + "\x1A", clean.substr(0, clean.rfind(" Block"))}) {
    EXPECT_EQ(parsed(text).at(0).facets, block()[0].facets) << text.substr(0, 90);
  }
  EXPECT_EQ(parsed(clean + clean).at(1).name, "Block 1");
}

TEST(Stl, DamagedTextIsRefusedAtItsLine) {
  const std::string text = text_stl(block());
  EXPECT_THAT(refusal([&] { return parsed(text.substr(0, text.find("endsolid"))); }),
              HasSubstr("cut off at line 114, after 16 triangles"));
  EXPECT_THAT(refusal([&] { return parsed(replace_all(text, "2.25", "inf")); }),
              HasSubstr("line 5: expected a finite number"));
  EXPECT_THAT(refusal([&] { return parsed(""); }), HasSubstr("no triangles"));
  EXPECT_THAT(refusal([&] { return parsed("SystemCall \"x\";"); }), HasSubstr("line 1: expected \"solid\""));
}

TEST(Stl, MutatedBytesAreSlicedOrRefused) {
  std::mt19937 random(7);
  int sliced = 0;
  for (int trial = 0; trial < 300; ++trial) {
    std::string bytes = trial % 2 == 0 ? text_stl(block()) : binary_stl(block());
    for (int edit = 0; edit <= trial % 3; ++edit)
      bytes[random() % bytes.size()] = static_cast<char>(random());
    try {
      EXPECT_GT(stack_of(parsed(bytes)).volume, 0);
      ++sliced;
    } catch (const InputError& error) {
      EXPECT_STRNE(error.what(), "");
    }
  }
  EXPECT_GT(sliced, 10);
}

TEST(Gaps, MissingFacetIsClosedWithAWarning) {
  std::vector<Facet> facets = rod(10, 0, 50, 64);
  facets.erase(facets.begin() + 65);
  Diagnostics diagnostics;
  const Stack stack = stack_slices(closed_mesh({{"", facets}}, diagnostics), 1e-3, {0, 0, 1}, diagnostics);
  EXPECT_THAT(stack.volume, within(1e-6, 50e-9 * polygon_area(10, 64)));
  EXPECT_THAT(diagnostics.warnings(),
              ElementsAre(HasSubstr("gaps in the surface were closed: 3 open edges")));
}

TEST(Gaps, CornersThatNearlyMeetAreJoined) {
  std::vector<Facet> facets = rod(10, 0, 50, 64);
  std::mt19937 random(1);
  for (Facet& facet : facets) {
    for (Vertex& corner : facet) {
      for (double& value : corner) value += 1e-7 * static_cast<double>(random() % 1000);
    }
  }
  EXPECT_THAT(stack_of({{"", facets}}).volume, within(1e-4, 50e-9 * polygon_area(10, 64)));
}

TEST(Gaps, OpenEndIsRefusedWithItsPlace) {
  std::vector<Facet> facets = rod(10, 0, 200);
  std::erase_if(facets, [](const Facet& facet) { return facet[0][2] + facet[1][2] + facet[2][2] == 600; });
  const std::string message = refusal([&] { return stack_of({{"", placed(facets, {0, 0, 1}, {7, 8, 0})}}); });
  EXPECT_THAT(message, ::testing::AllOf(HasSubstr("is open"), HasSubstr("(7, 8, 200)")));
}

TEST(Gaps, PiecesApartAreRefusedWithTheirPlace) {
  EXPECT_THAT(refusal([] {
                return stack_of({{"", joined(rod(10, 0, 20), rod(10, 30, 50))}});
              }),
              HasSubstr("no material from 20 mm to 30 mm"));
}

TEST(Gaps, FlippedAndRepeatedFacetsAndOneSolidPerFaceChangeNothing) {
  const std::vector<Facet> clean = rod(10, 0, 50, 32);
  std::vector<Facet> flipped = clean;
  for (std::size_t index = 0; index < flipped.size(); index += 3)
    std::swap(flipped[index][0], flipped[index][1]);
  const Surface by_face = {{"bottom", {clean.begin(), clean.begin() + 32}},
                           {"rest", {clean.begin() + 32, clean.end()}}};
  for (const Surface& surface : {Surface{{"", flipped}}, Surface{{"", joined(clean, clean)}}, by_face})
    EXPECT_THAT(stack_of(surface).volume, within(1e-9, 50e-9 * polygon_area(10, 32)));
}

TEST(Cutter, AreasAtAVertexAndBesideItAgree) {
  // Rings of vertices on a barrel, and saddles where two flutes' outlines pass through vertices.
  for (const std::vector<Facet>& facets :
       {turned({{0, 2}, {4, 10}, {8, 12}, {12, 3}}, 7), end_mill({2, 10, 2, 1.0, 8, 4}, -4, 12, 4, 12)}) {
    Diagnostics diagnostics;
    const Mesh mesh = closed_mesh({{"", facets}}, diagnostics);
    const Cutter cutter(mesh);
    for (const double z : {4.0, 8.0}) {
      const Slice exact = cutter.at(z);
      ASSERT_EQ(exact.contours.size(), 1);
      for (const double offset : {-1e-9, 1e-9})
        EXPECT_THAT(cutter.at(z + offset).material().area, within(1e-7, exact.material().area));
    }
  }
}

TEST(Cutter, TorusThroughItsSaddlesKeepsBothLoops) {
  std::vector<Facet> facets;
  const auto corner = [](int ring, int step) {
    const double radius = 10 + 3 * std::cos(2 * pi * (step % 12) / 12);
    return Vertex{radius * std::cos(2 * pi * (ring % 16) / 16), 3 * std::sin(2 * pi * (step % 12) / 12),
                  radius * std::sin(2 * pi * (ring % 16) / 16)};
  };
  for (int cell = 0; cell < 16 * 12; ++cell) {
    const int ring = cell / 12;
    facets.insert(facets.end(), {{corner(ring, cell), corner(ring + 1, cell), corner(ring + 1, cell + 1)},
                                 {corner(ring, cell), corner(ring + 1, cell + 1), corner(ring, cell + 1)}});
  }
  Diagnostics diagnostics;
  const Mesh mesh = closed_mesh({{"", facets}}, diagnostics);
  const Cutter cutter(mesh);
  const double saddle = corner(4, 6)[2];
  EXPECT_EQ(cutter.at(saddle - 1e-6).contours.size(), 2);
  EXPECT_EQ(cutter.at(saddle + 1e-6).contours.size(), 1);
  for (const double offset : {-1e-9, 1e-9})
    EXPECT_THAT(cutter.at(saddle + offset).material().area, within(1e-7, cutter.at(saddle).material().area));
}

}  // namespace
}  // namespace holdfast::cad
