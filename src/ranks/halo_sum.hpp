#pragma once

#include "kernels/algebra/node_matrix.hpp"
#include "ranks/neighbours.hpp"

namespace thetafsi {

/// Sums the entries that ranks share, through one packed buffer. Every holder adds the same numbers
/// in the order of the ranks, so all get the same bits.
class HaloSum {
 public:
  HaloSum(Ranks ranks, const std::vector<Neighbour>& neighbours);

  template <class T>
  void apply(Span<T> values, const Meanwhile& meanwhile) const;
  /// On the host, with `width` numbers for each entry.
  void apply(double* values, int width) const;

 private:
  template <class T>
  struct OnDevice {
    Array<T> buffer;
    NodeMatrix<T> sums;
  };

  Ranks ranks_;
  /// The buffer has what lower ranks send; then what is packed, which is a copy of the shared
  /// entries and a list for each neighbour; and then what higher ranks send.
  std::vector<Ranks::Route> sent_;
  std::vector<Ranks::Route> received_;
  int first_packed_ = 0;
  std::vector<int> packed_;
  /// For each place in the buffer, the entry that it adds to, or -1.
  std::vector<int> targets_;
  Array<int> packed_on_device_;
  std::tuple<OnDevice<float>, OnDevice<double>> on_device_;
};

}  // namespace thetafsi
