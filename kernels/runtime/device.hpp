#pragma once

#include <string>

namespace thetafsi::device {

/// How kernels are shaped. `cpu`: blocks of cells in SIMD packs, with an ordered scatter.
/// `gpu`: a thread per cell or entry, with an atomic scatter. A CPU can run both.
enum class Loop { cpu, gpu };

/// What was compiled in. Known without a device.
struct Build {
  std::string backend;
  std::string execution_spaces;
  std::string kokkos_version;
  int doubles_per_vector = 1;
};

/// What kernels run on.
struct Selection {
  std::string backend;
  std::string name;
  int threads = 1;
  Loop loop = Loop::cpu;
};

Build build();

/// Starts Kokkos on the first call, with `threads` host threads (0: all), and honours
/// THETAFSI_LOOP and THETAFSI_SPACE. Throws a resource error if there is no device.
const Selection& start(int threads = 0);

/// Waits for all launched kernels.
void fence();

/// A named range for profilers attached through Kokkos Tools.
class ProfileRegion {
 public:
  explicit ProfileRegion(const std::string& name);
  ~ProfileRegion();
  ProfileRegion(const ProfileRegion&) = delete;
  ProfileRegion& operator=(const ProfileRegion&) = delete;
};

}  // namespace thetafsi::device
