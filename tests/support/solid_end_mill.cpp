#include "tests/support/solid_end_mill.hpp"

#include <cmath>
#include <map>
#include <numbers>
#include <sstream>

#include <fmt/format.h>

#include "cad/shapes.hpp"
#include "cad/stl.hpp"
#include "tests/support/program.hpp"

namespace holdfast::testing {
namespace {

/// Distances from the tip of the bricks' corners and middles, descending.
std::vector<double> brick_levels(const cad::Flutes& flutes, int refinement) {
  const int twisted =
      std::max(8, static_cast<int>(std::ceil(std::abs(flutes.twist()) * flutes.length / 0.3)));
  std::vector<double> levels = {sample_overhang};
  for (const auto& [end, bricks] : {std::pair{flutes.length + flutes.fade_length, 2 + twisted / 5},
                                    {flutes.length, 1 + twisted / 4},
                                    {0.0, twisted}}) {
    const double start = levels.back();
    const int halves = 2 * bricks * refinement;
    for (int half = 1; half <= halves; ++half)
      levels.push_back(std::lerp(start, end, static_cast<double>(half) / halves));
  }
  return levels;
}

/// In millimetres, newtons and tonnes. The bricks at the axis are collapsed to wedges.
std::string brick_mesh(const cad::Flutes& flutes, int refinement, std::size_t& tip_nodes) {
  constexpr std::array<double, 7> radii = {0, 0.25, 0.5, 0.65, 0.8, 0.9, 1};
  // Steps outwards, around and along, in CalculiX's order of nodes.
  constexpr std::array<int, 20> offsets = {0,   200, 220, 20,  2,   202, 222, 22,  100, 210,
                                           120, 10,  102, 212, 122, 12,  1,   201, 221, 21};
  const std::vector<double> levels = brick_levels(flutes, refinement);
  const int around = 12 * std::max(flutes.count, flutes.count == 2 ? 4 : 3) * refinement;
  const int last = static_cast<int>(levels.size()) - 1;
  std::map<std::array<int, 3>, std::size_t> numbers;
  std::string nodes = "*NODE\n";
  std::string bricks = "*ELEMENT, TYPE=C3D20R, ELSET=TOOL\n";
  std::array<std::string, 2> sets = {"*NSET, NSET=ROOT\n", "*NSET, NSET=TIP\n"};
  const auto node = [&](int out, int round, int along) {
    const auto [place, added] =
        numbers.try_emplace({out, out == 0 ? 0 : round % around, along}, numbers.size() + 1);
    if (!added) return place->second;
    const cad::Point point =
        1e3 * radii[out] * flutes.outline(static_cast<double>(round % around) / around, levels[along]);
    nodes += fmt::format("{}, {:.8f}, {:.8f}, {:.8f}\n", place->second, point.real(), point.imag(),
                         -1e3 * levels[along]);
    if (along == 0 || along == last) sets[along / last] += fmt::format("{},\n", place->second);
    tip_nodes += along == last ? 1 : 0;
    return place->second;
  };
  for (int brick = 0; brick < 3 * (around / 2) * (last / 2); ++brick) {
    bricks += std::to_string(brick + 1);
    for (const int offset : offsets) {
      bricks +=
          fmt::format(",{}{}", offset == 12 ? "\n" : " ",
                      node(2 * (brick % 3) + offset / 100, 2 * (brick / 3 % (around / 2)) + offset / 10 % 10,
                           2 * (brick / 3 / (around / 2)) + offset % 10));
    }
    bricks += '\n';
  }
  return nodes + bricks + sets[0] + sets[1];
}

/// The rows of numbers under each heading of CalculiX's printed results.
std::vector<std::vector<std::vector<double>>> printed_tables(const std::string& text,
                                                             const std::string& heading) {
  std::vector<std::vector<std::vector<double>>> tables;
  for (std::size_t at = text.find(heading); at != std::string::npos; at = text.find(heading, at + 1)) {
    std::istringstream lines(text.substr(at));
    auto& rows = tables.emplace_back();
    for (std::string line; std::getline(lines, line);) {
      std::istringstream cells(line);
      std::vector<double> row(4);
      if (cells >> row[0] >> row[1] >> row[2] >> row[3]) {
        rows.push_back(row);
      } else if (!rows.empty()) {
        break;
      }
    }
  }
  return tables;
}

}  // namespace

cad::Flutes sample_flutes(int count, double helix) {
  return {count, 0.010, 0.006, helix * std::numbers::pi / 180, 0.025, 0.005};
}

ClampedTool solid_end_mill(const cad::Flutes& flutes, int refinement) {
  const Material& carbide = built_in_materials().at("carbide");
  std::size_t tip_nodes = 0;
  std::string deck = brick_mesh(flutes, refinement, tip_nodes);
  deck += fmt::format(
      "*MATERIAL, NAME=CARBIDE\n*ELASTIC\n{:f}, {}\n*DENSITY\n{:e}\n*SOLID SECTION, ELSET=TOOL, "
      "MATERIAL=CARBIDE\n"
      "*BOUNDARY\nROOT, 1, 3\n*STEP\n*FREQUENCY\n2\n*END STEP\n",
      1e-6 * carbide.youngs_modulus, carbide.poisson_ratio, 1e-12 * carbide.density);
  // With three teeth or more, all directions are alike.
  const std::size_t directions = flutes.count > 2 ? 1 : 2;
  for (std::size_t direction = 1; direction <= directions; ++direction)
    deck += fmt::format("*STEP\n*STATIC\n*CLOAD, OP=NEW\nTIP, {}, 1.0\n*NODE PRINT, NSET=TIP\nU\n*END STEP\n",
                        direction);
  const Scratch scratch;
  scratch.write("tool.inp", deck);
  const Finished run = run_program({"ccx", "tool"}, scratch.path());
  const std::string printed = run.status == 0 ? scratch.read("tool.dat") : "";
  const auto modes = printed_tables(printed, "E I G E N V A L U E   O U T P U T");
  const auto deflections = printed_tables(printed, "displacements");
  if (modes.empty() || deflections.size() != directions)
    throw std::runtime_error("CalculiX failed: " + run.output + run.errors);
  ClampedTool result{.frequency = (modes[0].at(0)[3] + modes[0].at(1)[3]) / 2};
  for (std::size_t direction = 0; direction < directions; ++direction) {
    for (const std::vector<double>& row : deflections[direction])
      result.compliance +=
          1e-3 * row[1 + direction] / static_cast<double>(directions * tip_nodes * tip_nodes);
  }
  return result;
}

SlicedEndMill sliced_end_mill(const cad::Flutes& flutes) {
  const Scratch scratch;
  const std::string file =
      scratch.write("mill.stl", cad::binary_stl({{"", cad::end_mill(flutes, 0, sample_overhang, 241, 144)}}));
  const Finished sliced =
      run_holdfast({"slice", file, "--unit", "m", "--as", "assembly", "--out", scratch.path("sliced")});
  if (sliced.status != 0) throw std::runtime_error(sliced.errors);
  const auto predicted = [&](const std::string& setting) {
    const io::Json point =
        run_case("predict", scratch.path("sliced/case.toml"), scratch.path("frf"), {setting})["tool_point"];
    return ClampedTool{point["modes"].at(0)["frequency"], point["static_compliance"]};
  };
  return {predicted("holder.helix_correction=false"), predicted("holder.helix_correction=true")};
}

}  // namespace holdfast::testing
