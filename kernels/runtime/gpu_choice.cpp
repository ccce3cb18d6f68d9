#include "kernels/runtime/gpu_choice.hpp"

#include <charconv>
#include <numeric>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include "thetafsi/error.hpp"

namespace thetafsi::device {
namespace {

std::optional<int> natural_number_in(const std::string& text) {
  int number = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, number);
  if (result.ec != std::errc() || result.ptr != end || number < 0) return std::nullopt;
  return number;
}

int gpu_number_in(const std::string& text, const std::string& variable, std::size_t count) {
  const std::optional<int> number = natural_number_in(text);
  if (number && *number < static_cast<int>(count)) return *number;
  throw Error(Error::Kind::input, variable + " names the GPU \"" + text + "\", but there are " +
                                      std::to_string(count) + ", numbered from 0");
}

std::vector<int> visible_gpus(int count, const char* list) {
  std::vector<int> ids;
  if (list == nullptr) {
    ids.resize(count);
    std::iota(ids.begin(), ids.end(), 0);
    return ids;
  }
  std::istringstream stream(std::string(list) + ",");
  for (std::string word; std::getline(stream, word, ',');) {
    ids.push_back(gpu_number_in(word, "KOKKOS_VISIBLE_DEVICES", count));
  }
  return ids;
}

}  // namespace

int chosen_gpu(int count, const Environment& environment) {
  const std::vector<int> ids = visible_gpus(count, environment("KOKKOS_VISIBLE_DEVICES"));
  if (const char* place = environment("KOKKOS_DEVICE_ID")) {
    return ids[gpu_number_in(place, "KOKKOS_DEVICE_ID", ids.size())];
  }
  for (const char* variable : {"OMPI_COMM_WORLD_LOCAL_RANK", "MV2_COMM_WORLD_LOCAL_RANK",
                               "MPI_LOCALRANKID", "SLURM_LOCALID", "PMI_LOCAL_RANK"}) {
    if (const char* rank = environment(variable)) {
      return ids[natural_number_in(rank).value_or(0) % ids.size()];
    }
  }
  return ids.front();
}

}  // namespace thetafsi::device
