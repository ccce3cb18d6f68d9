#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "thetafsi/error.hpp"

namespace thetafsi {

struct CheckedCase;

/// A case file with its mesh, read and checked. Copies share the data. It needs no device.
class Case {
 public:
  /// `overrides` have the form of the command's --set: "time.step=5e-5". Throws Error.
  explicit Case(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

  /// What `thetafsi check` prints: sizes, cell quality, conditions, alpha and expected memory.
  [[nodiscard]] std::string describe() const;

 private:
  friend class Simulation;
  std::shared_ptr<const CheckedCase> checked_;
};

}  // namespace thetafsi
