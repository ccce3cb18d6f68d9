#pragma once

// The Gmsh SDK, loaded at its first use. With the hundred libraries that it needs, loading it takes
// as long as a small case does. Only its C interface can be looked up by name.

#include <gmshc.h>

#include <stdexcept>
#include <string>
#include <vector>

namespace thetafsi {

/// With Gmsh's last message.
struct GmshFailure : std::runtime_error {
  GmshFailure();
};

/// Throws a resource error if the library or the function is missing.
void* gmsh_symbol(const char* name);

/// Calls a function of the SDK with all of its arguments but the last, which reports failure.
template <class Function>
struct GmshFunction {
  const char* name;

  template <class... Arguments>
  auto operator()(Arguments... arguments) const {
    auto* function = reinterpret_cast<Function*>(gmsh_symbol(name));
    int failed = 0;
    if constexpr (std::is_void_v<decltype(function(arguments..., &failed))>) {
      function(arguments..., &failed);
      if (failed != 0) throw GmshFailure();
    } else {
      const auto result = function(arguments..., &failed);
      if (failed != 0) throw GmshFailure();
      return result;
    }
  }
};

#define THETAFSI_GMSH(name) (GmshFunction<decltype(name)>{#name})

void gmsh_free(void* data);

/// A list or a text that Gmsh allocates for a result.
template <class T>
struct GmshList {
  GmshList() = default;
  GmshList(const GmshList&) = delete;
  GmshList& operator=(const GmshList&) = delete;
  ~GmshList() { gmsh_free(data); }

  [[nodiscard]] std::vector<T> values() const { return {data, data + size}; }

  T* data = nullptr;
  std::size_t size = 0;
};

template <class T>
struct GmshLists {
  ~GmshLists() {
    for (T* list : lists.values()) gmsh_free(list);
  }

  [[nodiscard]] std::vector<T> values(std::size_t k) const {
    return {lists.data[k], lists.data[k] + sizes.data[k]};
  }

  GmshList<T*> lists;
  GmshList<std::size_t> sizes;
};

/// Gmsh is initialised, and silent, while this lives.
class GmshSession {
 public:
  GmshSession();
  ~GmshSession();
  GmshSession(const GmshSession&) = delete;
  GmshSession& operator=(const GmshSession&) = delete;

 private:
  /// Gmsh sets the whole process to one OpenMP thread.
  int threads_;
};

double gmsh_option(const char* name);

bool gmsh_has_elements(int dim);

}  // namespace thetafsi
