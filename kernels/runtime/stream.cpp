#include "kernels/runtime/stream.hpp"

#include <optional>

#include "kernels/runtime/device.hpp"
#include "kernels/runtime/spaces.hpp"

namespace thetafsi::device {
namespace {

/// If more results are expected at once, the host waits for these first.
constexpr int most_results = 256;

void (*held_work)() = nullptr;

using Received = std::shared_ptr<std::optional<double>>;

std::vector<Received>& expected() {
  static std::vector<Received> results;
  return results;
}

double* result_places() {
  using Places = Kokkos::View<double*, SharedMemory>;
  static Places* const places = until_kokkos_ends(Places("ThetaFSI::results", most_results));
  return places->data();
}

}  // namespace

void when_kokkos_ends(std::function<void()> release) {
  Kokkos::push_finalize_hook([release = std::move(release)] {
    // Nobody could read its results any more.
    held_work = nullptr;
    fence_device(wait_event);
    release();
  });
}

void hold_back(void (*launch)()) {
  held_work = launch;
}

void launch_held_work() {
  if (held_work != nullptr) std::exchange(held_work, nullptr)();
}

bool has_tool() {
  return Kokkos::Profiling::profileLibraryLoaded();
}

void tell_tool(const std::string& event) {
  Kokkos::Profiling::markEvent(event);
}

void fence() {
  launch_held_work();
  tell_tool(wait_event);
  fence_device(wait_event);
  receive_results();
}

Result expect_result() {
  if (length(expected()) == most_results) fence();
  double* place = result_places() + expected().size();
  const Received received = expected().emplace_back(std::make_shared<std::optional<double>>());
  return {{place, 1}, Deferred([received] {
            if (!*received) fence();
            return **received;
          })};
}

void receive_results() {
  for (int k = 0; k < length(expected()); ++k) *expected()[k] = result_places()[k];
  expected().clear();
}

}  // namespace thetafsi::device
