#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/json.hpp"
#include "rcsa/joint_table.hpp"

namespace holdfast::app {

/// All that is kept of one point of a sweep.
struct SweepPoint {
  io::Json summary;  ///< With `error` if the point failed, and with its `warnings`.
  rcsa::TableEntry entry;
};

/// Finished points on disk, in a hidden folder of the output. A sweep resumes from it, and its ranks meet in
/// it.
///
/// A point is filed under a key that holds all its inputs, so that an edited sweep keeps the points that it
/// shares with the old one, and never takes one that differs.
class SweepStore {
 public:
  explicit SweepStore(const std::filesystem::path& output);

  void save(const std::string& key, const SweepPoint& point) const;
  /// Nothing if there is no such point, or its files are damaged.
  [[nodiscard]] std::optional<SweepPoint> load(const std::string& key) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace holdfast::app
