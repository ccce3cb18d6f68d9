#pragma once

#include "case/spec.hpp"

namespace thetafsi {

/// Reads and checks a case file. `overrides` have the form KEY=VALUE.
CaseSpec read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides);

}  // namespace thetafsi
