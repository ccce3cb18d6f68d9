#include "io/mesh/gmsh/gmsh_library.hpp"

#include <dlfcn.h>
#include <malloc.h>
#include <omp.h>

#include <map>

#include "core/errors.hpp"

namespace thetafsi {
namespace {

/// The version that we were built with: from where it was then, or else from the system's folders.
void* load_gmsh() {
  const std::string name =
      fmt::format("libgmsh.so.{}.{}", GMSH_API_VERSION_MAJOR, GMSH_API_VERSION_MINOR);
  std::string reasons;
  for (const std::string& file : {THETAFSI_GMSH_FOLDER "/" + name, name}) {
    if (void* library = dlopen(file.c_str(), RTLD_LAZY)) return library;
    reasons += fmt::format("; {}", dlerror());
  }
  throw resource_error("this mesh needs the Gmsh library, which cannot be loaded{}", reasons);
}

std::string last_gmsh_error() {
  GmshList<char> message;
  int failed = 0;
  reinterpret_cast<decltype(&gmshLoggerGetLastError)>(gmsh_symbol("gmshLoggerGetLastError"))(
      &message.data, &failed);
  const bool has_message = failed == 0 && message.data[0] != '\0';
  return has_message ? message.data : "it gives no reason; it may have run out of memory";
}

/// Later versions also ask whether to run as Gmsh's own program does.
template <class Function>
void initialize_gmsh(GmshFunction<Function> initialize) {
  if constexpr (std::is_invocable_v<Function, int, char**, int, int*>) {
    initialize(0, nullptr, 0);
  } else {
    initialize(0, nullptr, 0, 0);
  }
}

/// Gmsh 4.8 frees its shape functions when it is finalised, but keeps a table that points to them.
/// The next script that needs pyramids would crash on it.
void forget_freed_bases() {
  if constexpr (GMSH_API_VERSION_MAJOR == 4 && GMSH_API_VERSION_MINOR == 8) {
    static_cast<std::map<int, void*>*>(gmsh_symbol("_ZN12BasisFactory2csE"))->clear();
  }
}

}  // namespace

GmshFailure::GmshFailure() : std::runtime_error(last_gmsh_error()) {}

void* gmsh_symbol(const char* name) {
  static void* const library = load_gmsh();
  if (void* symbol = dlsym(library, name)) return symbol;
  throw resource_error("the Gmsh library has no function {}", name);
}

void gmsh_free(void* data) {
  if (data != nullptr) reinterpret_cast<decltype(&gmshFree)>(gmsh_symbol("gmshFree"))(data);
}

GmshSession::GmshSession() : threads_(omp_get_max_threads()) {
  initialize_gmsh(THETAFSI_GMSH(gmshInitialize));
  THETAFSI_GMSH(gmshOptionSetNumber)("General.Terminal", 0);
}

GmshSession::~GmshSession() {
  try {
    THETAFSI_GMSH(gmshClear)();
    THETAFSI_GMSH(gmshFinalize)();
    forget_freed_bases();
  } catch (const std::exception&) {
    // The mesh is read by now, or an earlier error is on its way.
  }
  omp_set_num_threads(threads_);
  malloc_trim(0);
}

double gmsh_option(const char* name) {
  double value = 0;
  THETAFSI_GMSH(gmshOptionGetNumber)(name, &value);
  return value;
}

bool gmsh_has_elements(int dim) {
  GmshList<int> types;
  THETAFSI_GMSH(gmshModelMeshGetElementTypes)(&types.data, &types.size, dim, -1);
  return types.size > 0;
}

}  // namespace thetafsi
