#pragma once

#include <sys/resource.h>

#include <csignal>

namespace thetafsi::test {

/// Stands in for a full disk (RLIMIT_FSIZE) or a small machine (RLIMIT_AS), in this process and in
/// those that it starts meanwhile.
class ResourceLimit {
 public:
  ResourceLimit(int resource, rlim_t bytes) : resource_(resource) {
    getrlimit(resource_, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(resource_, &limit);
  }
  ~ResourceLimit() {
    setrlimit(resource_, &before_);
    std::signal(SIGXFSZ, handler_);
  }
  ResourceLimit(const ResourceLimit&) = delete;
  ResourceLimit& operator=(const ResourceLimit&) = delete;

 private:
  int resource_;
  rlimit before_{};
  /// Children would inherit SIG_IGN, and the command must survive the signal by itself.
  void (*handler_)(int) = std::signal(SIGXFSZ, [](int /*signal*/) {});
};

}  // namespace thetafsi::test
