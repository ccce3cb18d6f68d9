#include "bench/launch_marks.hpp"

#include <stdexcept>

#include "kernels/runtime/spaces.hpp"

namespace {

struct Marking {
  std::string label;
  bool is_inside = false;
  int launches = 0;
};

Marking marking;

}  // namespace

extern "C" __attribute__((noinline)) void marked_launch_begins() {
  marking.is_inside = true;
}

extern "C" __attribute__((noinline)) void marked_launch_ends() {
  marking.is_inside = false;
  ++marking.launches;
}

namespace thetafsi {

void mark_launch(const std::string& label, const std::function<void()>& work) {
  namespace tools = Kokkos::Tools::Experimental;
  marking = {label};
  tools::set_begin_parallel_for_callback([](const char* name, std::uint32_t, std::uint64_t*) {
    if (marking.label == name) marked_launch_begins();
  });
  tools::set_end_parallel_for_callback([](std::uint64_t) {
    if (marking.is_inside) marked_launch_ends();
  });
  work();
  tools::set_begin_parallel_for_callback(nullptr);
  tools::set_end_parallel_for_callback(nullptr);
  if (marking.launches != 1)
    throw std::runtime_error(label + " ran " + std::to_string(marking.launches) + " times");
}

}  // namespace thetafsi
