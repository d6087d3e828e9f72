#pragma once

#include "io/case/entry.hpp"
#include "model/material.hpp"

namespace holdfast::io {

/// The keys of a material at `path`, such as "tool.material".
[[nodiscard]] Keys material_keys(const std::string& path);

/// A built-in name, or a table of properties that may start from one.
[[nodiscard]] Material read_material(const Entry& entry);

}  // namespace holdfast::io
