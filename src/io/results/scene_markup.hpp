#pragma once

#include "io/results/scene.hpp"

namespace thetafsi {

/// A <figure> with the scene's data, which the scripts in page/ turn into a view. A scene that
/// would take more than about 4 MB is simplified, and the figure says so.
std::string to_html(const Scene& scene);

}  // namespace thetafsi
