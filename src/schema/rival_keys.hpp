#pragma once

#include <toml++/toml.h>

#include <string>

namespace thetafsi {

/// `key` has just been set in `table`, which is the document's table `section` or one in its list
/// of that name. Removes the keys there that cannot stand beside it.
void remove_rival_keys(const toml::table& document, const std::string& section, toml::table& table,
                       const std::string& key);

}  // namespace thetafsi
