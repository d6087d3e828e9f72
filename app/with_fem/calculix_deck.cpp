#include "app/with_fem/calculix_deck.hpp"

#include <iterator>
#include <map>
#include <set>

#include <fmt/format.h>

#include "io/csv.hpp"

namespace holdfast::app {
namespace {

constexpr double millimetres = 1e3;
constexpr double megapascals = 1e-6;

/// A cell's nodes in the order of C3D20.
constexpr std::array<int, 20> calculix_order{0, 2, 8,  6,  18, 20, 26, 24, 1,  5,
                                             7, 3, 19, 23, 25, 21, 9,  11, 17, 15};
/// CalculiX's number for each side of a cell.
constexpr std::array<int, 6> calculix_sides{6, 4, 3, 5, 1, 2};

/// The normal penalty, Pa/m. The bodies then overlap by about 0.3% of the interference.
double penalty(const Geometry& geometry) {
  return 300 * geometry.holder.material.youngs_modulus / geometry.tool.diameter;
}

/// Calls `visit(dropped, kept, weight)` with the 20-node shape functions' values at each face and middle
/// node.
template <class Visit>
void for_dropped_nodes(const meshes::SolidMesh& mesh, const Visit& visit) {
  const auto place = [](int node) { return Eigen::Array3i(node % 3 - 1, node / 3 % 3 - 1, node / 9 - 1); };
  std::vector<bool> done(mesh.nodes.size());
  for (const meshes::Hexahedron& cell : mesh.cells) {
    for (int dropped = 0; dropped < 27; ++dropped) {
      const Eigen::Index free_directions = (place(dropped) == 0).count();
      if (free_directions < 2 || done[cell.nodes[dropped]]) continue;
      done[cell.nodes[dropped]] = true;
      for (const int kept : calculix_order) {
        if ((place(dropped) != 0 && place(dropped) != place(kept)).any()) continue;
        visit(3 * cell.nodes[dropped], 3 * cell.nodes[kept],
              (place(kept) != 0).all() ? -0.25
              : free_directions == 2   ? 0.5
                                       : 0.25);
      }
    }
  }
}

/// Moves nodal forces off the face and middle nodes.
Eigen::VectorXd on_twenty_nodes(const meshes::SolidMesh& mesh, const Eigen::VectorXd& forces) {
  Eigen::VectorXd moved = forces;
  for_dropped_nodes(mesh, [&](int dropped, int kept, double weight) {
    moved.segment<3>(kept) += weight * forces.segment<3>(dropped);
    moved.segment<3>(dropped).setZero();
  });
  return moved;
}

/// The mean pressure per displacement of each node, Pa/m. By virtual work, the contact's normal force is the
/// work of the holder's stresses on a unit widening of its bore. Unlike a mean of nodal pressures, that is
/// exact.
Eigen::VectorXd mean_pressure_weights(const fem::SolidSystem& system) {
  Eigen::VectorXd radial = Eigen::VectorXd::Zero(system.size());
  double area = 0;
  for (Eigen::Index node = 0; node < system.interface.size(); ++node) {
    radial.segment<3>(3 * system.pairs[node].holder) =
        fem::cylinder_frame(system.interface.nodes[node].angle).col(0);
    area += system.interface.nodes[node].area;
  }
  Eigen::VectorXd widening = radial;
  for_dropped_nodes(system.mesh, [&](int dropped, int, double) { widening.segment<3>(dropped).setZero(); });
  for_dropped_nodes(system.mesh, [&](int dropped, int kept, double weight) {
    widening.segment<3>(dropped) += weight * radial.segment<3>(kept);
  });
  Eigen::VectorXd forces = Eigen::VectorXd::Zero(system.size());
  system.own_cells.visit(
      fem::CellRule::gauss,
      [&](const meshes::Hexahedron& cell, const std::vector<fem::CellPoint>& points) {
        const Eigen::VectorXd own = fem::cell_stiffness(points, system.material_of(cell)) *
                                    fem::cell_values(widening, cell).reshaped();
        for (Eigen::Index node = 0; node < 27; ++node)
          forces.segment<3>(3 * cell.nodes[node]) += own.segment<3>(3 * node);
      },
      [&](const meshes::Hexahedron& cell) { return !fem::cell_values(widening, cell).isZero(0); });
  return on_twenty_nodes(system.mesh, system.mirror_factor() / area * forces);
}

class DeckText {
 public:
  template <class... Values>
  void line(fmt::format_string<Values...> format, Values&&... values) {
    fmt::format_to(std::back_inserter(text), format, std::forward<Values>(values)...);
    text += '\n';
  }

