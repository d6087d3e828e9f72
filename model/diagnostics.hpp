#pragma once

#include <functional>
#include <mutex>
#include <string>
#include <vector>

namespace holdfast {

/// Collects the warnings of one job and passes on its progress. Safe to share between threads.
class Diagnostics {
 public:
  using Listener = std::function<void(const std::string&)>;

  explicit Diagnostics(Listener on_progress = {}) : on_progress_(std::move(on_progress)) {}

  void progress(const std::string& step);
  /// A repeated warning is kept once.
  void warn(const std::string& warning);
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  Listener on_progress_;
  std::vector<std::string> warnings_;
  mutable std::mutex mutex_;
};

}  // namespace holdfast
