#include "physics/pressure_block.hpp"

#include <numeric>

#include "kernels/vector.hpp"
#include "linalg/multigrid.hpp"
#include "physics/assembly.hpp"

namespace thetafsi {
namespace {

/// Of a cell's height. Iteration counts change little between a third and an eighth.
constexpr double layer_share = 0.2;

/// How readily each face gives way to pressure: the inverse of the Robin coefficient plus the
/// inertia of the layer of fluid that moves with the face.
std::vector<double> face_admittances(const Problem& problem, const Form& form) {
  const Region& region = problem.domain.regions.fluid;
  std::vector<double> admittances(region.faces.size());
  for (int k = 0; k < length(region.faces); ++k) {
    const Region::Face& face = region.faces[k];
    const double height =
        region.dim * region.geometry(face.cell).volume / norm(region.area_vector(face));
    const double layer = layer_share * height;
    if (face.on_interface) {
      admittances[k] = 1 / (form.robin + form.mass * layer);
      continue;
    }
    const BoundaryType type =
        problem.spec.boundaries[problem.conditions.fluid.boundary_of_face[k]].type;
    if (type == BoundaryType::pressure || type == BoundaryType::traction) {
      admittances[k] = 1 / (form.mass * layer);
    }
  }
  return admittances;
}

}  // namespace

PressureBlock::PressureBlock(const Problem& problem, const Form& form) {
  const Region& region = problem.domain.regions.fluid;
  laplacian_ = assemble_laplacian(region, 1 / form.mass, face_admittances(problem, form));
  viscous_inverse_.resize(region.vertex_count());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const double share = region.geometry(cell).volume / (region.dim + 1);
    for (int a = 0; a <= region.dim; ++a) {
      viscous_inverse_[region.vertex(region.nodes_of(cell)[a])] += share;
    }
  }
  for (double& entry : viscous_inverse_) entry = 2 * form.shear / entry;
}

std::vector<double> PressureBlock::diagonal() const {
  std::vector<double> result(viscous_inverse_.size());
  for (int k = 0; k < length(result); ++k) {
    result[k] = 1 / (1 / laplacian_.coeff(k, k) + viscous_inverse_[k]);
  }
  return result;
}

LinearMap PressureBlock::negative_inverse() const {
  SmoothModes constants{std::vector<int>(laplacian_.rows() + 1),
                        Eigen::MatrixXd::Ones(laplacian_.rows(), 1)};
  std::iota(constants.node_starts.begin(), constants.node_starts.end(), 0);
  return [cycle = algebraic_multigrid(laplacian_, constants),
          viscous = Array<float>("PressureBlock::viscous_inverse", viscous_inverse_)](
             Input<float> r, Span<float> z) {
    cycle(r, z);
    multiply_add(-1, viscous, r, -1, z, z);
  };
}

}  // namespace thetafsi
