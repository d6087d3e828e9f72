#pragma once

#include <string>

#include "cad/classifier.hpp"
#include "cad/sliced_model.hpp"

// The two JSON files of slicing; docs/cad.md has their formats. The readers take a file's bytes, and throw
// InputError without the file's name.
namespace holdfast::io {

[[nodiscard]] std::string sections_text(const cad::SlicedModel& model);
[[nodiscard]] cad::SlicedModel parse_sections(std::string bytes);

[[nodiscard]] std::string classifier_text(const cad::Classifier& classifier);
[[nodiscard]] cad::Classifier parse_classifier(std::string bytes);

inline constexpr std::size_t most_slicing_file_bytes = std::size_t{64} << 20;

}  // namespace holdfast::io
