#pragma once

#include "core/errors.hpp"
#include "mesh/mesh.hpp"

namespace thetafsi {

/// Within it, the largest vectors of a solver still have 32-bit indices.
constexpr double most_cells = 15e6;

Error mesh_error(const MeshSpec& spec, const std::string& problem);

/// For a file that breaks its format's rules.
Error damaged_mesh(const MeshSpec& spec, const std::string& problem);

Error unsupported_cells(const MeshSpec& spec, std::size_t count, const std::string& type,
                        const Point& first);

/// Throws an input error past `most_cells`.
void require_cell_count(const MeshSpec& spec, double cells);

/// What every reader ends with. It merges cells that are listed twice, and turns a 2D mesh from its
/// coordinate plane into the plane z = 0.
void finish_mesh(const MeshSpec& spec, Mesh& mesh);

}  // namespace thetafsi
