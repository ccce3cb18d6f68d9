#pragma once

#include <filesystem>

namespace thetafsi {

/// Throws an input error if a run could not use the folder without destroying something that it
/// may not. It changes nothing.
void check_output_folder(const std::filesystem::path& folder, bool overwrite);

/// Creates the folder, and removes what an earlier run wrote there and nothing else.
void clear_output_folder(const std::filesystem::path& folder);

}  // namespace thetafsi
