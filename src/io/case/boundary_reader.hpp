#pragma once

#include "io/case/key_reader.hpp"

namespace thetafsi {

/// The keys that depend on a boundary's type.
std::vector<std::string> keys_of(BoundaryType type);
std::vector<std::string> keys_of_all_types();

/// These check the table against the sides that `spec` has.
BoundarySpec read_boundary(KeyReader table, const CaseSpec& spec);
ProbeSpec read_probe(KeyReader table, const CaseSpec& spec);

}  // namespace thetafsi
