#pragma once

#include <stdexcept>
#include <string>

namespace thetafsi {

/// What the library throws. The message is complete and meant for the user.
class Error : public std::runtime_error {
 public:
  /// The values are the command's exit statuses.
  enum class Kind { input = 2, solve = 3, resource = 4 };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

  [[nodiscard]] Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

}  // namespace thetafsi
