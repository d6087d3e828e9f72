#include "model/diagnostics.hpp"

#include <algorithm>

namespace holdfast {

void Diagnostics::progress(const std::string& step) {
  const std::scoped_lock lock(mutex_);
  if (on_progress_) on_progress_(step);
}

void Diagnostics::warn(const std::string& warning) {
  const std::scoped_lock lock(mutex_);
  if (std::find(warnings_.begin(), warnings_.end(), warning) == warnings_.end()) warnings_.push_back(warning);
}

std::vector<std::string> Diagnostics::warnings() const {
  const std::scoped_lock lock(mutex_);
  return warnings_;
}

}  // namespace holdfast
