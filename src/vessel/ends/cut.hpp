#pragma once

#include <optional>

#include "vessel/ends/collar.hpp"
#include "vessel/surface/ring.hpp"

namespace thetafsi {

/// A plane across one end of a tube. It leaves alone what lies beyond the plane elsewhere.
struct Cut {
  /// Its normal and centre give the plane.
  Ring section;
  /// The points that it takes off, in order.
  std::vector<int> beyond;
  /// How far they reach past the plane.
  double depth = 0;
  /// Whether the tube is no wider just behind it.
  bool is_settled = false;
};

/// Takes off the points `end`, which lie beyond the plane, and all that hangs on them there.
/// Nothing unless that is one end of a tube of about that radius, with no other rim.
std::optional<Cut> cut_at(const Vicinity& vicinity, const std::vector<int>& rim_of,
                          const std::vector<int>& end, const Point& origin, const Point& normal,
                          double radius);

/// The first plane, of a normal and behind all of the points `end`, where the tube has stopped
/// widening: so it cuts a bevel or a round tip off too. If the tube still widens after `search`, it
/// is the first plane of all. Nothing if no plane cuts off this end alone.
std::optional<Cut> find_cut(const Vicinity& vicinity, const std::vector<int>& rim_of,
                            const std::vector<int>& end, const Point& normal, double radius,
                            double search);

/// Cuts that touch an earlier one are passed over. Returns how many were made.
int make_cuts(Surface& surface, const std::vector<Cut>& cuts);

}  // namespace thetafsi
