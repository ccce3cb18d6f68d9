#include "linalg/frontal/split_factors.hpp"

#include <map>
#include <numeric>

#include "kernels/algebra/nodal.hpp"
#include "kernels/algebra/vector.hpp"
#include "linalg/boundary_matrix.hpp"

namespace thetafsi {
namespace {

/// The ranks from `begin` to `end` - 1.
struct RankRange {
  [[nodiscard]] int middle() const { return (begin + end) / 2; }
  [[nodiscard]] std::array<RankRange, 2> halves() const {
    return {{{begin, middle()}, {middle(), end}}};
  }
  [[nodiscard]] bool holds(const RankRange& other) const {
    return begin <= other.begin && other.end <= end;
  }
  /// The rank that has its last front. Each but the first is the middle of one range.
  [[nodiscard]] int keeper() const { return end - begin == 1 ? begin : middle(); }

  int begin;
  int end;
};

/// The rank that joins a range with its other half, or -1 for all ranks.
int joiner_of(const RankRange& range, int count) {
  int joiner = -1;
  for (RankRange outer{0, count}; !range.holds(outer);
       outer = outer.halves()[range.begin < joiner ? 0 : 1])
    joiner = outer.middle();
  return joiner;
}

RankRange range_around(int middle, int count) {
  RankRange range{0, count};
  while (range.middle() != middle) range = range.halves()[middle < range.middle() ? 0 : 1];
  return range;
}

struct SharedUnknown {
  int id;
  int has_positive_pivot;
  RankRange holders;
};

/// See Eliminated. It has no entries if an elimination failed.
struct Remainder {
  std::vector<SharedUnknown> unknowns;
  std::vector<double> entries;
};

std::vector<SharedUnknown> describe_unknowns(const std::vector<int>& shared, int positives,
                                             const Sharing& sharing) {
  const int own = sharing.ranks().rank();
  std::vector<SharedUnknown> unknowns;
  unknowns.reserve(shared.size());
  for (const int entry : shared)
    unknowns.push_back({sharing.id(entry), entry < positives ? 1 : 0, {own, own + 1}});
  for (const auto& [rank, entries] : sharing.neighbours()) {
    for (const int entry : entries) {
      RankRange& holders =
          unknowns[std::lower_bound(shared.begin(), shared.end(), entry) - shared.begin()].holders;
      holders = {std::min(holders.begin, rank), std::max(holders.end, rank + 1)};
    }
  }
  return unknowns;
}

void send_remainder(Remainder&& remainder, int to, const Ranks& ranks) {
  auto& [unknowns, entries] = remainder;
  std::array sizes{unknowns.size(), entries.size()};
  ranks.exchange({{to, sizes.data(), sizeof sizes},
                  {to, unknowns.data(), sizes[0] * sizeof(SharedUnknown)},
                  {to, entries.data(), sizes[1] * sizeof(double)}},
                 {});
}

Remainder receive_remainder(int from, const Ranks& ranks) {
  std::array<std::size_t, 2> sizes{};
  ranks.exchange({}, {{from, sizes.data(), sizeof sizes}});
  Remainder remainder{std::vector<SharedUnknown>(sizes[0]), std::vector<double>(sizes[1])};
  ranks.exchange({}, {{from, remainder.unknowns.data(), sizes[0] * sizeof(SharedUnknown)},
                      {from, remainder.entries.data(), sizes[1] * sizeof(double)}});
  return remainder;
}

/// The unknowns of two halves' remainders, numbered with the positive pivots first.
struct JointUnknowns {
  JointUnknowns(const std::array<Remainder, 2>& halves, const RankRange& range) {
    const auto key = [](const SharedUnknown& each) {
      return std::pair(-each.has_positive_pivot, each.id);
    };
    std::map<std::pair<int, int>, SharedUnknown> all;
    for (const Remainder& half : halves) {
      for (const SharedUnknown& unknown : half.unknowns) all.emplace(key(unknown), unknown);
    }
    std::map<int, int> number_of_id;
    Front closed;
    Front open{{}, {}, 0, true};
    for (const auto& [unused, unknown] : all) {
      const int number = number_of_id[unknown.id] = length(pivots.scales);
      pivots.scales.push_back(1);
      pivots.positives += unknown.has_positive_pivot;
      (range.holds(unknown.holders) ? closed : open).own.push_back(number);
      if (!range.holds(unknown.holders)) remaining.push_back(unknown);
    }
    for (const Remainder& half : halves) {
      for (const SharedUnknown& unknown : half.unknowns)
        numbers.push_back(number_of_id[unknown.id]);
    }
    closed.border = open.own;
    tree.places.resize(all.size());
    for (Front* front : {&closed, &open}) {
      if (front->own.empty()) continue;
      for (const int number : front->own) {
        tree.places[number] = length(order);
        order.push_back(number);
      }
      front->level = length(tree.fronts);
      tree.children.push_back(std::exchange(tree.roots, {front->level}));
      tree.fronts.push_back(*front);
    }
  }

  /// Each row has the columns from itself on in the order of elimination, and lists them so.
  [[nodiscard]] HostMatrix sum_of(const std::array<Remainder, 2>& halves) const {
    std::vector<int> sizes = tree.places;
    for (int& size : sizes) size = length(order) - size;
    HostMatrix matrix = with_row_sizes(sizes, length(order));
    const int* starts = matrix.outerIndexPtr();
    for (int row = 0; row < length(order); ++row)
      std::copy(order.begin() + tree.places[row], order.end(),
                matrix.innerIndexPtr() + starts[row]);
    matrix.coeffs().setZero();
    const int* number = numbers.data();
    for (const auto& [unknowns, entries] : halves) {
      auto entry = entries.begin();
      for (int j = 0; entry != entries.end(); ++j) {
        for (int i = j; i < length(unknowns); ++i) {
          const auto [first, last] = std::minmax(tree.places[number[i]], tree.places[number[j]]);
          matrix.valuePtr()[starts[order[first]] + last - first] += *entry++;
        }
      }
      number += unknowns.size();
    }
    return matrix;
  }