  std::string text;
};

std::set<int> write_mesh(DeckText& deck, const meshes::SolidMesh& mesh) {
  std::set<int> used;
  for (const meshes::Hexahedron& cell : mesh.cells) {
    for (const int node : calculix_order) used.insert(cell.nodes[node]);
  }
  deck.line("*NODE, NSET=NALL");
  for (const int node : used)
    deck.line("{}, {:.11e}", node + 1, fmt::join((millimetres * mesh.nodes[node]).eval(), ", "));
  for (const bool of_tool : {false, true}) {
    deck.line("*ELEMENT, TYPE=C3D20, ELSET={}", of_tool ? "TOOL" : "HOLDER");
    for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
      if (mesh.cells[cell].of_tool != of_tool) continue;
      std::array<int, 20> nodes{};
      for (std::size_t index = 0; index < nodes.size(); ++index)
        nodes[index] = mesh.cells[cell].nodes[calculix_order[index]] + 1;
      deck.line("{}, {},\n{}", cell + 1, fmt::join(nodes.begin(), nodes.begin() + 15, ", "),
                fmt::join(nodes.begin() + 15, nodes.end(), ", "));
    }
  }
  for (const bool of_tool : {false, true}) {
    deck.line("*SURFACE, NAME={}", of_tool ? "SHANK" : "BORE");
    for (const meshes::ContactFace& pair : mesh.contact) {
      const meshes::Face& face = of_tool ? pair.shank : pair.bore;
      deck.line("{}, S{}", face.cell + 1, calculix_sides[face.side]);
    }
  }
  return used;
}

void write_physics(DeckText& deck, const Geometry& geometry, const Fit& fit) {
  // *CLEARANCE loses some percent of the interference on curved faces, so the tool swells by it instead.
  const double swelling = 2 * fit.radial_interference / geometry.tool.diameter;
  for (const bool of_tool : {false, true}) {
    const Material& material = of_tool ? geometry.tool.material : geometry.holder.material;
    deck.line(
        "*MATERIAL, NAME={0}\n*ELASTIC\n{1:.9g}, {2:.9g}\n*DENSITY\n{3:.9g}\n*EXPANSION, "
        "TYPE=ORTHO\n{4:.9g}, {4:.9g}, 0.\n*SOLID SECTION, ELSET={0}, MATERIAL={0}",
        of_tool ? "TOOL" : "HOLDER", megapascals * material.youngs_modulus, material.poisson_ratio,
        1e-12 * material.density, of_tool ? swelling : 0);
  }
  const double stiffness = megapascals / millimetres * penalty(geometry);
  deck.line(
      "*SURFACE INTERACTION, NAME=FIT\n*SURFACE BEHAVIOR, "
      "PRESSURE-OVERCLOSURE=LINEAR\n{:.9g}\n*FRICTION\n{:.9g}, {:.9g}",
      stiffness, fit.friction, stiffness / 10);
  deck.line("*CONTACT PAIR, INTERACTION=FIT, TYPE=SURFACE TO SURFACE\nBORE, SHANK");
  deck.line("*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 0.");
}

}  // namespace

std::string calculix_deck(const fem::SolidSystem& system, const Geometry& geometry, const Fit& fit,
                          const DeckLoad& load) {
  DeckText deck;
  deck.line(
      "** A shrink-fit joint from Holdfast, in mm, N and MPa. Step 1 shrinks it and step 2 loads it along "
      "x.");
  if (system.mesh.half) deck.line("** This is the half y >= 0, with half of the load.");
  const std::set<int> used = write_mesh(deck, system.mesh);
  write_physics(deck, geometry, fit);
  const Eigen::VectorXd watched =
      mean_pressure_weights(system).cwiseAbs() + system.loads.col(contact::tip_force).cwiseAbs();
  deck.line("*NSET, NSET=WATCHED");
  for (const int node : used) {
    if (watched.segment<3>(3 * node).sum() > 0) deck.line("{}", node + 1);
  }
  deck.line("*BOUNDARY");
  for (const int node : used) {
    if (system.fixed[3 * node + 1]) deck.line("{}, {}", node + 1, system.fixed[3 * node] ? "1, 3" : "2, 2");
  }
  const auto start_step = [&](int increments) {
    deck.line("*STEP, INC=1000\n*STATIC\n{0:.9f}, 1., 1e-5, {0:.9f}", 1.0 / increments);
  };
  start_step(1);
  deck.line(
      "** One degree widens the tool by the interference, and does not lengthen it.\n*TEMPERATURE\nNALL, 1.");
  deck.line(
      "*NODE PRINT, NSET=WATCHED\nU\n*NODE FILE, FREQUENCY=1000\nU\n*EL FILE\nS\n*CONTACT FILE\nCDIS, "
      "CSTR\n*END STEP");
  start_step(load.increments);
  deck.line("*CLOAD");
  const Eigen::VectorXd forces =
      on_twenty_nodes(system.mesh, load.value / system.mirror_factor() * system.loads.col(load.load));
  for (Eigen::Index index = 0; index < forces.size(); ++index) {
    if (forces(index) != 0 && !system.fixed[index])
      deck.line("{}, {}, {:.9e}", index / 3 + 1, index % 3 + 1, forces(index));
  }
  deck.line("*NODE PRINT, NSET=WATCHED, FREQUENCY=1\nU\n*END STEP");
  if (load.load == contact::tip_force) {
    // Shrinking leaves much of the interface at its friction limit, so the first loading slips however small
    // it is.
    deck.line("** Step 3 unloads. Its change of deflection, not that of step 2, gives the stuck compliance.");
    start_step(1);
    deck.line("*CLOAD, OP=NEW\n*END STEP");
  }
  return std::move(deck.text);
}

std::string calculix_weights(const fem::SolidSystem& system) {
  io::CsvWriter csv({"quantity", "node", "direction", "weight"});
  const auto add = [&](const char* quantity, const Eigen::VectorXd& weights) {
    for (Eigen::Index node = 0; node < weights.size() / 3; ++node) {
      for (int direction = 0; direction < 3; ++direction) {
        const double weight = weights(3 * node + direction) / millimetres;
        if (weight != 0)
          csv.text(quantity).text(std::to_string(node + 1)).number(direction + 1).number(weight).end_row();
      }
    }
  };
  add("mean_pressure_pa", mean_pressure_weights(system));
  add("tip_deflection_m", on_twenty_nodes(system.mesh, system.loads.col(contact::tip_force)));
  return csv.take();
}

}  // namespace holdfast::app
