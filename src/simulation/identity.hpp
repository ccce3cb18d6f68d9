#pragma once

#include "io/checkpoint_file.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// Writes what a checkpoint at time t belongs to: the mesh, the physics and the probes.
void write_identity(Archive& archive, const Problem& problem, double t);

/// Returns the checkpoint's time. Throws an input error that names what differs in the case.
double require_same_identity(CheckpointReader& checkpoint, const Problem& problem);

/// Throws an input error on all ranks if one has another case, mesh or output folder.
void require_same_on_all(const Ranks& ranks, const Problem& problem,
                         const std::filesystem::path& output);

}  // namespace thetafsi
