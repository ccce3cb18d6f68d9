#include "fem/assembly.hpp"

#include "kernels/algebra/incidence.hpp"
#include "kernels/element/point_arithmetic.hpp"
#include "mesh/cell_tables.hpp"
#include "mesh/integrals.hpp"

namespace thetafsi {
namespace {

/// Entries of the P1 and P2 mass matrices of a simplex of dimension `dim` and measure 1.
double linear_mass(int dim, int a, int b) {
  return (a == b ? 2.0 : 1.0) / ((dim + 1) * (dim + 2));
}

double quadratic_mass_diagonal(int dim, int node) {
  constexpr std::array<double, 3> at_vertex{4.0 / 30, 6.0 / 180, 6.0 / 420};
  constexpr std::array<double, 3> at_edge{16.0 / 30, 32.0 / 180, 32.0 / 420};
  return (node <= dim ? at_vertex : at_edge)[dim - 1];
}

/// For each direction i, the mean over the cell of (d phi / d x_i)^2.
Point gradient_squares(int dim, const CellGeometry& geometry, int node) {
  Point squares{};
  for (int i = 0; i < dim; ++i) {
    if (node <= dim) {
      squares[i] = 12 * geometry.gradients[node][i] * geometry.gradients[node][i];
    } else {
      const double a = geometry.gradients[simplex::edge_start(node - dim - 1)][i];
      const double b = geometry.gradients[simplex::edge_end(node - dim - 1)][i];
      squares[i] = 32 * (a * a + a * b + b * b);
    }
  }
  return linear_mass(dim, 0, 1) * squares;
}

/// An empty matrix with room for `block` x `block` entries between neighbouring vertices.
HostMatrix vertex_matrix(const Region& region, int block) {
  const int size = block * region.vertex_count();
  Eigen::VectorXi room = Eigen::VectorXi::Zero(size);
  for (const auto& [a, b] : region.parents) {
    room.segment(long{block} * a, block).array() += block;
    if (a != b) room.segment(long{block} * b, block).array() += block;
  }
  HostMatrix matrix(size, size);
  matrix.reserve(room);
  return matrix;
}

void add_face_mass(const Region& region, const Region::Face& face, double weight, int block,
                   HostMatrix& matrix) {
  const double factor = weight * norm(region.area_vector(face));
  for (int a = 0; a < region.dim; ++a) {
    for (int b = 0; b < region.dim; ++b) {
      for (int i = 0; i < block; ++i) {
        matrix.coeffRef(block * region.vertex(face.nodes[a]) + i,
                        block * region.vertex(face.nodes[b]) + i) +=
            factor * linear_mass(region.dim - 1, a, b);
      }
    }
  }
}

using Entries = std::vector<Eigen::Triplet<double>>;

/// The kernels' own arithmetic, applied to each unit vector of each cell. The matrix is symmetric,
/// so each result serves as a row.
template <int D, unsigned Terms>
void add_cell_matrices(const CellTable& table, const Form& form, HostMatrix& matrix) {
  using Integrand = cell::Integrand<D, double, Terms>;
  const Integrand integrand{form.mass, form.shear, form.lame_lambda, form.robin};
  constexpr int nodes = simplex::nodes(D);
  constexpr int size = D * nodes + (Integrand::reads_pressure ? D + 1 : 0);
  const auto entry = [](cell::Fields<D, double>& fields, int k) -> double& {
    return k < D * nodes ? fields.u[k % D][k / D] : fields.p[k - D * nodes];
  };
  const cell::Quadrature<D, double> quadrature;
  int curved = 0;
  for (long cell = 0; cell < table.cell_count(); ++cell) {
    const bool is_curved =
        curved < length(table.curved_cells) && table.curved_cells[curved] == cell;
    const auto read_point = [&table, first = long{curved} * quadrature.numbers_per_cell](int k) {
      return table.point_geometry[first + k];
    };
    curved += is_curved ? 1 : 0;
    const auto geometry = cell::read_geometry<D, double>(
        [&](int k) { return table.cell_geometry[cell * simplex::geometry_size(D) + k]; });
    const int* node = &table.cell_nodes[cell * nodes];
    const auto index = [&](int k) {
      return k < D * nodes ? D * node[k / D] + k % D
                           : D * table.node_count + table.vertex_of_node[node[k - D * nodes]];
    };
    for (int column = 0; column < size; ++column) {
      cell::Fields<D, double> x{};
      cell::Fields<D, double> y{};
      entry(x, column) = 1;
      if (is_curved) {
        quadrature.integrate(integrand, read_point, x, y);
      } else {
        integrand.on_cell(geometry, x, y);
      }
      for (int row = 0; row < size; ++row) {
        matrix.coeffRef(index(column), index(row)) += entry(y, row);
      }
    }
  }
}

template <int D>
void add_face_matrices(const CellTable& table, double weight, HostMatrix& matrix) {
  constexpr int nodes = simplex::nodes(D - 1);
  for (long face = 0; face < table.face_count(); ++face) {
    const int* node = &table.face_nodes[face * nodes];
    for (int column = 0; column < nodes; ++column) {
      double x[nodes] = {};
      double y[nodes] = {};
      x[column] = 1;
      cell::mass<D - 1, double, false>(weight * table.face_areas[face], x, y);
      for (int k = 0; k < D * nodes; ++k) {
        matrix.coeffRef(D * node[k / D] + k % D, D * node[column] + k % D) += y[k / D];
      }
    }
  }
}

template <int D>
void add_quadratic(const CellTable& table, const Form& form, bool with_pressure,
                   HostMatrix& matrix) {
  if (with_pressure) {
    add_cell_matrices<D, cell::stokes_terms>(table, form, matrix);
  } else {
    add_cell_matrices<D, cell::elastic_terms>(table, form, matrix);
  }
  add_face_matrices<D>(table, form.robin, matrix);
}

}  // namespace

HostMatrix quadratic_pattern(const CellTable& table, bool with_pressure) {
  const int dim = table.dim;
  const int split = dim * table.node_count;
  const int size = split + (with_pressure ? table.vertex_count : 0);
  const std::vector<std::vector<int>> neighbours =
      neighbours_in_cells(table.cell_nodes, simplex::nodes(dim), table.node_count);
  std::vector<int> node_of_row(size);
  for (int row = 0; row < split; ++row) node_of_row[row] = row / dim;
  for (int node = 0; with_pressure && node < table.node_count; ++node) {
    if (const int vertex = table.vertex_of_node[node]; vertex >= 0)
      node_of_row[split + vertex] = node;
  }
  const auto columns_of = [&](int row) {
    std::vector<int> columns;
    for (const int node : neighbours[node_of_row[row]]) {
      for (int i = 0; i < dim; ++i) columns.push_back(dim * node + i);
      if (with_pressure && table.vertex_of_node[node] >= 0)
        columns.push_back(split + table.vertex_of_node[node]);
    }
    return columns;
  };
  long entries = 0;
  for (int row = 0; row < size; ++row) entries += length(columns_of(row));
  HostMatrix matrix(size, size);
  matrix.reserve(entries);
  for (int row = 0; row < size; ++row) {
    std::vector<int> columns = columns_of(row);
    if (with_pressure) std::sort(columns.begin(), columns.end());
    matrix.startVec(row);
    for (const int column : columns) matrix.insertBack(row, column) = 0;
  }
  matrix.finalize();
  return matrix;
}

std::vector<double> assemble_diagonal(const Region& region, const Form& form) {
  const int dim = region.dim;
  std::vector<double> diagonal(region.vector_size());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const CellGeometry geometry = region.geometry(cell);
    for (int n = 0; n < simplex::nodes(dim); ++n) {
      const Point squares = gradient_squares(dim, geometry, n);
      const double isotropic = form.mass * quadratic_mass_diagonal(dim, n) +
                               form.shear * (squares[0] + squares[1] + squares[2]);
      for (int i = 0; i < dim; ++i) {
        diagonal[dim * region.nodes_of(cell)[n] + i] +=
            geometry.volume * (isotropic + (form.shear + form.lame_lambda) * squares[i]);
      }
    }
  }
  for (const Region::Face& face : region.faces) {
    if (!face.on_interface) continue;
    const double factor = form.robin * norm(region.area_vector(face));
    for (int k = 0; k < dim * region.face_node_count(); ++k) {
      diagonal[dim * face.nodes[k / dim] + k % dim] +=
          factor * quadratic_mass_diagonal(dim - 1, k / dim);
    }
  }
  return diagonal;
}

