#include "machining/stability.hpp"

#include "machining/floquet.hpp"
#include "machining/zero_order.hpp"
#include "model/parallel.hpp"

namespace holdfast::machining {

std::vector<Limit> depth_limits(const Dynamics& dynamics, const Cut& cut, const std::vector<double>& speeds,
                                const StabilityOptions& options) {
  if (options.method == Method::zero_order)
    return zero_order_limits(dynamics.frf, cut, speeds, options.max_depth);
  std::vector<Limit> limits(speeds.size());
  parallel_for(speeds.size(), [&](std::size_t index) {
    limits[index] = floquet_limit(dynamics.modes, cut, speeds[index], options.max_depth);
  });
  return limits;
}

}  // namespace holdfast::machining
