#include "io/case/measurement_section.hpp"

namespace holdfast::io {

Keys measurement_keys() { return {}; }

}  // namespace holdfast::io
