#include "ranks/ranks.hpp"

#include <cstdlib>
#include <optional>

#include "core/errors.hpp"
#include "kernels/runtime/device.hpp"
#include "kernels/runtime/gpu.hpp"
#include "kernels/runtime/stream.hpp"

namespace thetafsi {
namespace {

bool passes_device_memory(const Transport& transport) {
  const char* given = std::getenv("THETAFSI_MPI_BUFFERS");
  const std::string choice = given == nullptr ? "" : given;
  if (choice.empty()) return device::gpu_architecture().empty() || transport.is_gpu_aware();
  if (choice == "device" || choice == "host") return choice == "device";
  throw input_error("THETAFSI_MPI_BUFFERS is \"{}\"; it may be device or host", choice);
}

}  // namespace

struct Ranks::State {
  struct Sum {
    Deferred share;
    std::optional<double> total;
  };

  /// Gives the task a pointer to the values that MPI can use.
  template <class T, class Task>
  void with_buffer(Span<T> values, const Task& task) {
    if (!is_direct) is_direct = passes_device_memory(*transport);
    if (*is_direct) {
      if (device::start().loop == device::Loop::gpu) device::fence();
      task(values.data());
      return;
    }
    std::vector<T> staged = download(values);
    task(staged.data());
    upload(staged, values);
  }

  void count_reduction(std::size_t bytes) {
    ++traffic.reductions;
    traffic.reduced_bytes += double(bytes);
  }

  void combine(double* values, long count, Transport::Operation operation) {
    count_reduction(count * sizeof(double));
    transport->combine(values, static_cast<int>(count), operation);
  }

  void settle_sums() {
    const std::vector<std::shared_ptr<Sum>> sums = std::exchange(open_sums, {});
    std::vector<double> values(sums.size());
    for (int k = 0; k < length(sums); ++k) values[k] = sums[k]->share;
    combine(values.data(), length(values), Transport::Operation::sum);
    for (int k = 0; k < length(sums); ++k) sums[k]->total = values[k];
  }

  std::unique_ptr<Transport> transport;
  /// Found at the first use, when a GPU has started and MPI can tell whether it serves it.
  std::optional<bool> is_direct;
  std::vector<std::shared_ptr<Sum>> open_sums;
  Traffic traffic;
};

Ranks::Ranks(std::unique_ptr<Transport> transport) {
  if (transport->count() == 1) return;
  state_ = std::make_shared<State>();
  state_->transport = std::move(transport);
}

Transport& Ranks::transport() const {
  return *state_->transport;
}

int Ranks::rank() const {
  return state_ ? transport().rank() : 0;
}

int Ranks::count() const {
  return state_ ? transport().count() : 1;
}

HostShare Ranks::host_share() const {
  return state_ ? transport().host_share() : HostShare{};
}

Traffic Ranks::traffic() const {
  return state_ ? state_->traffic : Traffic{};
}

Deferred Ranks::sum(const Deferred& share) const {
  if (!state_) return share;
  const auto sum = std::make_shared<State::Sum>(State::Sum{share, {}});
  state_->open_sums.push_back(sum);
  return Deferred([state = state_, sum] {
    if (!sum->total) state->settle_sums();
    return *sum->total;
  });
}

double Ranks::max(double value) const {
  if (state_) state_->combine(&value, 1, Transport::Operation::max);
  return value;
}

void Ranks::sum_each(double* values, long count) const {
  if (state_ && count > 0) state_->combine(values, count, Transport::Operation::sum);
}

void Ranks::sum_each(Span<double> values) const {
  if (!state_ || values.empty()) return;
  state_->with_buffer(values, [&](double* data) { sum_each(data, values.size()); });
}

void Ranks::sum_each(Span<float> values) const {
  if (!state_ || values.empty()) return;
  state_->count_reduction(values.size() * sizeof(float));
  state_->with_buffer(values, [&](float* data) { transport().sum(data, values.size()); });
}

void Ranks::sum_each_on_first(Span<float> values) const {
  if (!state_) return;
  state_->count_reduction(values.size() * sizeof(float));
  state_->with_buffer(values, [&](float* data) { transport().sum_on_first(data, values.size()); });
}

void Ranks::broadcast(Span<float> values) const {
  if (!state_) return;
  state_->with_buffer(
      values, [&](float* data) { broadcast_bytes(data, values.size() * sizeof(float), 0); });
}

void Ranks::broadcast_bytes(void* data, std::size_t bytes, int from) const {
  if (!state_) return;
  state_->count_reduction(bytes);
  transport().broadcast(data, bytes, from);
}

void Ranks::exchange(const std::vector<Transport::Message>& sent,
                     const std::vector<Transport::Message>& received,
                     const Meanwhile& meanwhile) const {
  Traffic& traffic = state_->traffic;
  ++traffic.exchanges;
  for (const Transport::Message& message : sent) {
    traffic.messages += message.bytes > 0 ? 1 : 0;
    traffic.bytes += double(message.bytes);
  }
  transport().exchange(sent, received, meanwhile);
}

template <class T>
void Ranks::exchange(Span<T> buffer, const std::vector<Route>& sent,
                     const std::vector<Route>& received, const Meanwhile& meanwhile) const {
  if (buffer.empty()) return;
  state_->with_buffer(buffer, [&](T* data) {
    exchange(messages_on(sent, data), messages_on(received, data), [&meanwhile] {
      if (!meanwhile) return;
      meanwhile();
      device::launch_held_work();
    });
  });
}
template void Ranks::exchange(Span<float>, const std::vector<Route>&, const std::vector<Route>&,
                              const Meanwhile&) const;
template void Ranks::exchange(Span<double>, const std::vector<Route>&, const std::vector<Route>&,
                              const Meanwhile&) const;

void Ranks::together(const std::function<void()>& task) const {
  if (!state_) return task();
  // Its first character is the kind.
  std::string failure;
  try {
    task();
  } catch (const std::exception& caught) {
    const Error error = as_error(caught);
    failure = static_cast<char>(error.kind()) + std::string(error.what());
  }
  const int lowest = count() - static_cast<int>(max(failure.empty() ? 0 : count() - rank()));
  if (lowest == count()) return;
  broadcast(failure, lowest);
  throw Error(static_cast<Error::Kind>(failure.front()), failure.substr(1));
}

void Ranks::abort_unless_all_fail(const std::exception& error) const {
  if (state_) transport().abort_unless_all_fail(as_error(error));
}

int threads_for(const Ranks& ranks, int wanted) {
  return wanted > 0 || std::getenv("OMP_NUM_THREADS") != nullptr ? wanted
                                                                 : ranks.host_share().cores;
}

}  // namespace thetafsi
