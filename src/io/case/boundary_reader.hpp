#pragma once

#include "io/case/key_reader.hpp"

namespace thetafsi {

/// These check the table against the sides that `spec` has.
BoundarySpec read_boundary(KeyReader table, const CaseSpec& spec);
ProbeSpec read_probe(KeyReader table, const CaseSpec& spec);

}  // namespace thetafsi
