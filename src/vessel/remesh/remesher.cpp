#include "vessel/remesh/remesher.hpp"

#include "vessel/remesh/editable_surface.hpp"

namespace thetafsi {
namespace {

/// In wanted sizes. Neither operation then undoes the other.
constexpr double longest_edge = 1.4;
constexpr double shortest_edge = 0.72;

/// An operation may lower the worst quality down to these.
constexpr double fair_quality = 0.3;
constexpr double good_quality = 0.6;

constexpr int most_sweeps = 40;
constexpr int polishing_rounds = 3;

double quality_of(const GuidedPoint& a, const GuidedPoint& b, const GuidedPoint& c) {
  const Point first = b.place - a.place;
  const Point second = c.place - a.place;
  const double squares =
      dot(first, first) + dot(second, second) + dot(second - first, second - first);
  if (squares == 0) return 0;
  return 2 * std::sqrt(3) * dot(cross(first, second), unit(a.normal + b.normal + c.normal)) /
         squares;
}

double relative_length(const GuidedPoint& a, const GuidedPoint& b) {
  return 2 * norm(b.place - a.place) / (a.size + b.size);
}

class Remesher {
 public:
  explicit Remesher(const Guide& guide)
      : guide_(guide), mesh_(guide.own_points(), guide.surface().triangles) {}

  void round() {
    for (int sweep = 0; sweep < most_sweeps && split_long_edges(); ++sweep) {
      // Splitting alone would multiply the slivers of a CAD model.
      collapse_short_edges();
      flip_edges(/*for_valence=*/false);
    }
    for (int sweep = 0; sweep < most_sweeps && collapse_short_edges(); ++sweep)
      flip_edges(/*for_valence=*/false);
    flip_edges(/*for_valence=*/true);
    relax();
  }

  void polish() {
    flip_edges(/*for_valence=*/false);
    relax();
  }

  [[nodiscard]] Remeshed result() const {
    Remeshed result{mesh_.surface(), {}};
    for (const int former : result.surface.drop_unused_points())
      result.points.push_back(mesh_.points[former]);
    return result;
  }

 private:
  using Edge = EditableSurface::Edge;

  [[nodiscard]] double quality(int a, int b, int c) const {
    return quality_of(mesh_.points[a], mesh_.points[b], mesh_.points[c]);
  }

  [[nodiscard]] double size_of(const Edge& edge) const {
    return relative_length(mesh_.points[edge[0]], mesh_.points[edge[1]]);
  }

  /// Of the triangles around a point if it were `moved`, but for those with the corner `without`.
  [[nodiscard]] double worst_around(int point, const GuidedPoint& moved, int without = -1) const {
    double worst = 1;
    for (const int t : mesh_.fan(point)) {
      const Triangle& corners = mesh_.triangle(t);
      if (std::count(corners.begin(), corners.end(), without) > 0) continue;
      const auto at = [&](int k) -> auto& {
        return corners[k] == point ? moved : mesh_.points[corners[k]];
      };
      worst = std::min(worst, quality_of(at(0), at(1), at(2)));
    }
    return worst;
  }

  [[nodiscard]] GuidedPoint middle_of(int a, int b) const {
    const GuidedPoint &p = mesh_.points[a], &q = mesh_.points[b];
    return {0.5 * (p.place + q.place), unit(p.normal + q.normal), (p.size + q.size) / 2,
            mesh_.is_on_rim(a, b) ? p.rim : -1};
  }

  /// Those with a negative key, from the lowest up.
  template <class Key>
  [[nodiscard]] std::vector<std::pair<double, Edge>> edges_by(const Key& key) const {
    std::vector<std::pair<double, Edge>> chosen;
    for (const Edge& edge : mesh_.edges()) {
      if (const double value = key(edge); value < 0) chosen.emplace_back(value, edge);
    }
    std::sort(chosen.begin(), chosen.end());
    return chosen;
  }

  /// An edge across a rim would leave a triangle in the plane of the opening.
  [[nodiscard]] bool is_chord(const Edge& edge) const {
    return mesh_.points[edge[0]].rim >= 0 && mesh_.points[edge[1]].rim >= 0 &&
           !mesh_.is_on_rim(edge[0], edge[1]);
  }

  /// Returns whether the surface changed much.
  bool split_long_edges() {
    const auto edges = edges_by(
        [this](const Edge& edge) { return (is_chord(edge) ? 0 : longest_edge) - size_of(edge); });
    for (const auto& [key, edge] : edges)
      mesh_.split(edge[0], edge[1], guide_.projected(middle_of(edge[0], edge[1])));
    return !edges.empty() && edges.front().first < -longest_edge / 2;
  }

