#include "fem/assembly.hpp"

#include "core/host_threads.hpp"
#include "fem/cell_shares.hpp"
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

/// Zeros in blocks, between each node and its neighbours, which are in order. Each of the `extra`
/// nodes has one more unknown, after all the blocks.
HostMatrix block_pattern(const std::vector<std::vector<int>>& neighbours, int block,
                         const std::vector<int>& extra = {}) {
  const int split = block * length(neighbours);
  std::vector<int> extra_of_node(neighbours.size(), -1);
  for (int k = 0; k < length(extra); ++k) extra_of_node[extra[k]] = split + k;
  const auto neighbours_of = [&](int row) -> const std::vector<int>& {
    return neighbours[row < split ? row / block : extra[row - split]];
  };
  std::vector<int> sizes(split + length(extra));
  for (int row = 0; row < length(sizes); ++row) {
    sizes[row] = block * length(neighbours_of(row));
    if (extra.empty()) continue;
    for (const int node : neighbours_of(row)) sizes[row] += extra_of_node[node] >= 0 ? 1 : 0;
  }
  HostMatrix matrix = with_row_sizes(sizes, length(sizes));
  in_ranges(length(sizes), rows_per_task, [&](int begin, int end) {
    const int* starts = matrix.outerIndexPtr();
    std::fill(matrix.valuePtr() + starts[begin], matrix.valuePtr() + starts[end], 0);
    int* next = matrix.innerIndexPtr() + starts[begin];
    for (int row = begin; row < end; ++row) {
      for (const int node : neighbours_of(row)) {
        for (int i = 0; i < block; ++i) *next++ = block * node + i;
      }
      if (extra.empty()) continue;
      // Vertices are numbered in the order of their nodes.
      for (const int node : neighbours_of(row)) {
        if (extra_of_node[node] >= 0) *next++ = extra_of_node[node];
      }
    }
  });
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

/// The kernels' own arithmetic, applied to each unit vector of each cell. The matrix is symmetric,
/// so each result serves as a row.
template <int D, unsigned Terms>
void add_cell_matrices(const CellTable& table, const Form& form, const CellShare& share,
                       HostMatrix& matrix) {
  using Integrand = cell::Integrand<D, double, Terms>;
  const Integrand integrand{form.mass, form.shear, form.lame_lambda, form.robin};
  constexpr int nodes = simplex::nodes(D);
  constexpr int size = D * nodes + (Integrand::reads_pressure ? D + 1 : 0);
  const auto entry = [](cell::Fields<D, double>& fields, int k) -> double& {
    return k < D * nodes ? fields.u[k % D][k / D] : fields.p[k - D * nodes];
  };
  const cell::Quadrature<D, double> quadrature;
  const std::vector<int>& curved_cells = table.curved_cells;
  for (const long cell : share.cells) {
    const auto curved = std::lower_bound(curved_cells.begin(), curved_cells.end(), cell);
    const bool is_curved = curved != curved_cells.end() && *curved == cell;
    const long first_point = (curved - curved_cells.begin()) * quadrature.numbers_per_cell;
    const auto read_point = [&](int k) { return table.point_geometry[first_point + k]; };
    const auto geometry = cell::read_geometry<D, double>(
        [&](int k) { return table.cell_geometry[cell * simplex::geometry_size(D) + k]; });
    const int* node = &table.cell_nodes[cell * nodes];
    const auto index = [&](int k) {
      return k < D * nodes ? D * node[k / D] + k % D
                           : D * table.node_count + table.vertex_of_node[node[k - D * nodes]];
    };
    // The rows of a node have the same pattern.
    std::array<int, size> offsets{};
    for (int column = 0; column < size; ++column) {
      if (!share.owns(node[column < D * nodes ? column / D : column - D * nodes])) continue;
      cell::Fields<D, double> x{};
      cell::Fields<D, double> y{};
      entry(x, column) = 1;
      if (is_curved) {
        quadrature.integrate(integrand, read_point, x, y);
      } else {
        integrand.on_cell(geometry, x, y);
      }
      double* values = matrix.valuePtr() + matrix.outerIndexPtr()[index(column)];
      for (int row = 0; row < size && (column % D == 0 || column >= D * nodes); ++row) {
        offsets[row] = row % D > 0 && row < D * nodes
                           ? offsets[row - 1] + 1
                           : static_cast<int>(&matrix.coeffRef(index(column), index(row)) - values);
      }
      for (int row = 0; row < size; ++row) values[offsets[row]] += entry(y, row);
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
void add_quadratic(const Region& region, const Form& form, bool with_pressure, HostMatrix& matrix) {
  const CellTable table = table_of(region);
  for_each_cell_share(region, [&](const CellShare& share) {
    if (with_pressure) {
      add_cell_matrices<D, cell::stokes_terms>(table, form, share, matrix);
    } else {
      add_cell_matrices<D, cell::elastic_terms>(table, form, share, matrix);
    }
  });
  add_face_matrices<D>(table, form.robin, matrix);
}

/// Calls add(cell, geometry, a, b) for each pair of a cell's corners. Calls that run at once have
/// different vertices at a.
template <class Add>
void for_each_corner_pair(const Region& region, const Add& add) {
  for_each_cell_share(region, [&](const CellShare& share) {
    for (const int cell : share.cells) {
      const CellGeometry geometry = region.geometry(cell);
      for (int a = 0; a <= region.dim; ++a) {
        if (!share.owns(region.nodes_of(cell)[a])) continue;
        for (int b = 0; b <= region.dim; ++b) add(cell, geometry, a, b);
      }
    }
  });
}

}  // namespace

HostMatrix vertex_pattern(const Region& region, int block) {
  std::vector<std::vector<int>> neighbours(region.vertex_count());
  in_ranges(length(neighbours), length(neighbours) / host_threads() + rows_per_task,
            [&](int begin, int end) {
              for (int vertex = begin; vertex < end; ++vertex) neighbours[vertex].reserve(16);
              for (const auto& [a, b] : region.parents) {
                if (a >= begin && a < end) neighbours[a].push_back(b);
                if (b >= begin && b < end && a != b) neighbours[b].push_back(a);
              }
              for (int vertex = begin; vertex < end; ++vertex)
                std::sort(neighbours[vertex].begin(), neighbours[vertex].end());
            });
  return block_pattern(neighbours, block);
}

HostMatrix quadratic_pattern(const Region& region, bool with_pressure) {
  const Incidence uses = invert(region.cell_nodes, region.node_count());
  std::vector<std::vector<int>> neighbours(region.node_count());
  in_ranges(region.node_count(), rows_per_task, [&](int begin, int end) {
    find_neighbours(region.cell_nodes, simplex::nodes(region.dim), uses, begin, end, neighbours);
  });
  return block_pattern(neighbours, region.dim,
                       with_pressure ? region.node_of_vertex : std::vector<int>());
}

std::vector<double> assemble_diagonal(const Region& region, const Form& form) {
  const int dim = region.dim;
  std::vector<double> diagonal(region.vector_size());
  for_each_cell_share(region, [&](const CellShare& share) {
    for (const int cell : share.cells) {
      const CellGeometry geometry = region.geometry(cell);
      for (int n = 0; n < simplex::nodes(dim); ++n) {
        if (!share.owns(region.nodes_of(cell)[n])) continue;
        const Point squares = gradient_squares(dim, geometry, n);
        const double isotropic = form.mass * quadratic_mass_diagonal(dim, n) +
                                 form.shear * (squares[0] + squares[1] + squares[2]);
        for (int i = 0; i < dim; ++i) {
          diagonal[dim * region.nodes_of(cell)[n] + i] +=
              geometry.volume * (isotropic + (form.shear + form.lame_lambda) * squares[i]);
        }
      }
    }
  });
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
  HostMatrix matrix = vertex_pattern(region, dim);
  for_each_corner_pair(region, [&](int cell, const CellGeometry& geometry, int a, int b) {
    const Point& test = geometry.gradients[a];
    const Point& trial = geometry.gradients[b];
    const double isotropic = form.mass * linear_mass(dim, a, b) + form.shear * dot(test, trial);
    const int row = dim * region.vertex(region.nodes_of(cell)[a]);
    const int column = dim * region.vertex(region.nodes_of(cell)[b]);
    // The rows of a vertex have the same pattern.
    const int row_size = matrix.outerIndexPtr()[row + 1] - matrix.outerIndexPtr()[row];
    double* block = &matrix.coeffRef(row, column);
    for (int i = 0; i < dim; ++i) {
      for (int j = 0; j < dim; ++j) {
        block[i * row_size + j] +=
            geometry.volume * ((i == j ? isotropic : 0) + form.shear * test[j] * trial[i] +
                               form.lame_lambda * test[i] * trial[j]);
      }
    }
  });
  for (const Region::Face& face : region.faces) {
    if (face.on_interface) add_face_mass(region, face, form.robin, dim, matrix);
  }
  return matrix;
}

HostMatrix assemble_laplacian(const Region& region, const std::vector<double>& cell_weights,
                              const std::vector<double>& face_weights) {
  HostMatrix matrix = vertex_pattern(region, 1);
  for_each_corner_pair(region, [&](int cell, const CellGeometry& geometry, int a, int b) {
    const int* nodes = region.nodes_of(cell);
    matrix.coeffRef(region.vertex(nodes[a]), region.vertex(nodes[b])) +=
        cell_weights[cell] * geometry.volume * dot(geometry.gradients[a], geometry.gradients[b]);
  });
  for (int k = 0; k < length(face_weights); ++k) {
    add_face_mass(region, region.faces[k], face_weights[k], 1, matrix);
  }
  return matrix;
}

HostMatrix assemble_scalar_face_mass(const Region& region,
                                     const std::vector<double>& face_weights) {
  const int nodes = region.face_node_count();
  std::vector<int> faces;
  std::vector<int> face_nodes;
  for (int k = 0; k < length(region.faces); ++k) {
    if (face_weights[k] == 0) continue;
    faces.push_back(k);
    std::copy_n(region.faces[k].nodes.begin(), nodes, std::back_inserter(face_nodes));
  }
  // For each node of each face, its row of the face's matrix.
  std::vector<double> rows(face_nodes.size() * nodes);
  in_ranges(length(faces), rows_per_task, [&](int begin, int end) {
    for (int k = begin; k < end; ++k) {
      const std::vector<FacePoint> points = face_points(region, region.faces[faces[k]]);
      for (int pair = 0; pair < nodes * nodes; ++pair) {
        double mass = 0;
        for (const FacePoint& point : points)
          mass += point.weight * point.shapes[pair / nodes] * point.shapes[pair % nodes];
        rows[long{k} * nodes * nodes + pair] = face_weights[faces[k]] * mass;
      }
    }
  });
  const Incidence uses = invert(face_nodes, region.node_count());
  return matrix_by_rows(region.node_count(), region.node_count(), [&](int row, RowSums& sums) {
    for (int k = uses.starts[row]; k < uses.starts[row + 1]; ++k) {
      const long use = uses.places[k];
      for (int b = 0; b < nodes; ++b)
        sums.add(face_nodes[use - use % nodes + b], rows[use * nodes + b]);
    }
  });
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
  std::vector<int> ends;
  ends.reserve(2 * region.parents.size());
  for (const auto& [a, b] : region.parents) ends.insert(ends.end(), {a, b});
  const Incidence children = invert(ends, region.vertex_count());
  const int size = dim * region.vertex_count();
  // A node has half of each of its parents, which are the same vertex twice for a vertex.
  return matrix_by_rows(size, size, [&](int row, RowSums& sums) {
    for (int k = children.starts[row / dim]; k < children.starts[row / dim + 1]; ++k) {
      const int fine_row = dim * (children.places[k] / 2) + row % dim;
      for (HostMatrix::InnerIterator entry(matrix, fine_row); entry; ++entry) {
        for (const int vertex : region.parents[entry.index() / dim])
          sums.add(dim * vertex + entry.index() % dim, entry.value() / 4);
      }
    }
  });
}

HostMatrix assemble_quadratic(const Region& region, const Form& form, bool with_pressure) {
  HostMatrix matrix = quadratic_pattern(region, with_pressure);
  (region.dim == 2 ? add_quadratic<2> : add_quadratic<3>)(region, form, with_pressure, matrix);
  return matrix;
}

}  // namespace thetafsi
