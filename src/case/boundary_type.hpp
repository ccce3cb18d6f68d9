#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "case/side.hpp"

namespace thetafsi {

struct BoundarySpec;
class Circuit;
class Field;
template <class Spec>
struct Key;

/// What a boundary asks of the motion of its nodes.
enum class Restraint {
  /// Nothing: it sets forces.
  none,
  still,
  /// No motion across a plane: an exact one, or the one that fits each end.
  plane,
  fitted_plane,
  /// The motion is given by the boundary's value, as one of these.
  velocity,
  flow_rate,
  displacement,
};

/// All that makes a value of a boundary's key `type`. Each has its file in boundary/types.
struct BoundaryType {
  BoundaryType(std::string type_name, Restraint type_restraint)
      : name(std::move(type_name)), restraint(type_restraint) {}

  std::string name;
  Restraint restraint;
  /// The only side that it suits, if there is one.
  std::optional<Side> side;
  bool has_vector_value = false;

  /// Each of these may be null. The first gives the keys besides those of every boundary.
  std::vector<Key<BoundarySpec>> (*keys)() = nullptr;
  /// For each side on which it has faces.
  void (*add_terms)(const BoundarySpec& boundary, const std::vector<int>& faces,
                    Field& field) = nullptr;
  /// For an outlet, whose pressure answers to its flow.
  std::unique_ptr<Circuit> (*make_circuit)(const BoundarySpec& boundary) = nullptr;
};

}  // namespace thetafsi