  bool collapse(int gone, int kept, const GuidedPoint& merged) {
    const double before =
        std::min(worst_around(gone, mesh_.points[gone]), worst_around(kept, mesh_.points[kept]));
    const double after =
        std::min(worst_around(gone, merged, kept), worst_around(kept, merged, gone));
    if (after < std::min(before, fair_quality) || !mesh_.may_collapse(gone, kept)) return false;
    // A bad triangle is worse than a long edge.
    for (const int end : {gone, kept}) {
      for (const int other : before < fair_quality ? std::vector<int>() : mesh_.neighbours(end)) {
        if (relative_length(merged, mesh_.points[other]) > longest_edge) return false;
      }
    }
    mesh_.collapse(gone, kept);
    mesh_.points[kept] = merged;
    return true;
  }

  /// Each point takes part once, so that the surface coarsens evenly. Returns whether many did.
  bool collapse_short_edges() {
    std::vector<bool> is_used(mesh_.points.size());
    int count = 0;
    for (const auto& entry :
         edges_by([this](const Edge& edge) { return size_of(edge) - shortest_edge; })) {
      const auto [a, b] = entry.second;
      if (is_used[a] || is_used[b]) continue;
      const GuidedPoint first = mesh_.points[a];
      const GuidedPoint second = mesh_.points[b];
      if ((first.rim == second.rim && collapse(a, b, middle_of(a, b))) || collapse(a, b, second) ||
          collapse(b, a, first)) {
        is_used[a] = is_used[b] = true;
        ++count;
      }
    }
    return 200 * count > length(mesh_.edges());
  }

  [[nodiscard]] int excess_valence(int point) const {
    return length(mesh_.fan(point)) - (mesh_.points[point].rim < 0 ? 6 : 3);
  }

  void flip_edges(bool for_valence) {
    for (const auto& [a, b] : mesh_.edges()) {
      const auto [left, right] = mesh_.sides(a, b);
      if (left < 0 || right < 0) continue;
      const int c = mesh_.opposite(left, a, b);
      const int d = mesh_.opposite(right, a, b);
      const double before = std::min(quality(a, b, c), quality(b, a, d));
      const double after = std::min(quality(a, d, c), quality(b, c, d));
      // The sum of the squared excesses changes by twice this.
      const int change =
          2 + excess_valence(c) + excess_valence(d) - excess_valence(a) - excess_valence(b);
      const bool is_better = for_valence && before > fair_quality
                                 ? change < 0 && after > fair_quality
                                 : after > before + 1e-9 && before < good_quality;
      if (is_better && mesh_.may_flip(a, b)) mesh_.flip(a, b);
    }
  }

  /// Where its edges would be in proportion to their wanted sizes.
  [[nodiscard]] Point pull_on(int point) const {
    const GuidedPoint& own = mesh_.points[point];
    Point pull{};
    double weights = 0;
    for (const int number : mesh_.neighbours(point)) {
      if (own.rim >= 0 && !mesh_.is_on_rim(point, number)) continue;
      const GuidedPoint& other = mesh_.points[number];
      const double weight = relative_length(own, other) / (own.size + other.size);
      pull += weight * (other.place - own.place);
      weights += weight;
    }
    if (weights == 0) return {};
    // Half of it, since the weights grow with the edges.
    return (0.6 / weights) * (own.rim >= 0 ? pull : across(pull, own.normal));
  }

  void relax() {
    for (int point = 0; point < length(mesh_.points); ++point) {
      if (mesh_.fan(point).empty()) continue;
      GuidedPoint& own = mesh_.points[point];
      GuidedPoint moved = own;
      moved.place += pull_on(point);
      moved = guide_.projected(moved);
      const bool is_worse =
          worst_around(point, moved) < std::min(worst_around(point, own), good_quality);
      own = is_worse ? guide_.projected(own) : moved;
    }
  }

  const Guide& guide_;
  EditableSurface mesh_;
};

}  // namespace

double Remeshed::quality(int triangle) const {
  const auto [a, b, c] = surface.triangles[triangle];
  return quality_of(points[a], points[b], points[c]);
}

Remeshed remesh(const Guide& guide, int rounds) {
  Remesher remesher(guide);
  for (int round = 0; round < rounds; ++round) remesher.round();
  for (int round = 0; round < polishing_rounds; ++round) remesher.polish();
  return remesher.result();
}

}  // namespace thetafsi