  Pivots pivots;
  EliminationTree tree;
  std::vector<int> order;
  /// Of the first half's unknowns, and then of the second's.
  std::vector<int> numbers;
  std::vector<SharedUnknown> remaining;
};

/// The entries of a vector from a list of them, with these factors. Repeated entries add up.
BoundaryMatrix<float> from_list(const std::vector<int>& entries,
                                const std::vector<double>& factors) {
  HostMatrix matrix(length(factors), length(entries));
  matrix.reserve(Eigen::VectorXi::Constant(length(factors), 2));
  for (int k = 0; k < length(entries); ++k) matrix.insert(entries[k], k) = factors[entries[k]];
  return {"SplitFactors::from_list", matrix};
}

/// Factors whose open front another stage solves.
struct Stage {
  FrontalFactors factors;
  BoundaryMatrix<float> from_open_front;
  int joiner;
};

struct Joint {
  Stage stage;
  /// The open fronts of both halves, one after the other.
  Array<float> halves;
  std::vector<Ranks::Route> routes;
  Array<int> numbers;
  BoundaryMatrix<float> from_halves;
  Array<float> b;
  Array<float> x;
};

struct SplitSolve {
  void operator()(Input<float> b, Span<float> x) const {
    ascend(own, b);
    if (joint) {
      ranks.exchange<float>(joint->halves, {}, joint->routes);
      joint->from_halves.apply(joint->halves, joint->b);
      ascend(joint->stage, joint->b);
      descend(joint->stage, joint->x);
      gather_nodes<float>(1, joint->numbers, joint->x, joint->halves);
      ranks.exchange<float>(joint->halves, joint->routes, {});
    }
    descend(own, x);
  }

  /// A rank that joins its own remainder is the second half.
  [[nodiscard]] Span<float> own_half(int size) const {
    return joint->halves.after(joint->halves.size() - size);
  }

  void ascend(const Stage& stage, Input<float> b) const {
    stage.factors.ascend(b);
    const Span<float> open = stage.factors.open_values();
    if (open.empty()) return;
    if (stage.joiner == ranks.rank()) return copy(open, own_half(open.size()));
    ranks.exchange(open, {{stage.joiner, 0, open.size()}}, {});
  }

  void descend(const Stage& stage, Span<float> x) const {
    if (const Span<float> open = stage.factors.open_values(); !open.empty()) {
      if (stage.joiner == ranks.rank()) {
        copy(own_half(open.size()), open);
      } else {
        ranks.exchange(open, {}, {{stage.joiner, 0, open.size()}});
      }
      stage.from_open_front.apply(open, x);
    }
    stage.factors.descend(x);
  }

  Ranks ranks;
  Stage own;
  std::optional<Joint> joint;
};

/// Eliminates this rank's front, and passes its remainder on. Returns false if that fails.
bool join_halves(Remainder own, FactorPrecision precision, SplitSolve& solve) {
  const Ranks& ranks = solve.ranks;
  const RankRange range = range_around(ranks.rank(), ranks.count());
  std::array<Remainder, 2> halves{Remainder(), std::move(own)};
  std::vector<Ranks::Route> routes;
  for (int k = 0, first = 0; k < 2; first += length(halves[k++].unknowns)) {
    const int keeper = range.halves()[k].keeper();
    if (keeper == ranks.rank()) continue;
    halves[k] = receive_remainder(keeper, ranks);
    routes.push_back({keeper, first, length(halves[k].unknowns)});
  }

  const JointUnknowns unknowns(halves, range);
  const int size = length(unknowns.order);
  const int joiner = joiner_of(range, ranks.count());
  std::optional<Eliminated> result;
  if (size > 0) {
    const HostMatrix matrix = unknowns.sum_of(std::exchange(halves, {}));
    result = eliminate_tree(matrix, unknowns.pivots, unknowns.tree, precision);
  }
  if (joiner >= 0)
    send_remainder(
        {unknowns.remaining, result ? std::move(result->remainder) : std::vector<double>()}, joiner,
        ranks);
  if (!result) return size == 0;

  const std::vector<double>& ones = unknowns.pivots.scales;
  const std::vector<int> open(unknowns.order.end() - length(unknowns.remaining),
                              unknowns.order.end());
  solve.joint = Joint{{result->factors, from_list(open, ones), joiner},
                      Array<float>("SplitFactors::halves", unknowns.numbers.size()),
                      routes,
                      {"SplitFactors::numbers", unknowns.numbers},
                      from_list(unknowns.numbers, ones),
                      Array<float>("SplitFactors::right_side", size),
                      Array<float>("SplitFactors::solution", size)};
  return true;
}

}  // namespace

LinearMap split_factors(Eliminated own, const std::vector<int>& shared, const Pivots& pivots,
                        FactorPrecision precision, const Sharing& sharing) {
  const Ranks& ranks = sharing.ranks();
  const int joiner = joiner_of({ranks.rank(), ranks.rank() + 1}, ranks.count());
  SplitSolve solve{ranks, {own.factors, from_list(shared, pivots.scales), joiner}, {}};
  Remainder remainder{describe_unknowns(shared, pivots.positives, sharing),
                      std::move(own.remainder)};
  if (joiner != ranks.rank()) send_remainder(std::exchange(remainder, {}), joiner, ranks);
  const bool is_regular = ranks.is_first() || join_halves(std::move(remainder), precision, solve);
  return ranks.any(!is_regular) ? LinearMap() : solve;
}

}  // namespace thetafsi
