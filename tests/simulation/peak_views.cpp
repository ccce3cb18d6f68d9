// A Kokkos Tools library that prints the most megabytes that a run's Views held at once.

#include <algorithm>
#include <cstdint>
#include <cstdio>

namespace {

struct SpaceHandle {
  char name[64];
};

std::uint64_t live_bytes = 0;
std::uint64_t peak_bytes = 0;

}  // namespace

extern "C" void kokkosp_allocate_data(SpaceHandle /*space*/, const char* /*label*/,
                                      const void* /*data*/, std::uint64_t bytes) {
  live_bytes += bytes;
  peak_bytes = std::max(peak_bytes, live_bytes);
}

extern "C" void kokkosp_deallocate_data(SpaceHandle /*space*/, const char* /*label*/,
                                        const void* /*data*/, std::uint64_t bytes) {
  live_bytes -= bytes;
}

extern "C" void kokkosp_finalize_library() {
  std::printf("peak of Views: %f\n", static_cast<double>(peak_bytes) / (1U << 20U));
}
