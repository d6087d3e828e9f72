#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace holdfast::meshes {

struct StepBody {
  std::string name;  ///< Empty if it has none.
  std::size_t faces = 0;
};

/// The solid bodies of a STEP file, in its order. Throws InputError if the file is cut off, refers to a
/// record that it lacks, or keeps its parts in other files: OpenCASCADE would leave such parts out or open
/// those files.
[[nodiscard]] std::vector<StepBody> survey_step(std::string_view text);

}  // namespace holdfast::meshes
