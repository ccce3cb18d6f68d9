#include "field/robin_term.hpp"

#include "kernels/element/cell_arithmetic.hpp"
#include "linalg/host_matrix.hpp"

namespace thetafsi {
namespace {

template <int FaceDim>
std::vector<Eigen::Triplet<double>> face_mass_entries(const CellTable& faces,
                                                      const std::vector<int>& numbers) {
  constexpr int nodes = simplex::nodes(FaceDim);
  std::vector<Eigen::Triplet<double>> entries;
  for (int b = 0; b < nodes; ++b) {
    double unit[nodes] = {};
    double column[nodes];
    unit[b] = 1;
    cell::mass<FaceDim, double, false>(1.0, unit, column);
    for (int face = 0; face < faces.face_count(); ++face) {
      const int* node = &faces.face_nodes[long{face} * nodes];
      for (int a = 0; a < nodes; ++a) {
        if (column[a] == 0) continue;
        entries.emplace_back(numbers[node[a]], numbers[node[b]],
                             faces.face_areas[face] * column[a]);
      }
    }
  }
  return entries;
}

}  // namespace

CompressedRows interface_mass(const Domain& domain, const std::vector<int>& numbers) {
  if (numbers.empty()) return {};
  const auto entries = domain.dim() == 2 ? face_mass_entries<1>(domain.interface, numbers)
                                         : face_mass_entries<2>(domain.interface, numbers);
  const int size = 1 + *std::max_element(numbers.begin(), numbers.end());
  HostMatrix matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return rows_of(matrix);
}

}  // namespace thetafsi
