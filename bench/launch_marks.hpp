#pragma once

#include <functional>
#include <string>

namespace thetafsi {

/// Runs `work`, which must launch one kernel with this label. Just before that kernel it calls
/// `marked_launch_begins`, and just after it `marked_launch_ends`, where a profiler can break.
void mark_launch(const std::string& label, const std::function<void()>& work);

}  // namespace thetafsi
