#pragma once

#include <toml++/toml.h>

#include <filesystem>
#include <string>
#include <vector>

namespace thetafsi {

/// Parses a case file, and applies `overrides` of the form KEY=VALUE.
toml::table load_case_document(const std::filesystem::path& file,
                               const std::vector<std::string>& overrides);

}  // namespace thetafsi
