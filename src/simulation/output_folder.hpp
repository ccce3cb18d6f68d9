#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "io/checkpoint_file.hpp"

namespace thetafsi {

/// The folder of one run. No other run can use it while this object lives.
class OutputFolder {
 public:
  enum class Use { fresh, overwrite, resume };

  /// Throws an input error if the run would destroy something that it may not. It changes nothing.
  OutputFolder(std::filesystem::path path, Use use);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Null if there is none.
  [[nodiscard]] std::unique_ptr<CheckpointReader> read_checkpoint() const;

  /// If need be, and before each checkpoint.
  void create();
  /// The old checkpoint stays until the new one is whole. It fails only after `write` is done.
  void write_checkpoint(const std::function<void(Archive&)>& write, bool wait_for_disk) const;

  /// Both remove only what a run wrote. The second leaves what a resumed run goes on with.
  void remove_results() const;
  void remove_results_after(int step) const;

 private:
  class Lock {
   public:
    explicit Lock(const std::filesystem::path& folder);
    ~Lock();
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;

   private:
    int descriptor_;
  };

  void lock_and_check();
  [[nodiscard]] std::filesystem::path checkpoint() const {
    return path_ / "checkpoint" / "state.bin";
  }

  std::filesystem::path path_;
  Use use_;
  std::unique_ptr<Lock> lock_;
};

}  // namespace thetafsi
