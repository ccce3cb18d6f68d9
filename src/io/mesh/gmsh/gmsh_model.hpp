#pragma once

// What the open Gmsh session holds.

#include "io/mesh/gmsh/msh_model.hpp"

namespace thetafsi {

/// Of one dimension, or of all for -1.
std::vector<MshModel::Key> gmsh_entities(int dim);

std::vector<int> gmsh_groups_of(MshModel::Key entity);

/// The nodes of the elements of each type, in one entity or in all for the tag -1.
std::map<int, std::vector<std::size_t>> gmsh_elements(int dim, int tag);

/// The cells and their facets.
MshModel current_gmsh_model(const MeshSpec& spec);

}  // namespace thetafsi
