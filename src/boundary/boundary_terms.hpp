#pragma once

#include "field/field.hpp"

namespace thetafsi {

/// Gives the field the terms of each boundary that has faces on its side.
void add_boundary_terms(Field& field);

}  // namespace thetafsi
