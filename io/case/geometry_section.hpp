#pragma once

#include "io/case/case.hpp"
#include "model/geometry.hpp"

namespace holdfast::io {

/// [holder] and [tool].
[[nodiscard]] Keys geometry_keys();

/// The keys of a body of revolution at `path`: its material and its segments.
[[nodiscard]] Keys body_keys(const std::string& path);

/// A table declared by body_keys. The body starts at z = 0.
[[nodiscard]] Body read_body(const Entry& table);

/// Tables declared as `holder` and `tool`. Checks that the tool fits the bore and is gripped.
[[nodiscard]] Geometry read_geometry(const Entry& holder, const Entry& tool);

[[nodiscard]] inline Geometry read_geometry(const Case& input) {
  return read_geometry(input["holder"], input["tool"]);
}

}  // namespace holdfast::io
