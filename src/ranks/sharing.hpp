#pragma once

#include "ranks/neighbours.hpp"

namespace thetafsi {

/// The same entries, in a vector that has `width` in the place of each.
std::vector<int> widened(const std::vector<int>& entries, int width);

/// How the entries of a vector lie on the ranks. Several may hold an entry, and one of them owns
/// it. A vector is either *summed*: each holder has the entry's value. Or it is in *shares*: the
/// value is the sum of what the holders have, as after a loop over each rank's own cells.
///
/// By default one process has all of it. The two forms are then the same, and nothing here does
/// anything. Copies share their data.
class Sharing {
 public:
  Sharing() = default;
  /// Entry k is number ids[k] of `total`. Unless `is_owned` says otherwise, its lowest holder owns
  /// it. Every rank must call this, and so must those that sum or gather.
  Sharing(const Ranks& ranks, std::vector<int> ids, int total, std::vector<bool> is_owned = {});
  /// For a long vector of which only the listed entries may be shared. They are known to all ranks
  /// by their keys. It has no ids.
  static Sharing by_keys(const Ranks& ranks, int size, const std::vector<int>& entries,
                         const std::vector<long>& keys);

  /// With `width` entries in the place of each.
  [[nodiscard]] Sharing repeated(int width) const;
  [[nodiscard]] Sharing followed_by(const Sharing& next) const;
  struct Subset;
  /// Of the entries with these ids, whose places in the list become their new ids.
  [[nodiscard]] Subset subset(const std::vector<int>& listed) const;

  [[nodiscard]] bool is_split() const { return data_ != nullptr; }
  [[nodiscard]] const Ranks& ranks() const { return ranks_; }
  [[nodiscard]] bool owns(int entry) const;
  [[nodiscard]] int id(int entry) const { return is_split() ? ids()[entry] : entry; }
  // These are only for one that is split.
  [[nodiscard]] const std::vector<int>& ids() const;
  [[nodiscard]] int total() const;
  [[nodiscard]] const std::vector<Neighbour>& neighbours() const;

  /// From shares to summed. `meanwhile` may change the entries that no other rank holds.
  void sum(Span<float> values, const Meanwhile& meanwhile = {}) const;
  void sum(Span<double> values) const;
  /// On the host, with the same number of values for each entry.
  void sum(double* values, int width) const;
  [[nodiscard]] std::vector<double> summed(std::vector<double> values) const;

  /// From summed to shares: only the owner keeps an entry.
  template <class T>
  void share(Span<T> values) const {
    discount<T>(1, values, values);
  }
  /// For shares y to which each rank has added a x, of a summed x: it then counts once.
  template <class T>
  void discount(double a, Input<T> x, Span<T> y) const;
  /// Gives every holder the owner's value.
  template <class T>
  void agree(Span<T> values) const {
    share(values);
    sum(values);
  }

  /// The whole of a summed vector, on the first rank. The others get nothing.
  template <class T>
  [[nodiscard]] std::vector<T> gather(std::vector<T> values, int width = 1) const {
    if (!is_split()) return values;
    std::vector<int> owned;
    std::vector<T> own_values;
    for (long k = 0; k < length(ids()); ++k) {
      if (!owns(static_cast<int>(k))) continue;
      owned.push_back(ids()[k]);
      own_values.insert(own_values.end(), values.begin() + k * width,
                        values.begin() + (k + 1) * width);
    }
    owned = ranks_.join_on_first(std::move(owned));
    own_values = ranks_.join_on_first(std::move(own_values));
    std::vector<T> whole(own_values.size());
    for (long k = 0; k < length(owned); ++k)
      std::copy_n(&own_values[k * width], width, &whole[long{owned[k]} * width]);
    return whole;
  }
  /// This rank's part of a whole vector.
  template <class T>
  [[nodiscard]] std::vector<T> part_of(const std::vector<T>& whole) const {
    if (!is_split() || whole.empty()) return whole;
    const long width = length(whole) / total();
    std::vector<T> part;
    part.reserve(ids().size() * width);
    for (const long id : ids())
      part.insert(part.end(), whole.begin() + id * width, whole.begin() + (id + 1) * width);
    return part;
  }
  /// For each entry, whether another rank holds it too. Empty unless it is split.
  [[nodiscard]] std::vector<bool> shared_entries() const;
  /// For each id, its entry here or -1.
  [[nodiscard]] std::vector<int> entries_by_id() const;

 private:
  struct Data;
  Sharing(Ranks ranks, std::vector<int> ids, int total, std::vector<bool> is_owned,
          std::vector<Neighbour> neighbours);

  Ranks ranks_;
  std::shared_ptr<const Data> data_;
};

struct Sharing::Subset {
  /// In the larger vector: in rising order if it is split, and else as listed.
  std::vector<int> entries;
  Sharing sharing;
};

}  // namespace thetafsi
