#include "ranks/halo_sum.hpp"

#include "kernels/algebra/incidence.hpp"
#include "kernels/algebra/nodal.hpp"

namespace thetafsi {
namespace {

CompressedRows sums_of_places(const std::vector<int>& targets) {
  const int rows = 1 + *std::max_element(targets.begin(), targets.end());
  std::vector<int> list = targets;
  std::replace(list.begin(), list.end(), -1, rows);
  Incidence uses = invert(list, rows + 1);
  uses.starts.pop_back();
  uses.places.resize(uses.starts.back());
  return {length(targets), uses.starts, uses.places, std::vector<double>(uses.places.size(), 1)};
}

}  // namespace

HaloSum::HaloSum(Ranks ranks, const std::vector<Neighbour>& neighbours) : ranks_(std::move(ranks)) {
  if (neighbours.empty()) return;
  const auto receive_from = [&](bool lower) {
    for (const auto& [rank, entries] : neighbours) {
      if ((rank < ranks_.rank()) != lower) continue;
      received_.push_back({rank, length(targets_), length(entries)});
      targets_.insert(targets_.end(), entries.begin(), entries.end());
    }
  };
  receive_from(/*lower=*/true);
  first_packed_ = length(targets_);
  for (const Neighbour& neighbour : neighbours)
    packed_.insert(packed_.end(), neighbour.entries.begin(), neighbour.entries.end());
  std::sort(packed_.begin(), packed_.end());
  packed_.erase(std::unique(packed_.begin(), packed_.end()), packed_.end());
  targets_.insert(targets_.end(), packed_.begin(), packed_.end());
  for (const auto& [rank, entries] : neighbours) {
    sent_.push_back({rank, length(targets_), length(entries)});
    packed_.insert(packed_.end(), entries.begin(), entries.end());
    targets_.insert(targets_.end(), entries.size(), -1);
  }
  receive_from(/*lower=*/false);

  packed_on_device_ = {"HaloSum::packed", packed_};
  const CompressedRows sums = sums_of_places(targets_);
  const std::string label = "HaloSum";
  on_device_ = {{Array<float>(label, targets_.size()), {label, sums, 1}},
                {Array<double>(label, targets_.size()), {label, sums, 1}}};
}

template <class T>
void HaloSum::apply(Span<T> values, const Meanwhile& meanwhile) const {
  if (packed_.empty()) return meanwhile ? meanwhile() : void();
  const auto& [buffer, sums] = std::get<OnDevice<T>>(on_device_);
  gather_nodes<T>(1, packed_on_device_, values, buffer.part(first_packed_, length(packed_)));
  ranks_.exchange<T>(buffer, sent_, received_, meanwhile);
  sums.apply(buffer, values);
}
template void HaloSum::apply(Span<float>, const Meanwhile&) const;
template void HaloSum::apply(Span<double>, const Meanwhile&) const;

void HaloSum::apply(double* values, int width) const {
  if (packed_.empty()) return;
  std::vector<double> buffer(targets_.size() * width);
  for (long k = 0; k < length(packed_); ++k)
    std::copy_n(values + long{packed_[k]} * width, width, &buffer[(first_packed_ + k) * width]);
  ranks_.exchange(Ranks::messages_on(sent_, buffer.data(), width),
                  Ranks::messages_on(received_, buffer.data(), width));
  for (const long entry : packed_) std::fill_n(values + entry * width, width, 0);
  for (long k = 0; k < length(targets_); ++k) {
    for (long i = 0; i < width && targets_[k] >= 0; ++i)
      values[long{targets_[k]} * width + i] += buffer[k * width + i];
  }
}

}  // namespace thetafsi