HostMatrix assemble_linear_elasticity(const Region& region, const Form& form) {
  const int dim = region.dim;
  HostMatrix matrix = vertex_matrix(region, dim);
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const CellGeometry geometry = region.geometry(cell);
    for (int pair = 0; pair < (dim + 1) * (dim + 1); ++pair) {
      const int a = pair / (dim + 1);
      const int b = pair % (dim + 1);
      const Point& test = geometry.gradients[a];
      const Point& trial = geometry.gradients[b];
      const double isotropic = form.mass * linear_mass(dim, a, b) + form.shear * dot(test, trial);
      const int row = dim * region.vertex(region.nodes_of(cell)[a]);
      const int column = dim * region.vertex(region.nodes_of(cell)[b]);
      for (int i = 0; i < dim; ++i) {
        for (int j = 0; j < dim; ++j) {
          matrix.coeffRef(row + i, column + j) +=
              geometry.volume * ((i == j ? isotropic : 0) + form.shear * test[j] * trial[i] +
                                 form.lame_lambda * test[i] * trial[j]);
        }
      }
    }
  }
  for (const Region::Face& face : region.faces) {
    if (face.on_interface) add_face_mass(region, face, form.robin, dim, matrix);
  }
  matrix.makeCompressed();
  return matrix;
}

