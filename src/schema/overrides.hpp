#pragma once

#include <toml++/toml.h>

#include <string>

namespace thetafsi {

/// Applies KEY=VALUE to a case. The keys that it excludes are removed, since the command line has
/// no other way to be rid of them.
void apply_override(toml::table& document, const std::string& setting);

}  // namespace thetafsi
