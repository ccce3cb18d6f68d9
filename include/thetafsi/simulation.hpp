#pragma once

#include <optional>

#include "thetafsi/case.hpp"
#include "thetafsi/summary.hpp"

namespace thetafsi {

class Run;

/// An MPI communicator, by its Fortran handle.
struct Communicator {
  int handle = 0;
};

/// A case being solved, step by step. Every member may throw Error. Use simulations from one
/// thread at a time.
class Simulation {
 public:
  struct Options {
    /// Where results go. If it is empty, nothing is written.
    std::filesystem::path output;
    /// Whether earlier results there may be replaced.
    bool overwrite = false;
    /// 0 uses all. The first simulation of a process decides for all of them.
    int threads = 0;
    /// Whether to go on from the checkpoint in `output`, if there is one.
    bool resume = false;
    /// The processes that solve the case together; see mpi.hpp. By default, this one alone.
    std::optional<Communicator> communicator = std::nullopt;
  };

  explicit Simulation(const Case& description);
  Simulation(const Case& description, const Options& options);
  Simulation(Simulation&&) noexcept;
  Simulation& operator=(Simulation&&) noexcept;
  ~Simulation();

  /// Takes one step and writes its results. The last step, or one that fails, also writes the
  /// summary and the report.
  void step();

  /// Writes a checkpoint, and a summary and a report with the status "interrupted".
  void interrupt();

  [[nodiscard]] bool finished() const;
  [[nodiscard]] double time() const;

  /// The columns of probes.csv without `t`, at the current time.
  [[nodiscard]] std::map<std::string, double> probes() const;

  [[nodiscard]] Summary summary() const;

 private:
  std::unique_ptr<Run> run_;
};

}  // namespace thetafsi
