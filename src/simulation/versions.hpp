#pragma once

#include <map>
#include <string>

namespace thetafsi {

/// Of ThetaFSI ("thetafsi") and the libraries that it was built with.
std::map<std::string, std::string> versions();

}  // namespace thetafsi
