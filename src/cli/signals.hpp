#pragma once

namespace thetafsi {

/// From now on, SIGINT and SIGTERM end the process with the status 128 plus the signal.
void exit_on_signals();

/// From now on, the first of them is only noted, so that the run can end its step and save.
/// One that comes more than two seconds later still ends the process.
void defer_signals();

/// The signal that was noted, or 0.
int noted_signal();

}  // namespace thetafsi
