#pragma once

namespace thetafsi {

/// Eliminates the first `own` unknowns of a dense symmetric matrix of this size, which lies by
/// columns in the lower triangle of `entries`. The first `positives` of them have positive pivots,
/// and the others negative ones; it returns false if they have not.
///
/// Their columns are left as FrontalFactors::set takes them, and the rest as the Schur complement.
bool eliminate_front(int size, int own, int positives, double* entries);

}  // namespace thetafsi