HostMatrix assemble_laplacian(const Region& region, const std::vector<double>& cell_weights,
                              const std::vector<double>& face_weights) {
  HostMatrix matrix = vertex_matrix(region, 1);
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const CellGeometry geometry = region.geometry(cell);
    const int* nodes = region.nodes_of(cell);
    for (int a = 0; a <= region.dim; ++a) {
      for (int b = 0; b <= region.dim; ++b) {
        matrix.coeffRef(region.vertex(nodes[a]), region.vertex(nodes[b])) +=
            cell_weights[cell] * geometry.volume *
            dot(geometry.gradients[a], geometry.gradients[b]);
      }
    }
  }
  for (int k = 0; k < length(face_weights); ++k) {
    add_face_mass(region, region.faces[k], face_weights[k], 1, matrix);
  }
  matrix.makeCompressed();
  return matrix;
}

HostMatrix assemble_scalar_face_mass(const Region& region,
                                     const std::vector<double>& face_weights) {
  const int nodes = region.face_node_count();
  Entries entries;
  for (int k = 0; k < length(region.faces); ++k) {
    if (face_weights[k] == 0) continue;
    const Region::Face& face = region.faces[k];
    const std::vector<FacePoint> points = face_points(region, face);
    for (int pair = 0; pair < nodes * nodes; ++pair) {
      double mass = 0;
      for (const FacePoint& point : points) {
        mass += point.weight * point.shapes[pair / nodes] * point.shapes[pair % nodes];
      }
      entries.emplace_back(face.nodes[pair / nodes], face.nodes[pair % nodes],
                           face_weights[k] * mass);
    }
  }
  HostMatrix matrix(region.node_count(), region.node_count());
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

HostMatrix assemble_face_mass(const Region& region, const std::vector<double>& face_weights) {
  return for_each_component(assemble_scalar_face_mass(region, face_weights), region.dim);
}

HostMatrix assemble_robin(const Region& region, double alpha) {
  std::vector<double> weights;
  weights.reserve(region.faces.size());
  for (const Region::Face& face : region.faces) weights.push_back(face.on_interface ? alpha : 0);
  return assemble_face_mass(region, weights);
}

HostMatrix restrict_to_linear(const Region& region, const HostMatrix& matrix) {
  const int dim = region.dim;
  Entries entries;
  for (int row = 0; row < region.vector_size(); ++row) {
    for (const int vertex : region.parents[row / dim])
      entries.emplace_back(row, dim * vertex + row % dim, 0.5);
  }
  HostMatrix prolongation(region.vector_size(), long{dim} * region.vertex_count());
  prolongation.setFromTriplets(entries.begin(), entries.end());
  return HostMatrix(prolongation.transpose()) * HostMatrix(matrix * prolongation);
}

HostMatrix assemble_quadratic(const Region& region, const Form& form, bool with_pressure) {
  const CellTable table = table_of(region);
  HostMatrix matrix = quadratic_pattern(table, with_pressure);
  (region.dim == 2 ? add_quadratic<2> : add_quadratic<3>)(table, form, with_pressure, matrix);
  return matrix;
}

}  // namespace thetafsi
