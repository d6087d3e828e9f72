#include "model/version.hpp"

namespace holdfast {

std::string version() { return HOLDFAST_VERSION; }

}  // namespace holdfast
