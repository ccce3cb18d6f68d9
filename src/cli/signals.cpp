#include "cli/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <ctime>

namespace thetafsi {
namespace {

/// `timeout` and job schedulers may send one signal twice.
constexpr long patience_seconds = 2;

// Any thread may get the signal.
std::atomic<bool> is_deferring{false};
std::atomic<int> noted{0};
std::atomic<long> noted_at{0};

void handle(int signal) {
  const long now = std::time(nullptr);
  if (!is_deferring || (noted != 0 && now - noted_at > patience_seconds)) _exit(128 + signal);
  if (noted != 0) return;
  noted_at = now;
  noted = signal;
}

}  // namespace

void exit_on_signals() {
  struct sigaction action {};
  action.sa_handler = handle;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

void defer_signals() {
  is_deferring = true;
}

int noted_signal() {
  return noted;
}

}  // namespace thetafsi
