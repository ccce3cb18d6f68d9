// A Kokkos tool that prints a row for each launch, wait and copy of a run on the GPU loop of a CPU
// build. From the step that THETAFSI_COUNT_FROM names, it also measures the memory that each kernel
// reads and writes: it protects all Views, and counts the pieces on which the kernel faults.

#include <cxxabi.h>
#include <sys/mman.h>

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <string>
#include <vector>

namespace {

constexpr std::uintptr_t page = 4096;
constexpr std::uintptr_t piece = 8 * page;

/// The whole pages of a View, and how often each piece has faulted: once if read, twice if written.
struct Pages {
  char* begin;
  std::uintptr_t bytes;
  std::vector<unsigned char> faults;
  bool is_open = true;
};

struct State {
  std::map<const char*, Pages> views;
  int step = 0;
  bool is_in_step = false;
  bool is_measuring = false;
  std::uint64_t moved = 0;
  std::string label;
  /// Threads, whether they work in double, and the four counts of a launch of light operations.
  long size[6] = {};
};

State& state() {
  static auto* const instance = new State;
  return *instance;
}

void on_fault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  const char* address = static_cast<const char*>(fault->si_addr);
  auto found = state().views.upper_bound(address);
  if (found == state().views.begin() || address >= (--found)->first + found->second.bytes) {
    std::signal(SIGSEGV, SIG_DFL);
    return;
  }
  Pages& view = found->second;
  const std::uintptr_t index = (address - view.begin) / piece;
  const std::uintptr_t bytes = std::min(piece, view.bytes - index * piece);
  mprotect(view.begin + index * piece, bytes,
           ++view.faults[index] == 1 ? PROT_READ : PROT_READ | PROT_WRITE);
  view.is_open = true;
  state().moved += bytes;
}

void close_views() {
  for (auto& [begin, view] : state().views) {
    if (!view.is_open) continue;
    std::fill(view.faults.begin(), view.faults.end(), 0);
    mprotect(view.begin, view.bytes, PROT_NONE);
    view.is_open = false;
  }
}

void print_row(const char* label) {
  State& now = state();
  if (now.is_in_step) {
    std::printf("counted,%d,%s,%lu", now.step, label, now.moved);
    for (const long number : now.size) std::printf(",%ld", number);
    std::printf("\n");
  }
  now.moved = 0;
  std::fill(std::begin(now.size), std::end(now.size), 0);
}

bool works_in_double(const char* mangled) {
  char* name = abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr);
  const bool found = name != nullptr && std::strstr(name, "double") != nullptr;
  std::free(name);
  return found;
}

struct Space {
  char name[64];
};

}  // namespace

extern "C" {

void kokkosp_push_profile_region(const char* name) {
  if (std::strcmp(name, "ThetaFSI::step") != 0) return;
  state().is_in_step = true;
  const char* from = std::getenv("THETAFSI_COUNT_FROM");
  if (++state().step != (from != nullptr ? std::atoi(from) : 0)) return;
  struct sigaction action {};
  action.sa_sigaction = on_fault;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGSEGV, &action, nullptr);
  state().is_measuring = true;
}

void kokkosp_pop_profile_region() {
  state().is_in_step = false;
}

void kokkosp_profile_event(const char* event) {
  long* size = state().size;
  int read = 0;
  if (std::strcmp(event, "ThetaFSI::wait") == 0) print_row("wait");
  if (std::sscanf(event, "ThetaFSI::threads %ld %n", size, &read) == 1)
    size[1] = works_in_double(event + read) ? 1 : 0;
  std::sscanf(event, "ThetaFSI::operations %ld %ld %ld %ld", size + 2, size + 3, size + 4,
              size + 5);
}

void kokkosp_begin_parallel_for(const char* label, std::uint32_t /*device*/,
                                std::uint64_t* /*id*/) {
  state().label = label;
  if (state().is_measuring) close_views();
  state().moved = 0;
}

void kokkosp_end_parallel_for(std::uint64_t /*id*/) {
  print_row(state().label.c_str());
}

void kokkosp_begin_deep_copy(Space /*to*/, const char* /*label*/, const void* /*target*/,
                             Space /*from*/, const char* /*label*/, const void* /*source*/,
                             std::uint64_t bytes) {
  state().moved = bytes;
  print_row("copy");
}

void kokkosp_allocate_data(Space /*space*/, const char* label, const void* base,
                           std::uint64_t bytes) {
  // Kokkos reads its header in front of the data on the host.
  constexpr std::uintptr_t header = 256;
  const auto first = reinterpret_cast<std::uintptr_t>(base);
  const std::uintptr_t skipped = (first + header + page - 1) / page * page - first;
  if (std::strncmp(label, "ThetaFSI::", 10) != 0 || bytes < skipped + page) return;
  char* begin = static_cast<char*>(const_cast<void*>(base)) + skipped;
  const std::uintptr_t whole = (bytes - skipped) / page * page;
  state().views[begin] = {begin, whole, std::vector<unsigned char>(whole / piece + 1)};
}

void kokkosp_deallocate_data(Space /*space*/, const char* /*label*/, const void* base,
                             std::uint64_t bytes) {
  const auto found = state().views.lower_bound(static_cast<const char*>(base));
  if (found == state().views.end() || found->first >= static_cast<const char*>(base) + bytes)
    return;
  mprotect(found->second.begin, found->second.bytes, PROT_READ | PROT_WRITE);
  state().views.erase(found);
}

}  // extern "C"
