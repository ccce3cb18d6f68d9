#include "kernels/boundary/face_entries.hpp"

#include <map>

#include "kernels/runtime/launch.hpp"

namespace thetafsi {

FaceEntries::FaceEntries(const ComponentMatrix& target, const CompressedRows& robin,
                         const CompressedRows& open_mass, const std::vector<double>& normals)
    : target_(target), normals_("FaceEntries::normals", normals) {
  const std::vector<int> starts = download(target.starts());
  const std::vector<int> indices = download(target.indices());
  std::vector<Entry> entries;
  for (int row = 0; row < target.rows(); ++row) {
    std::map<int, Entry> in_row;
    for (int k = robin.starts[row]; k < robin.starts[row + 1]; ++k)
      in_row[robin.indices[k]].robin = float(robin.values[k]);
    for (int k = open_mass.starts[row]; k < open_mass.starts[row + 1]; ++k)
      in_row[open_mass.indices[k]].open_mass = float(open_mass.values[k]);
    const auto last = indices.begin() + starts[row + 1];
    for (const auto& [column, entry] : in_row) {
      const auto found = std::find(indices.begin() + starts[row], last, column);
      if (found == last) continue;
      entries.push_back(
          {static_cast<int>(found - indices.begin()), row, column, entry.robin, entry.open_mass});
    }
  }
  entries_ = {"FaceEntries::entries", entries};
}

// The geometric mean of the two nodes' inflows keeps the term positive.
void FaceEntries::add(Input<float> momentum) const {
  const int dim = momentum.size() / target_.rows();
  const auto entries = device::view(entries_);
  const auto normal = device::view(normals_);
  const auto flow = device::view(momentum);
  const auto values = device::view(target_.values());
  device::for_each(
      "ThetaFSI::FaceEntries::add", entries_.size(),
      KOKKOS_LAMBDA(int k) {
        const Entry entry = entries(k);
        float at_row = 0;
        float at_column = 0;
        for (int i = 0; i < dim && entry.open_mass != 0; ++i) {
          at_row -= flow(dim * entry.row + i) * normal(dim * entry.row + i);
          at_column -= flow(dim * entry.column + i) * normal(dim * entry.column + i);
        }
        const float inflow = at_row > 0 && at_column > 0 ? ::sqrtf(at_row) * ::sqrtf(at_column) : 0;
        values(entry.place) += entry.robin + 0.5F * inflow * entry.open_mass;
      },
      8);
}

}  // namespace thetafsi
