#pragma once

#include "cad/mesh.hpp"
#include "cad/slice.hpp"

namespace holdfast::cad {

/// Cuts a mesh square to z. Safe to share between threads. It must not outlive the mesh.
class Cutter {
 public:
  explicit Cutter(const Mesh& mesh);

  /// A vertex at exactly this height counts as above it, so the slice is the limit of those below.
  [[nodiscard]] Slice at(double z) const;

 private:
  struct Extent {
    double lowest = 0;
    std::uint32_t triangle = 0;
  };
  /// Triangles of about one height, sorted by their lowest point, so that a cut looks at few others.
  struct Group {
    double tallest = 0;
    std::vector<Extent> extents;
  };

  [[nodiscard]] bool buried(std::size_t shell, double z) const;

  const Mesh* mesh_;
  std::vector<Group> groups_;
  std::vector<bool> cavities_;  ///< Per shell: it lies wholly inside the material of its own solid.
};

}  // namespace holdfast::cad
