#pragma once

#include <string>
#include <vector>

#include "io/case/case.hpp"
#include "rcsa/joint_table.hpp"

namespace holdfast::io {

/// [sweep].
[[nodiscard]] Keys sweep_keys();

/// A case and the grid of changes to it.
class Sweep {
 public:
  /// Checks every swept key and value. Whether a combination of them is possible shows only at its point.
  explicit Sweep(Case base);

  [[nodiscard]] const std::vector<rcsa::TableAxis>& axes() const { return axes_; }
  [[nodiscard]] std::size_t size() const;
  /// The case at a point of the row-major grid. Bores of the shank's diameter follow a swept `tool.diameter`.
  [[nodiscard]] Case at(std::size_t point) const;
  /// The text of a value, for a key whose values are names; otherwise empty.
  [[nodiscard]] std::string name_of(std::size_t axis, std::size_t index) const;
  /// "fit.friction = 0.1, tool.insertion = 20 mm"
  [[nodiscard]] std::string describe(std::size_t point) const;

 private:
  void add_axes(const Entry& table, const std::string& prefix);
  void add_axis(const std::string& path, const Entry& values);

  Case base_;
  std::vector<rcsa::TableAxis> axes_;
  std::vector<std::vector<Node>> values_;  ///< By axis.
  std::vector<bool> named_;                ///< By axis: its values are names, not numbers.
};

}  // namespace holdfast::io
