#pragma once

#include "linalg/host_matrix.hpp"
#include "linalg/linear_map.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

// Matrices on several ranks. Like a vector, a matrix is in shares if it is the sum of what the
// ranks have; see Sharing. For one process, all of these return what they are given.

std::vector<double> summed_diagonal(const HostMatrix& shares, const Sharing& sharing);

enum class Known { on_first, on_all };
HostMatrix whole_matrix(const HostMatrix& shares, const Sharing& sharing, Known known);
/// On all ranks, of columns that are summed.
Eigen::MatrixXd whole_columns(const Eigen::MatrixXd& columns, const Sharing& sharing);

/// Entry (i, j) is that of rows[i] and columns[j]. A row or column of -1 is empty.
HostMatrix submatrix(const HostMatrix& whole, const std::vector<int>& rows,
                     const std::vector<int>& columns);
/// The list, followed by the other columns that these rows have, in whole groups of `group`.
std::vector<int> with_columns_of(const HostMatrix& whole, const std::vector<int>& rows,
                                 std::vector<int> list, int group = 1);

/// Lets an inverse whose right sides are in shares take summed ones.
LinearMap for_summed(LinearMap inverse, const Sharing& sharing);

/// Entries of a summed vector that a rank reads, though it may not hold them.
class Imports {
 public:
  Imports() = default;
  /// For all that these rows of the matrix read.
  Imports(const Sharing& held, const HostMatrix& whole, const Sharing& rows);

  /// Such rows, for what `read` returns. They are all of the matrix for one process.
  [[nodiscard]] HostMatrix rows_from(const HostMatrix& whole, const Sharing& rows) const;
  /// It is valid until the next call.
  [[nodiscard]] Input<double> read(Input<double> x) const;

 private:
  Sharing sharing_;
  Array<double> values_;
};

}  // namespace thetafsi
