#include "meshes/gmsh_session.hpp"

#include <clocale>
#include <mutex>
#include <string>

#include <fmt/format.h>
#include <gmsh.h>

#include "holdfast/errors.hpp"

namespace holdfast::meshes {
namespace {

struct Session {
  Session() {
    gmsh::initialize(0, nullptr, false);  // Without the user's own Gmsh settings.
    std::setlocale(LC_ALL, "C");
    gmsh::option::setNumber("General.Terminal", 0);
    gmsh::option::setNumber("General.AbortOnError", 1);  // Stop meshing, but not the process.
    gmsh::option::setNumber("General.NumThreads", 1);
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() { gmsh::finalize(); }
};

}  // namespace

void with_gmsh(const char* what, const std::function<void()>& work) {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  const Session session;
  std::string error;
  try {
    work();
    gmsh::logger::getLastError(error);
  } catch (const std::string& thrown) {
    error = thrown.empty() ? "unknown error" : thrown;
  }
  if (!error.empty()) throw InputError(fmt::format("{} failed in Gmsh: {}", what, error));
}

}  // namespace holdfast::meshes
