#include <mpi.h>
#include <sched.h>
#if __has_include(<mpi-ext.h>)
#include <mpi-ext.h>
#endif

#include <algorithm>
#include <chrono>
#include <iostream>
#include <thread>

#include "core/errors.hpp"
#include "ranks/transport.hpp"

namespace thetafsi {
namespace {

/// MPI counts in an int.
constexpr std::size_t most_message_bytes = 1U << 30U;
/// Ranks that meet the same error do so right after the reduction that showed it.
constexpr std::chrono::seconds failure_patience(5);

template <class Task>
void in_pieces(void* data, std::size_t bytes, const Task& task) {
  for (std::size_t first = 0; first < bytes; first += most_message_bytes)
    task(static_cast<char*>(data) + first, int(std::min(bytes - first, most_message_bytes)));
}

HostShare share_of_host(MPI_Comm all) {
  MPI_Comm host = MPI_COMM_NULL;
  MPI_Comm_split_type(all, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
  HostShare share;
  MPI_Comm_size(host, &share.ranks);
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) CPU_ZERO(&allowed);
  std::vector<int> users(CPU_SETSIZE);
  for (int core = 0; core < CPU_SETSIZE; ++core) users[core] = CPU_ISSET(core, &allowed) ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, users.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, host);
  MPI_Comm_free(&host);

  double cores = 1e-9;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &allowed)) cores += 1.0 / users[core];
  }
  share.cores = std::max(1, static_cast<int>(cores));
  return share;
}

class MpiTransport final : public Transport {
 public:
  explicit MpiTransport(MPI_Comm given) {
    for (MPI_Comm* own : {&work_, &failures_}) {
      MPI_Comm_dup(given, own);
      MPI_Comm_set_errhandler(*own, MPI_ERRORS_ARE_FATAL);
    }
    MPI_Comm_rank(work_, &rank_);
    MPI_Comm_size(work_, &count_);
    host_share_ = share_of_host(work_);
  }
  ~MpiTransport() override {
    int has_ended = 0;
    MPI_Finalized(&has_ended);
    if (has_ended != 0) return;
    MPI_Comm_free(&work_);
    MPI_Comm_free(&failures_);
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int count() const override { return count_; }
  [[nodiscard]] HostShare host_share() const override { return host_share_; }

  [[nodiscard]] bool is_gpu_aware() const override {
#if defined(THETAFSI_FOR_cuda) && MPIX_CUDA_AWARE_SUPPORT
    return MPIX_Query_cuda_support() != 0;
#elif defined(THETAFSI_FOR_hip) && MPIX_ROCM_AWARE_SUPPORT
    return MPIX_Query_rocm_support() != 0;
#else
    return false;
#endif
  }

  void combine(double* values, int count, Operation operation) override {
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE,
                  operation == Operation::sum ? MPI_SUM : MPI_MAX, work_);
  }

  void sum(float* values, int count) override {
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_FLOAT, MPI_SUM, work_);
  }

  void sum_on_first(float* values, int count) override {
    MPI_Reduce(rank_ == 0 ? MPI_IN_PLACE : values, rank_ == 0 ? values : nullptr, count, MPI_FLOAT,
               MPI_SUM, 0, work_);
  }

  void broadcast(void* data, std::size_t bytes, int from) override {
    in_pieces(data, bytes,
              [&](char* piece, int size) { MPI_Bcast(piece, size, MPI_BYTE, from, work_); });
  }

  [[nodiscard]] std::vector<long> transpose(const std::vector<long>& numbers) override {
    std::vector<long> result(count_);
    MPI_Alltoall(numbers.data(), 1, MPI_LONG, result.data(), 1, MPI_LONG, work_);
    return result;
  }

  void exchange(const std::vector<Message>& sent, const std::vector<Message>& received,
                const Meanwhile& meanwhile) override {
    requests_.clear();
    for (const Message& message : received) {
      in_pieces(message.data, message.bytes, [&](char* piece, int size) {
        MPI_Irecv(piece, size, MPI_BYTE, message.rank, 0, work_, &requests_.emplace_back());
      });
    }
    for (const Message& message : sent) {
      in_pieces(message.data, message.bytes, [&](char* piece, int size) {
        MPI_Isend(piece, size, MPI_BYTE, message.rank, 0, work_, &requests_.emplace_back());
      });
    }
    if (meanwhile) meanwhile();
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  }

  void abort_unless_all_fail(const Error& error) override {
    // Each rank that has failed tells all, so that the lowest of them can know that it is.
    std::vector<MPI_Request> notices(2L * count_);
    for (int other = 0; other < count_; ++other) {
      MPI_Irecv(nullptr, 0, MPI_BYTE, other, 0, failures_, &notices[other]);
      MPI_Isend(nullptr, 0, MPI_BYTE, other, 0, failures_, &notices[count_ + other]);
    }
    const auto deadline = std::chrono::steady_clock::now() + failure_patience;
    for (int all_failed = 0; std::chrono::steady_clock::now() < deadline;) {
      MPI_Testall(2 * count_, notices.data(), &all_failed, MPI_STATUSES_IGNORE);
      if (all_failed != 0) return;
      std::this_thread::yield();
    }
    for (int lower = 0, has_failed = 0; lower < rank_ && has_failed == 0; ++lower) {
      MPI_Test(&notices[lower], &has_failed, MPI_STATUS_IGNORE);
      if (has_failed != 0) std::this_thread::sleep_for(4 * failure_patience);
    }
    std::cerr << fmt::format("thetafsi: on rank {}: {}\n", rank_, error.what());
    MPI_Abort(work_, static_cast<int>(error.kind()));
  }

 private:
  MPI_Comm work_ = MPI_COMM_NULL;
  MPI_Comm failures_ = MPI_COMM_NULL;
  int rank_ = 0;
  int count_ = 1;
  HostShare host_share_;
  std::vector<MPI_Request> requests_;
};

bool is_mpi_running() {
  int has_started = 0;
  int has_ended = 0;
  MPI_Initialized(&has_started);
  MPI_Finalized(&has_ended);
  return has_started != 0 && has_ended == 0;
}

}  // namespace

std::unique_ptr<Transport> transport_on(int communicator) {
  if (!is_mpi_running()) throw input_error("a communicator needs MPI; call MPI_Init first");
  MPI_Comm given = MPI_Comm_f2c(communicator);
  if (given == MPI_COMM_NULL) throw input_error("the communicator is MPI_COMM_NULL");
  return std::make_unique<MpiTransport>(given);
}

int start_mpi() {
  int provided = 0;
  if (!is_mpi_running()) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  return MPI_Comm_c2f(MPI_COMM_WORLD);
}

void end_mpi() {
  if (is_mpi_running()) MPI_Finalize();
}

std::string mpi_version() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int size = 0;
  MPI_Get_library_version(text.data(), &size);
  return text.substr(0, text.find_first_of(std::string(",\n\0", 3)));
}

}  // namespace thetafsi
