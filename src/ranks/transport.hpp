#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "thetafsi/error.hpp"

namespace thetafsi {

/// What a rank has of the host that it runs on.
struct HostShare {
  /// Those of the run on that host, with this one.
  int ranks = 1;
  /// Of the cores that it may use, each divided among the ranks that may use it. Zero is all.
  int cores = 0;
};

/// Work to do while messages are on their way.
using Meanwhile = std::function<void()>;

/// Moves bytes between the processes of a run. Only its implementation knows MPI.
class Transport {
 public:
  Transport() = default;
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  virtual ~Transport() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int count() const = 0;
  [[nodiscard]] virtual HostShare host_share() const = 0;
  /// Whether the pointers below may be those of a GPU.
  [[nodiscard]] virtual bool is_gpu_aware() const = 0;

  enum class Operation { sum, max };
  virtual void combine(double* values, int count, Operation operation) = 0;
  virtual void sum(float* values, int count) = 0;
  /// Only the first rank gets the result.
  virtual void sum_on_first(float* values, int count) = 0;
  virtual void broadcast(void* data, std::size_t bytes, int from) = 0;
  /// Entry k goes to rank k, and comes from it.
  [[nodiscard]] virtual std::vector<long> transpose(const std::vector<long>& numbers) = 0;

  struct Message {
    int rank;
    void* data;
    std::size_t bytes;
  };
  /// Returns when all of them are done. Only the ranks that they name take part. `meanwhile` may
  /// be empty, and must not communicate.
  virtual void exchange(const std::vector<Message>& sent, const std::vector<Message>& received,
                        const Meanwhile& meanwhile) = 0;

  /// See Ranks.
  virtual void abort_unless_all_fail(const Error& error) = 0;
};

/// For the Fortran handle of a communicator. A build without MPI throws a resource error.
std::unique_ptr<Transport> transport_on(int communicator);

/// Starts MPI, and returns the handle of its world; and ends it.
int start_mpi();
void end_mpi();

/// Its name and version; empty in a build without it.
std::string mpi_version();

}  // namespace thetafsi
