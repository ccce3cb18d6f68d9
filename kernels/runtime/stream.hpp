#pragma once

// The order of the device's work, and the numbers that come back from it.

#include <functional>

#include "kernels/runtime/array.hpp"
#include "kernels/runtime/deferred.hpp"

namespace thetafsi::device {

/// The event by which Kokkos Tools learn that the host waits.
constexpr const char* wait_event = "ThetaFSI::wait";

/// Work may be held back, to share a launch with what follows. `launch` is then called once, before
/// any other kernel, copy, wait or release of memory.
void hold_back(void (*launch)());
void launch_held_work();

void when_kokkos_ends(std::function<void()> release);

/// For device memory that lasts. A static object would be freed too late if the calling program
/// ends Kokkos itself.
template <class T>
T* until_kokkos_ends(T object) {
  T* const kept = new T(std::move(object));
  when_kokkos_ends([kept] { delete kept; });
  return kept;
}

/// If a Kokkos tool is attached, it can be told the size of the next launch.
bool has_tool();
void tell_tool(const std::string& event);

/// A place in host memory that a kernel can write, and the number that it will hold. The kernel
/// must be launched, or held back, before the next wait.
struct Result {
  Span<double> place;
  Deferred value;
};

Result expect_result();

/// After the host has waited for all work.
void receive_results();

}  // namespace thetafsi::device
