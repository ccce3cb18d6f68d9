#pragma once

#include "kernels/algebra/component_matrix.hpp"

namespace thetafsi {

/// What the boundary adds to a ComponentMatrix for the transport of momentum: the Robin term, and a
/// resistance to the flow that enters through open faces. That takes away the energy which such a
/// flow brings in, so the matrix's symmetric part stays positive.
class FaceEntries {
 public:
  /// Both matrices are scalar, and within the pattern of `target` wherever that has a row and a
  /// column. `normals` has a vector for each node: the outward unit normal on open faces.
  FaceEntries(const ComponentMatrix& target, const CompressedRows& robin,
              const CompressedRows& open_mass, const std::vector<double>& normals);

  /// `momentum` is the density times the convective velocity.
  void add(Input<float> momentum) const;

  struct Entry {
    int place;
    int row;
    int column;
    float robin;
    float open_mass;
  };

 private:
  ComponentMatrix target_;
  Array<Entry> entries_;
  Array<float> normals_;
};

}  // namespace thetafsi
