#pragma once

#include "kernels/element/form.hpp"
#include "mesh/region.hpp"

namespace thetafsi::test {

/// The textbook way to the same matrix, sharing no arithmetic with the kernels: shape functions
/// from a Vandermonde matrix at the nodes' positions, and Gauss quadrature.
class ReferenceMatrix {
 public:
  ReferenceMatrix(const Region& region, const Form& form, bool with_pressure);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] std::vector<double> operator*(const std::vector<double>& x) const;
  [[nodiscard]] std::vector<double> diagonal() const;

 private:
  struct Entry {
    int row;
    int column;
    double value;
  };

  void add_cell(const Region& region, int cell, const Form& form, bool with_pressure);
  void add_face(const Region& region, const Region::Face& face, double robin);

  int size_;
  std::vector<Entry> entries_;
};

}  // namespace thetafsi::test
