#include "kernels/fused/node_list.hpp"

#include <algorithm>

namespace thetafsi {

NodeList::NodeList(const std::string& label, const std::vector<int>& nodes, int width)
    : width_(width),
      reach_(nodes.empty() ? 0 : width * (nodes.back() + 1)),
      nodes_(label + "::nodes", nodes) {
  assert(std::is_sorted(nodes.begin(), nodes.end()) && fused::granule % width == 0);
  std::vector<int> firsts;
  for (int k = 0; k < length(nodes); ++k) firsts.resize(nodes[k] / (fused::granule / width) + 1, k);
  firsts.push_back(length(nodes));
  firsts_ = {label + "::firsts", firsts};
}

}  // namespace thetafsi
