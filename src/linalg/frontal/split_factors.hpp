#pragma once

#include "linalg/frontal/elimination.hpp"
#include "linalg/linear_map.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// Completes a factorisation of which each rank has eliminated all but its `shared` unknowns.
///
/// The ranks are halved again and again, as the mesh was. Where two halves meet, one rank adds
/// their Schur complements, and eliminates the unknowns that no rank outside of them holds. So the
/// factors are those of a nested dissection of the whole, and each rank has at most one such front.
/// The result is empty if a pivot has the wrong sign.
LinearMap split_factors(Eliminated own, const std::vector<int>& shared, const Pivots& pivots,
                        FactorPrecision precision, const Sharing& sharing);

}  // namespace thetafsi
