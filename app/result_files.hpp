#pragma once

#include "app/command.hpp"

namespace holdfast::app {

/// Finds out before the work, and without creating anything, whether results could be kept in the folder.
/// Throws InputError.
void check_output_folder(const std::filesystem::path& folder);

/// Warns of files in the folder that belonged to results which `files` replace. They are the user's to
/// delete.
void warn_of_stale_files(const std::filesystem::path& folder, const io::FileSet& files,
                         Diagnostics& diagnostics);

/// Writes the outcome's files. Throws InputError, with nothing written, if one would replace an input.
void keep_files(const Command& command, const Arguments& arguments, const Outcome& outcome);

}  // namespace holdfast::app
