#include "linalg/dense_front.hpp"

// This file alone is compiled for the machine's widest vectors, which changes how Eigen aligns
// memory. Under another name, the linker cannot mix its Eigen with that of the other files.
#define Eigen NativeEigen
#include <Eigen/Cholesky>

namespace thetafsi {
namespace {

/// Takes `count` columns from `first` on to those of L in L (sign) L', and subtracts their
/// product from the rest. Returns false if they do not have that sign.
bool eliminate_columns(int first, int count, double sign, Eigen::MatrixXd& dense) {
  if (count == 0) return true;
  const Eigen::Index rest = dense.rows() - first - count;
  Eigen::Ref<Eigen::MatrixXd> pivots = dense.block(first, first, count, count);
  Eigen::Ref<Eigen::MatrixXd> below = dense.block(first + count, first, rest, count);
  if (sign < 0) dense.middleCols(first, count) *= -1;
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> cholesky(pivots);
  if (rest > 0) {
    cholesky.matrixU().solveInPlace<Eigen::OnTheRight>(below);
    dense.bottomRightCorner(rest, rest).selfadjointView<Eigen::Lower>().rankUpdate(below, -sign);
  }
  return cholesky.info() == Eigen::Success;
}

}  // namespace

bool eliminate_front(int size, int own, int positives, double* entries) {
  // The copy is aligned, so that the same matrix always gives the same bits.
  Eigen::MatrixXd dense = Eigen::MatrixXd::Map(entries, size, size);
  if (!eliminate_columns(0, positives, 1, dense) ||
      !eliminate_columns(positives, own - positives, -1, dense))
    return false;
  const Eigen::MatrixXd factor = dense.topLeftCorner(own, own);
  dense.topLeftCorner(own, own).setIdentity();
  dense.bottomLeftCorner(size - own, own) *= -1;
  auto columns = dense.leftCols(own);
  factor.triangularView<Eigen::Lower>().solveInPlace<Eigen::OnTheRight>(columns);
  Eigen::MatrixXd::Map(entries, size, size) = dense;
  return columns.allFinite();
}

}  // namespace thetafsi
