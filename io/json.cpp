#include "io/json.hpp"

namespace holdfast::io {

Json as_json(const Eigen::Matrix2d& matrix) {
  return {{matrix(0, 0), matrix(0, 1)}, {matrix(1, 0), matrix(1, 1)}};
}

Json as_json(const std::vector<rcsa::Mode>& modes) {
  Json list = Json::array();
  for (const rcsa::Mode& mode : modes) {
    list.push_back({{"frequency", mode.frequency},
                    {"damping_ratio", mode.damping_ratio},
                    {"stiffness", mode.stiffness}});
  }
  return list;
}

std::string json_text(const Json& value) {
  return value.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace holdfast::io
