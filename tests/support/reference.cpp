#include "support/reference.hpp"

#include <Eigen/LU>

namespace thetafsi::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

VectorXd position(const Region& region, int node) {
  return VectorXd::Map(region.points[node].data(), region.dim);
}

/// The Lagrange basis of degree 1 or 2 on a cell.
class Basis {
 public:
  Basis(const Region& region, int cell, int degree)
      : dim_(region.dim), degree_(degree), origin_(position(region, region.nodes_of(cell)[0])) {
    size_ = (position(region, region.nodes_of(cell)[1]) - origin_).norm();
    const int count = degree == 1 ? dim_ + 1 : (dim_ + 1) * (dim_ + 2) / 2;
    MatrixXd vandermonde(count, count);
    for (int n = 0; n < count; ++n) {
      vandermonde.col(n) = monomials(position(region, region.nodes_of(cell)[n])).col(0);
    }
    coefficients_ = vandermonde.inverse();
  }

  /// A row for each function: its value, then its gradient.
  [[nodiscard]] MatrixXd at(const VectorXd& x) const { return coefficients_ * monomials(x); }

 private:
  [[nodiscard]] MatrixXd monomials(const VectorXd& x) const {
    // Row 0 is the constant, and the others are the coordinates.
    MatrixXd linear = MatrixXd::Identity(dim_ + 1, dim_ + 1) / size_;
    linear.col(0) << 1, (x - origin_) / size_;
    if (degree_ == 1) return linear;
    MatrixXd products((dim_ + 1) * (dim_ + 2) / 2, dim_ + 1);
    for (int i = 0, row = 0; i <= dim_; ++i) {
      for (int j = 0; j <= i; ++j, ++row) {
        products.row(row) = linear(i, 0) * linear.row(j) + linear(j, 0) * linear.row(i);
        products(row, 0) /= 2;
      }
    }
    return products;
  }

  int dim_;
  int degree_;
  VectorXd origin_;
  double size_;
  MatrixXd coefficients_;
};

/// Four Gauss points in each direction of a cube, collapsed onto the simplex with these vertices.
std::vector<std::pair<VectorXd, double>> gauss_points(const Region& region, const int* vertices,
                                                      int dim) {
  MatrixXd edges(region.dim, dim);
  for (int k = 0; k < dim; ++k) {
    edges.col(k) = position(region, vertices[k + 1]) - position(region, vertices[0]);
  }
  const double jacobian = std::sqrt(MatrixXd(edges.transpose() * edges).determinant());
  std::vector<std::pair<VectorXd, double>> points;
  for (int index = 0; index < 1 << (2 * dim); ++index) {
    VectorXd x = position(region, vertices[0]);
    double weight = jacobian;
    double left = 1;
    for (int k = 0, digits = index; k < dim; ++k, digits /= 4) {
      const double outer = digits % 4 < 2 ? 1 : -1;
      const double offset = std::sqrt((3 + outer * 2 * std::sqrt(1.2)) / 7) / 2;
      const double s = digits % 2 == 0 ? 0.5 - offset : 0.5 + offset;
      x += left * s * edges.col(k);
      weight *= left * (18 - outer * std::sqrt(30.0)) / 72;
      left *= 1 - s;
    }
    points.emplace_back(x, weight);
  }
  return points;
}

/// The form's integrand between all pairs of vector shape functions.
MatrixXd integrand(const MatrixXd& phi, const Form& form) {
  const auto dim = phi.cols() - 1;
  MatrixXd values = MatrixXd::Zero(dim, dim * phi.rows());
  MatrixXd strains = MatrixXd::Zero(dim * dim, values.cols());
  MatrixXd divergences(1, values.cols());
  for (int k = 0; k < values.cols(); ++k) {
    const auto i = k % dim;
    values(i, k) = phi(k / dim, 0);
    divergences(0, k) = phi(k / dim, 1 + i);
    for (int j = 0; j < dim; ++j) {
      strains(i * dim + j, k) += phi(k / dim, 1 + j) / 2;
      strains(j * dim + i, k) += phi(k / dim, 1 + j) / 2;
    }
  }
  MatrixXd sum = MatrixXd::Zero(values.cols(), values.cols());
  if (form.mass != 0) sum.noalias() += form.mass * values.transpose() * values;
  if (form.shear != 0) sum.noalias() += 2 * form.shear * strains.transpose() * strains;
  if (form.lame_lambda != 0)
    sum.noalias() += form.lame_lambda * divergences.transpose() * divergences;
  return sum;
}

}  // namespace

ReferenceMatrix::ReferenceMatrix(const Region& region, const Form& form, bool with_pressure)
    : size_(region.vector_size() + (with_pressure ? region.vertex_count() : 0)) {
  const bool has_cells =
      with_pressure || form.mass != 0 || form.shear != 0 || form.lame_lambda != 0;
  for (int cell = 0; has_cells && cell < region.cell_count(); ++cell)
    add_cell(region, cell, form, with_pressure);
  for (const Region::Face& face : region.faces) {
    if (face.on_interface) add_face(region, face, form.robin);
  }
}

void ReferenceMatrix::add_cell(const Region& region, int cell, const Form& form,
                               bool with_pressure) {
  const int dim = region.dim;
  const int* nodes = region.nodes_of(cell);
  const int size = dim * (dim + 1) * (dim + 2) / 2;
  const Basis quadratic(region, cell, 2);
  const Basis linear(region, cell, 1);
  MatrixXd block = MatrixXd::Zero(size, size);
  MatrixXd divergence = MatrixXd::Zero(dim + 1, size);
  for (const auto& [x, weight] : gauss_points(region, nodes, dim)) {
    const MatrixXd phi = quadratic.at(x);
    const VectorXd q = linear.at(x).col(0);
    block += weight * integrand(phi, form);
    if (!with_pressure) continue;
    for (int k = 0; k < size; ++k) divergence.col(k) += weight * phi(k / dim, 1 + k % dim) * q;
  }
  for (int k = 0; k < size; ++k) {
    const int row = dim * nodes[k / dim] + k % dim;
    for (int l = 0; l < size; ++l) {
      entries_.push_back({row, dim * nodes[l / dim] + l % dim, block(k, l)});
    }
    for (int a = 0; with_pressure && a <= dim; ++a) {
      const int pressure = region.vector_size() + region.vertex(nodes[a]);
      entries_.push_back({row, pressure, -divergence(a, k)});
      entries_.push_back({pressure, row, -divergence(a, k)});
    }
  }
}

void ReferenceMatrix::add_face(const Region& region, const Region::Face& face, double robin) {
  const int dim = region.dim;
  const int* nodes = region.nodes_of(face.cell);
  const Basis quadratic(region, face.cell, 2);
  for (const auto& [x, weight] : gauss_points(region, face.nodes.data(), dim - 1)) {
    const VectorXd phi = quadratic.at(x).col(0);
    for (int k = 0; k < dim * phi.size(); ++k) {
      for (int m = 0; m < phi.size(); ++m) {
        entries_.push_back({dim * nodes[k / dim] + k % dim, dim * nodes[m] + k % dim,
                            robin * weight * phi[k / dim] * phi[m]});
      }
    }
  }
}

std::vector<double> ReferenceMatrix::operator*(const std::vector<double>& x) const {
  std::vector<double> y(size_);
  for (const auto& [row, column, value] : entries_) y[row] += value * x.at(column);
  return y;
}

std::vector<double> ReferenceMatrix::diagonal() const {
  std::vector<double> result(size_);
  for (const auto& [row, column, value] : entries_) result[row] += row == column ? value : 0;
  return result;
}

}  // namespace thetafsi::test
