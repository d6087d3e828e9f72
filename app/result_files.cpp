#include "app/result_files.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <unistd.h>

#include "holdfast/errors.hpp"

namespace holdfast::app {
namespace {

namespace fs = std::filesystem;

void refuse_overwriting(const fs::path& output, const std::vector<fs::path>& inputs) {
  for (const fs::path& input : inputs) {
    std::error_code missing;
    if (fs::equivalent(output, input, missing))
      throw InputError(
          fmt::format("{} is an input, and is left as it is; write the result elsewhere", output.string()));
  }
}

/// A result, and those that only some cases write beside it.
const std::map<std::string, std::vector<std::string>> companions{
    {"frf.csv", {"frf_y.csv", "frf_loaded.csv", "frf_loaded_y.csv", "cross.csv", "cross_y.csv"}},
    {"joint.h5", {"joint.csv", "joint_y.csv", "sweep.csv"}},
    {"contact.vtu", {"contact_y.vtu", "volume.vtu", "volume_y.vtu"}},
    {"lobes.csv", {"radial.csv"}}};

}  // namespace

void check_output_folder(const fs::path& folder) {
  if (folder.empty()) throw InputError("--out must name a folder");
  fs::path existing = fs::absolute(folder);
  std::error_code ignored;
  while (!fs::exists(existing, ignored) && existing != existing.parent_path())
    existing = existing.parent_path();
  if (!fs::is_directory(existing, ignored) || access(existing.c_str(), W_OK) != 0) {
    throw InputError(fmt::format("--out {}: {} is not a folder that can be written to", folder.string(),
                                 existing.string()));
  }
}

void warn_of_stale_files(const fs::path& folder, const io::FileSet& files, Diagnostics& diagnostics) {
  std::vector<std::string> stale;
  for (const auto& [name, others] : companions) {
    if (!files.contains(name)) continue;
    std::copy_if(others.begin(), others.end(), std::back_inserter(stale), [&](const std::string& other) {
      return !files.contains(other) && fs::exists(folder / other);
    });
  }
  if (stale.empty()) return;
  const bool of_a_sweep = std::count(stale.begin(), stale.end(), "sweep.csv") > 0;
  diagnostics.warn(fmt::format(
      "The output folder still has {} from an earlier command, not from this one.{}", fmt::join(stale, ", "),
      of_a_sweep ? " That sweep's joint.h5 is replaced; running the sweep again restores it from .points."
                 : ""));
}

void keep_files(const Command& command, const Arguments& arguments, const Outcome& outcome) {
  std::vector<fs::path> inputs = outcome.inputs;
  for (const Option& option : command.options) {
    if (option.is_output) continue;
    for (const std::string& value : arguments.values(option.name)) inputs.emplace_back(value);
  }
  const fs::path folder = arguments.value("--out");
  for (const auto& [path, bytes] : outcome.placed_files) refuse_overwriting(path, inputs);
  if (arguments.has("--out")) {
    for (const auto& [name, bytes] : outcome.files) refuse_overwriting(folder / name, inputs);
    io::write_files(folder, outcome.files);
  }
  for (const auto& [path, bytes] : outcome.placed_files) io::write_file(path, bytes);
}

}  // namespace holdfast::app
