#include "tests/residency/watch.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <map>
#include <utility>

#include "kernels/runtime/launch.hpp"

namespace thetafsi::test {
namespace {

struct WatchedView {
  std::uint64_t bytes = 0;
  /// Whether the kernel under way has been given access to it.
  std::atomic<bool> is_open = false;
};

struct State {
  Activity activity;
  std::map<const void*, WatchedView> views;
  bool protecting = false;
  /// Kernels and copies under way; a copy may launch a kernel.
  int depth = 0;
};

/// Never destroyed, because Kokkos frees memory, and calls back, at exit.
State& state() {
  static auto* const instance = new State;
  return *instance;
}

void set_access(const void* data, std::uint64_t bytes, int access) {
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  const std::uintptr_t skipped = (page - reinterpret_cast<std::uintptr_t>(data) % page) % page;
  if (!state().protecting || bytes < skipped + page) return;
  mprotect(static_cast<char*>(const_cast<void*>(data)) + skipped, (bytes - skipped) / page * page,
           access);
}

// Opening every View for every kernel would take most of the time. So a kernel's first access to
// one opens it, and any other fault ends the program.
void on_fault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  auto view = state().views.upper_bound(fault->si_addr);
  if (state().depth > 0 && view != state().views.begin()) {
    auto& [data, watched] = *--view;
    if (fault->si_addr < static_cast<const char*>(data) + watched.bytes) {
      watched.is_open = true;
      set_access(data, watched.bytes, PROT_READ | PROT_WRITE);
      return;
    }
  }
  std::signal(SIGSEGV, SIG_DFL);
}

void enter() {
  ++state().depth;
}

void leave() {
  if (--state().depth > 0 || !state().protecting) return;
  for (auto& [data, view] : state().views) {
    if (!view.is_open) continue;
    view.is_open = false;
    set_access(data, view.bytes, PROT_NONE);
  }
}

void check_label(const std::string& label) {
  if (label.rfind("ThetaFSI::", 0) != 0 && label.rfind("Kokkos", 0) != 0) {
    state().activity.unlabelled.push_back(label);
  }
}

void begin_kernel(const char* label, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
  ++state().activity.launches;
  check_label(label);
  enter();
}

void begin_reduction(const char* label, std::uint32_t device, std::uint64_t* id) {
  ++state().activity.syncs;
  begin_kernel(label, device, id);
}

void end_kernel(std::uint64_t /*id*/) {
  leave();
}

void mark(const char* event) {
  if (std::string(event) == device::wait_event) ++state().activity.syncs;
}

using Handle = Kokkos::Tools::SpaceHandle;

void begin_copy(Handle /*to*/, const char* /*label*/, const void* /*target*/, Handle /*from*/,
                const char* /*label*/, const void* /*source*/, std::uint64_t bytes) {
  ++state().activity.syncs;
  state().activity.copied_bytes += bytes;
  enter();
}

void allocated(Handle /*space*/, const char* label, const void* base, std::uint64_t bytes) {
  ++state().activity.allocations;
  // That is Kokkos' name for its own scratch memory; a View without a label has an empty one.
  if (std::string(label) != "[unlabeled]") check_label(label);
  // Kokkos keeps a header in front of the data, and reads it on the host.
  constexpr std::uint64_t header = 256;
  if (bytes > header && std::string(label).rfind("ThetaFSI::", 0) == 0) {
    WatchedView& view = state().views[static_cast<const char*>(base) + header];
    view.bytes = bytes - header;
    view.is_open = true;
  }
}

void freed(Handle /*space*/, const char* /*label*/, const void* base, std::uint64_t bytes) {
  auto& views = state().views;
  const auto view = views.lower_bound(base);
  if (view == views.end() || view->first >= static_cast<const char*>(base) + bytes) return;
  set_access(view->first, view->second.bytes, PROT_READ | PROT_WRITE);
  views.erase(view);
}

}  // namespace

void start_watching() {
  namespace tools = Kokkos::Tools::Experimental;
  device::start();
  tools::set_begin_parallel_for_callback(begin_kernel);
  tools::set_end_parallel_for_callback(end_kernel);
  tools::set_begin_parallel_reduce_callback(begin_reduction);
  tools::set_end_parallel_reduce_callback(end_kernel);
  tools::set_profile_event_callback(mark);
  tools::set_begin_deep_copy_callback(begin_copy);
  tools::set_end_deep_copy_callback(leave);
  tools::set_allocate_data_callback(allocated);
  tools::set_deallocate_data_callback(freed);
}

Activity take_activity() {
  device::launch_held_work();
  return std::exchange(state().activity, {});
}

void protect_views() {
  state().protecting = true;
  struct sigaction action {};
  action.sa_sigaction = on_fault;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGSEGV, &action, nullptr);
  for (const auto& [data, view] : state().views) set_access(data, view.bytes, PROT_NONE);
}

void with_own_kokkos(void (*work)()) {
  device::initialize_kokkos(0);
  work();
  Kokkos::finalize();
}

void launch_unlabelled_kernel() {
  Kokkos::parallel_for(device::Range<device::Space>(0, 1), KOKKOS_LAMBDA(int){});
}

void allocate_unlabelled_view() {
  const Kokkos::View<int*, device::Memory> view("", 1);
}

}  // namespace thetafsi::test
