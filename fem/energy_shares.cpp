#include "fem/energy_shares.hpp"

#include <algorithm>

namespace holdfast::fem {

void share_out(const StuckRequest& request, bool of_tool, const Interval& stretch,
               const Eigen::Matrix2d& flexibility, StuckResponse& response) {
  const auto share_below = [&](double z) {
    return std::clamp((z - stretch.from) / stretch.length(), 0.0, 1.0);
  };
  response.flexibility_to_cut += (of_tool ? share_below(request.tool_cut) : 1) * flexibility;
  if (of_tool) return;
  response.holder_flexibilities.resize(request.holder_stretches.size(), Eigen::Matrix2d::Zero());
  for (std::size_t index = 0; index < request.holder_stretches.size(); ++index) {
    const Interval& region = request.holder_stretches[index];
    if (region.to < stretch.from || region.from > stretch.to) continue;
    response.holder_flexibilities[index] += (share_below(region.to) - share_below(region.from)) * flexibility;
  }
}

}  // namespace holdfast::fem
