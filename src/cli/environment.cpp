// Defaults for libraries that read their settings from the environment while they are loaded,
// before main could call setenv. Defining getenv in the program reaches them; the user's own
// variables still win.

#include <cstdlib>
#include <cstring>

extern "C" char* getenv(const char* name) noexcept {
  // OpenMP threads spin for milliseconds at each barrier by default. When another process shares
  // the cores, that makes a run tens of times slower. This count is some 20 microseconds.
  static char spin_count[] = "700";
  // We call no BLAS, but our libraries load it, and its idle threads spin too.
  static char blas_threads[] = "1";

  char* value = secure_getenv(name);
  if (value != nullptr) return value;
  if (std::strcmp(name, "GOMP_SPINCOUNT") == 0 && secure_getenv("OMP_WAIT_POLICY") == nullptr) {
    return spin_count;
  }
  return std::strcmp(name, "OPENBLAS_NUM_THREADS") == 0 ? blas_threads : nullptr;
}
