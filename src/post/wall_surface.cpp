#include "post/wall_surface.hpp"

#include "kernels/algebra/incidence.hpp"

namespace thetafsi {
namespace {

void append_turned_cell(const Region& region, const Region::Face& face, std::vector<int>& list) {
  const int dim = region.dim;
  const int* nodes = region.nodes_of(face.cell);
  std::array<int, 4> corners{};
  corners[dim] = dim * (dim + 1) / 2;
  for (int a = 0; a < dim; ++a) {
    corners[a] = static_cast<int>(std::find(nodes, nodes + dim + 1, face.nodes[a]) - nodes);
    corners[dim] -= corners[a];
  }
  for (int a = 0; a <= dim; ++a) list.push_back(nodes[corners[a]]);
  for (int e = 0; e < simplex::edges(dim); ++e) {
    list.push_back(nodes[simplex::midpoint(dim, corners[simplex::edge_start(e)],
                                           corners[simplex::edge_end(e)])]);
  }
}

}  // namespace

bool is_wall(const Problem& problem, int face) {
  const BoundarySpec* boundary = problem.boundary_at(Side::fluid, face);
  return boundary == nullptr || boundary->holds_still();
}

WallSurface::WallSurface(const Problem& problem)
    : fluid_(problem.domain.regions.fluid), wall_vertices_(fluid_.vertex_count(), -1) {
  for (int k = 0; k < length(fluid_.faces); ++k) {
    if (!is_wall(problem, k)) continue;
    faces_.push_back(k);
    std::copy_n(fluid_.faces[k].nodes.begin(), fluid_.face_node_count(),
                std::back_inserter(face_nodes_));
  }
  if (problem.split.ranks.are_several()) {
    number_part(problem);
  } else {
    number_whole();
  }
  for (int& node : face_nodes_) {
    node = static_cast<int>(std::lower_bound(fluid_nodes_.begin(), fluid_nodes_.end(), node) -
                            fluid_nodes_.begin());
  }
}

void WallSurface::number_whole() {
  for (const int index : faces_) {
    const Region::Face& face = fluid_.faces[index];
    for (int a = 0; a < fluid_.dim; ++a) {
      int& vertex = wall_vertices_[fluid_.vertex(face.nodes[a])];
      if (vertex < 0) {
        vertex = length(fluid_vertices_);
        fluid_vertices_.push_back(fluid_.vertex(face.nodes[a]));
        vertex_areas_.push_back(0);
      }
      vertex_areas_[vertex] += norm(fluid_.area_vector(face)) / fluid_.dim;
    }
  }
  fluid_nodes_ = used_values(face_nodes_).values;
}

void WallSurface::number_part(const Problem& problem) {
  const WallSurface whole(problem.whole());
  const RegionSplit& split = problem.split.regions.fluid;
  const Sharing::Subset nodes = split.nodes.subset(whole.fluid_nodes_);
  const Sharing::Subset vertices = split.vertices.subset(whole.fluid_vertices_);
  fluid_nodes_ = nodes.entries;
  nodes_ = nodes.sharing;
  fluid_vertices_ = vertices.entries;
  vertices_ = vertices.sharing;
  for (int k = 0; k < length(fluid_vertices_); ++k) wall_vertices_[fluid_vertices_[k]] = k;
}

std::vector<int> WallSurface::bordering_faces() const {
  std::vector<int> faces;
  for (int k = 0; k < length(fluid_.faces); ++k) {
    const auto& nodes = fluid_.faces[k].nodes;
    if (!std::binary_search(faces_.begin(), faces_.end(), k) &&
        std::any_of(nodes.begin(), nodes.begin() + fluid_.dim,
                    [this](int node) { return has_node(node); })) {
      faces.push_back(k);
    }
  }
  return faces;
}

ShearFaces WallSurface::on_device() const {
  const int dim = fluid_.dim;
  std::vector<int> faces = bordering_faces();
  faces.insert(faces.begin(), faces_.begin(), faces_.end());
  std::vector<int> cell_nodes;
  std::vector<int> corner_vertices;
  std::vector<int> wall_vertices;
  std::vector<double> midpoint_values;
  for (const int index : faces) {
    const Region::Face& face = fluid_.faces[index];
    append_turned_cell(fluid_, face, cell_nodes);
    for (int a = 0; a < dim; ++a) {
      corner_vertices.push_back(fluid_.vertex(face.nodes[a]));
      // Corners off the wall go to one more vertex, which is never read.
      const int vertex = wall_vertices_[corner_vertices.back()];
      wall_vertices.push_back(vertex < 0 ? length(fluid_vertices_) : vertex);
    }
    for (int n = dim; n < fluid_.face_node_count(); ++n) {
      midpoint_values.push_back(has_node(face.nodes[n]) ? 0.5 : 0);
    }
  }
  const Incidence corners = invert(wall_vertices, length(fluid_vertices_) + 1);
  return {dim,
          length(faces_),
          {"WallShear::cell_nodes", cell_nodes},
          {"WallShear::corner_vertices", corner_vertices},
          {"WallShear::midpoint_values", midpoint_values},
          {"WallShear::starts", corners.starts},
          {"WallShear::corners", corners.places},
          {"WallShear::work", ShearFaces::numbers_per_corner(dim) * corner_vertices.size()},
          {"WallShear::sums", ShearFaces::numbers_per_corner(dim) * fluid_vertices_.size()},
          [sharing = vertices_.repeated(ShearFaces::numbers_per_corner(dim))](Span<double> sums) {
            sharing.sum(sums);
          }};
}

HostMatrix WallSurface::interpolation() const {
  std::vector<Eigen::Triplet<double>> entries;
  for (int k = 0; k < length(fluid_nodes_); ++k) {
    for (const int end : fluid_.parents[fluid_nodes_[k]]) {
      entries.emplace_back(k, wall_vertices_[end], 0.5);
    }
  }
  HostMatrix matrix(length(fluid_nodes_), length(fluid_vertices_));
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace thetafsi
