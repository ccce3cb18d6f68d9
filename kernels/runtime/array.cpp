#include "kernels/runtime/array.hpp"

#include "kernels/runtime/device.hpp"
#include "kernels/runtime/spaces.hpp"
#include "kernels/runtime/stream.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::detail {

void refuse_long_vector(long count) {
  throw Error(Error::Kind::resource, "the problem is too large for 32-bit indices: a vector has " +
                                         std::to_string(count) + " entries");
}

std::shared_ptr<void> allocate(const std::string& label, std::size_t count,
                               std::size_t item_bytes) {
  device::start();
  try {
    // Kokkos 3 would clear a View of bytes one by one.
    using Words = Kokkos::View<std::uint64_t*, device::Memory>;
    const Words words("ThetaFSI::" + label, (count * item_bytes + 7) / 8);
    // The deleter holds the View, which frees the memory when the deleter itself is destroyed.
    return {words.data(), [words](void* /*data*/) { device::launch_held_work(); }};
  } catch (const std::exception&) {
    throw Error(Error::Kind::resource, "out of memory while allocating " +
                                           std::to_string(count * item_bytes >> 20U) + " MB for " +
                                           label + "; `thetafsi check` prints what the case needs");
  }
}

void copy_to_device(void* device, const void* host, std::size_t bytes) {
  if (bytes == 0) return;
  device::launch_held_work();
  Kokkos::deep_copy(
      device::View<char>(static_cast<char*>(device), bytes),
      device::View<const char, Kokkos::HostSpace>(static_cast<const char*>(host), bytes));
}

void copy_to_host(void* host, const void* device, std::size_t bytes) {
  if (bytes == 0) return;
  device::launch_held_work();
  Kokkos::deep_copy(device::View<char, Kokkos::HostSpace>(static_cast<char*>(host), bytes),
                    device::View<const char>(static_cast<const char*>(device), bytes));
  device::receive_results();
}

}  // namespace thetafsi::detail
