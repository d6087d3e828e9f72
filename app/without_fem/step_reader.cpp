#include "app/slicing/step_reader.hpp"

#include "app/command.hpp"

namespace holdfast::app {

cad::Surface step_surface(const std::string& /*text*/) { throw NeedsFem{}; }

}  // namespace holdfast::app
