#include "ranks/sharing.hpp"

#include "ranks/halo_sum.hpp"

namespace thetafsi {
namespace {

std::vector<bool> owned_by_lowest(const Ranks& ranks, int size,
                                  const std::vector<Neighbour>& neighbours) {
  std::vector<bool> is_owned(size, true);
  for (const auto& [rank, entries] : neighbours) {
    for (const int entry : entries) is_owned[entry] = is_owned[entry] && rank > ranks.rank();
  }
  return is_owned;
}

CompressedRows ones_where_not(const std::vector<bool>& is_owned) {
  CompressedRows rows;
  rows.columns = length(is_owned);
  for (int k = 0; k < length(is_owned); ++k) {
    if (!is_owned[k]) rows.indices.push_back(k);
    rows.starts.push_back(length(rows.indices));
  }
  rows.values.assign(rows.indices.size(), 1);
  return rows;
}

}  // namespace

std::vector<int> widened(const std::vector<int>& entries, int width) {
  std::vector<int> wide(entries.size() * width);
  for (int k = 0; k < length(wide); ++k) wide[k] = width * entries[k / width] + k % width;
  return wide;
}

struct Sharing::Data {
  std::vector<int> ids;
  int total;
  std::vector<bool> is_owned;
  std::vector<Neighbour> neighbours;
  HaloSum halo;
  /// The identity on the entries that others own.
  std::tuple<NodeMatrix<float>, NodeMatrix<double>> foreign;
};

Sharing::Sharing(Ranks ranks, std::vector<int> ids, int total, std::vector<bool> is_owned,
                 std::vector<Neighbour> neighbours)
    : ranks_(std::move(ranks)) {
  const CompressedRows foreign = ones_where_not(is_owned);
  HaloSum halo(ranks_, neighbours);
  const std::string label = "Sharing::foreign";
  data_ = std::make_shared<Data>(Data{std::move(ids),
                                      total,
                                      std::move(is_owned),
                                      std::move(neighbours),
                                      std::move(halo),
                                      {{label, foreign, 1}, {label, foreign, 1}}});
}

Sharing::Sharing(const Ranks& ranks, std::vector<int> ids, int total, std::vector<bool> is_owned) {
  if (!ranks.are_several()) return;
  std::vector<Neighbour> found = neighbours_by_keys(ranks, {ids.begin(), ids.end()});
  if (is_owned.empty()) is_owned = owned_by_lowest(ranks, length(ids), found);
  *this = {ranks, std::move(ids), total, std::move(is_owned), std::move(found)};
}

Sharing Sharing::by_keys(const Ranks& ranks, int size, const std::vector<int>& entries,
                         const std::vector<long>& keys) {
  std::vector<Neighbour> found = neighbours_by_keys(ranks, keys);
  for (Neighbour& neighbour : found) {
    for (int& entry : neighbour.entries) entry = entries[entry];
  }
  return {ranks, {}, 0, owned_by_lowest(ranks, size, found), found};
}

Sharing Sharing::repeated(int width) const {
  if (!is_split() || width == 1) return *this;
  std::vector<bool> is_owned(ids().size() * width);
  for (int k = 0; k < length(is_owned); ++k) is_owned[k] = owns(k / width);
  std::vector<Neighbour> wide = neighbours();
  for (Neighbour& neighbour : wide) neighbour.entries = widened(neighbour.entries, width);
  return {ranks_, widened(ids(), width), width * total(), std::move(is_owned), std::move(wide)};
}

Sharing Sharing::followed_by(const Sharing& next) const {
  if (!is_split()) return *this;
  std::vector<int> all_ids = ids();
  for (const int id : next.ids()) all_ids.push_back(total() + id);
  std::vector<bool> is_owned = data_->is_owned;
  is_owned.insert(is_owned.end(), next.data_->is_owned.begin(), next.data_->is_owned.end());
  std::vector<Neighbour> all = neighbours();
  for (const auto& [rank, entries] : next.neighbours()) {
    auto place = std::find_if(all.begin(), all.end(), [wanted = rank](const Neighbour& each) {
      return each.rank >= wanted;
    });
    if (place == all.end() || place->rank != rank) place = all.insert(place, {rank, {}});
    for (const int entry : entries) place->entries.push_back(length(ids()) + entry);
  }
  return {ranks_, std::move(all_ids), total() + next.total(), std::move(is_owned), std::move(all)};
}

Sharing::Subset Sharing::subset(const std::vector<int>& listed) const {
  if (!is_split()) return {listed, {}};
  std::vector<int> place_of_id(total(), -1);
  for (int k = 0; k < length(listed); ++k) place_of_id[listed[k]] = k;
  std::vector<int> entries;
  std::vector<int> new_ids;
  std::vector<bool> is_owned;
  std::vector<int> new_entries(ids().size(), -1);
  for (int entry = 0; entry < length(ids()); ++entry) {
    if (place_of_id[id(entry)] < 0) continue;
    new_entries[entry] = length(entries);
    entries.push_back(entry);
    new_ids.push_back(place_of_id[id(entry)]);
    is_owned.push_back(owns(entry));
  }
  std::vector<Neighbour> kept;
  for (const Neighbour& neighbour : neighbours()) {
    Neighbour narrowed{neighbour.rank, {}};
    for (const int entry : neighbour.entries) {
      if (new_entries[entry] >= 0) narrowed.entries.push_back(new_entries[entry]);
    }
    if (!narrowed.entries.empty()) kept.push_back(std::move(narrowed));
  }
  return {std::move(entries),
          {ranks_, std::move(new_ids), length(listed), std::move(is_owned), std::move(kept)}};
}

bool Sharing::owns(int entry) const {
  return !is_split() || data_->is_owned[entry];
}

const std::vector<int>& Sharing::ids() const {
  return data_->ids;
}

int Sharing::total() const {
  return data_->total;
}

const std::vector<Neighbour>& Sharing::neighbours() const {
  return data_->neighbours;
}

void Sharing::sum(Span<float> values, const Meanwhile& meanwhile) const {
  if (is_split()) return data_->halo.apply(values, meanwhile);
  if (meanwhile) meanwhile();
}

void Sharing::sum(Span<double> values) const {
  if (is_split()) data_->halo.apply(values, {});
}

void Sharing::sum(double* values, int width) const {
  if (is_split()) data_->halo.apply(values, width);
}

std::vector<double> Sharing::summed(std::vector<double> values) const {
  if (is_split() && !values.empty()) sum(values.data(), length(values) / length(ids()));
  return values;
}

template <class T>
void Sharing::discount(double a, Input<T> x, Span<T> y) const {
  if (is_split()) std::get<NodeMatrix<T>>(data_->foreign).add(-a, x, y);
}
template void Sharing::discount<float>(double, Input<float>, Span<float>) const;
template void Sharing::discount<double>(double, Input<double>, Span<double>) const;

std::vector<int> Sharing::entries_by_id() const {
  std::vector<int> entries(total(), -1);
  for (int entry = 0; entry < length(ids()); ++entry) entries[id(entry)] = entry;
  return entries;
}

std::vector<bool> Sharing::shared_entries() const {
  if (!is_split()) return {};
  std::vector<bool> is_shared(data_->is_owned.size());
  for (const Neighbour& neighbour : neighbours()) {
    for (const int entry : neighbour.entries) is_shared[entry] = true;
  }
  return is_shared;
}

}  // namespace thetafsi
