#pragma once

#include <array>

#include "kernels/runtime/array.hpp"
#include "kernels/runtime/deferred.hpp"
#include "ranks/transport.hpp"

namespace thetafsi {

/// What a rank has communicated.
struct Traffic {
  /// Sent to one other rank each.
  double messages = 0;
  double bytes = 0;
  /// The times that it has waited for some other ranks, and for all.
  double exchanges = 0;
  double reductions = 0;
  double reduced_bytes = 0;

  static constexpr std::array counts{&Traffic::messages, &Traffic::bytes, &Traffic::exchanges,
                                     &Traffic::reductions, &Traffic::reduced_bytes};
};

/// The processes of a run; by default this one alone, for which nothing here costs anything.
/// Copies share their state. Unless a member says otherwise, every rank must call it in turn.
class Ranks {
 public:
  Ranks() = default;
  explicit Ranks(std::unique_ptr<Transport> transport);

  // Any rank may ask these by itself.
  [[nodiscard]] bool are_several() const { return state_ != nullptr; }
  [[nodiscard]] int rank() const;
  [[nodiscard]] int count() const;
  [[nodiscard]] bool is_first() const { return rank() == 0; }
  [[nodiscard]] HostShare host_share() const;
  [[nodiscard]] Traffic traffic() const;

  /// It does not wait. The first such sum that is read takes all others along in its reduction, so
  /// every rank must read it too.
  [[nodiscard]] Deferred sum(const Deferred& share) const;
  [[nodiscard]] double max(double value) const;
  [[nodiscard]] bool any(bool is_so) const { return max(is_so ? 1 : 0) > 0; }
  /// In place, on the host and on the device.
  void sum_each(double* values, long count) const;
  void sum_each(Span<double> values) const;
  void sum_each(Span<float> values) const;
  void sum_each_on_first(Span<float> values) const;

  /// From the first rank.
  void broadcast(Span<float> values) const;
  template <class Container, class = typename Container::value_type>
  void broadcast(Container& values, int from = 0) const {
    std::size_t size = values.size();
    broadcast_bytes(&size, sizeof size, from);
    values.resize(size);
    broadcast_bytes(values.data(), size * sizeof(values[0]), from);
  }

  /// List k goes to rank k. The result has what came from each.
  template <class T>
  [[nodiscard]] std::vector<std::vector<T>> deal(std::vector<std::vector<T>> lists) const {
    if (!are_several()) return lists;
    std::vector<long> sizes(count());
    for (int k = 0; k < count(); ++k) sizes[k] = static_cast<long>(lists[k].size());
    sizes = transport().transpose(sizes);
    std::vector<std::vector<T>> result(sizes.begin(), sizes.end());
    exchange(messages_for(lists), messages_for(result));
    return result;
  }
  /// The first rank gets every rank's list, one after the other.
  template <class T>
  [[nodiscard]] std::vector<T> join_on_first(std::vector<T> list) const {
    std::vector<std::vector<T>> lists(count());
    lists.front() = std::move(list);
    std::vector<T> all;
    for (const std::vector<T>& each : deal(std::move(lists)))
      all.insert(all.end(), each.begin(), each.end());
    return all;
  }

  // Between the ranks that they name, of which this may be one. The last is for device memory.
  void exchange(const std::vector<Transport::Message>& sent,
                const std::vector<Transport::Message>& received,
                const Meanwhile& meanwhile = {}) const;
  struct Route {
    int rank;
    int first;
    int count;
  };
  template <class T>
  void exchange(Span<T> buffer, const std::vector<Route>& sent, const std::vector<Route>& received,
                const Meanwhile& meanwhile = {}) const;
  /// For a buffer with `width` numbers in each place.
  template <class T>
  static std::vector<Transport::Message> messages_on(const std::vector<Route>& routes, T* buffer,
                                                     long width = 1) {
    std::vector<Transport::Message> messages;
    messages.reserve(routes.size());
    for (const Route& route : routes)
      messages.push_back(
          {route.rank, buffer + route.first * width, sizeof(T) * route.count * width});
    return messages;
  }

  /// If the task throws on any rank, all throw the lowest one's error. It must not communicate
  /// after anything that may throw.
  void together(const std::function<void()>& task) const;
  void on_first(const std::function<void()>& task) const {
    together([&] {
      if (is_first()) task();
    });
  }
  /// For whoever catches an error. Other ranks that have not met it would wait for this one for
  /// ever. So it then prints the message, and ends all processes with the error's status.
  void abort_unless_all_fail(const std::exception& error) const;

 private:
  struct State;

  [[nodiscard]] Transport& transport() const;
  void broadcast_bytes(void* data, std::size_t bytes, int from) const;
  template <class T>
  static std::vector<Transport::Message> messages_for(std::vector<std::vector<T>>& lists) {
    std::vector<Transport::Message> messages;
    messages.reserve(lists.size());
    for (std::vector<T>& list : lists)
      messages.push_back({length(messages), list.data(), list.size() * sizeof(T)});
    return messages;
  }

  std::shared_ptr<State> state_;
};

/// The threads of a rank: as many as are wanted, or as OMP_NUM_THREADS says, or else its share of
/// the cores. Zero leaves it to OpenMP.
int threads_for(const Ranks& ranks, int wanted);

}  // namespace thetafsi
