#pragma once

#include <filesystem>
#include <string>

#include "io/files.hpp"
#include "rcsa/joint_table.hpp"

namespace holdfast::io {

/// The bytes of joint.h5. docs/formats.md describes it.
[[nodiscard]] std::string joint_table_hdf5(const rcsa::JointTable& table, const std::string& case_text);

/// Throws InputError for a file that is damaged, foreign or from a newer version.
[[nodiscard]] rcsa::JointTable read_joint_table(const std::filesystem::path& path);

/// joint.h5 and joint.csv, and joint_y.csv where the planes differ.
[[nodiscard]] FileSet joint_table_files(const rcsa::JointTable& table, const std::string& case_text);

}  // namespace holdfast::io
