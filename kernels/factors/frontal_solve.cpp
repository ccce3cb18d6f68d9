// The solve with FrontalFactors.

#include "kernels/factors/frontal_factors.hpp"
#include "kernels/fused/operations.hpp"
#ifndef THETAFSI_GPU
#include "kernels/factors/tile_products.hpp"
#endif

namespace thetafsi {
namespace {

/// So many entries of a factor are about as many bytes as an entry of a vector update.
constexpr int entries_per_update = 6;

/// For the rows or columns of tiles from `begin` to `end`, which hold so many entries. The product
/// has `items_per_tile` items for each.
template <class Product>
void run_level(const char* label, const Product& product, int begin, int end, long entries,
               int items_per_tile, const fused::Footprint& footprint) {
#ifndef THETAFSI_GPU
  if (fused::is_cpu_loop()) return detail::for_each_tile(label, begin, end, entries, product);
#endif
  const int count = items_per_tile * (end - begin);
  const auto cost = static_cast<int>(1 + entries / entries_per_update / std::max(count, 1));
  fused::enqueue(label, product, {count, cost, FrontalFactors::tile / items_per_tile}, footprint);
}

}  // namespace

template <class Entry>
void FrontalFactors::ascend_with(Span<Entry> entries, Input<float> b) const {
  using fused::writes_any;
  const fused::Tiles<Entry> tiles{entries, tile_scales_, work_, sources_.size()};
  const int levels = length(level_rows_) - 1;
  for (int level = 0; level < levels; ++level) {
    const int first = tile * level_columns_[level];
    fused::run("ThetaFSI::FrontalFactors::gather",
               fused::GatherShares{tiles.rows, first, b, unknowns_, scales_, share_starts_, shares_,
                                   work_},
               {tile * level_columns_[level + 1] - first, fused::is_cpu_loop() ? 8 : 3},
               {fused::reads_any(b), writes_any(work_)});
    const long tile_rows = level_rows_[level + 1] - level_rows_[level];
    if (tile_rows == 0) continue;
    const bool has_short_rows = entries_in(level) < tile_rows * tile * tile * device::lanes_per_row;
    run_level("ThetaFSI::FrontalFactors::up",
              fused::FrontRows<Entry>{tiles, tile * level_rows_[level], has_short_rows,
                                      shape_of_row_, signs_},
              level_rows_[level], level_rows_[level + 1], entries_in(level), tile,
              {writes_any(work_)});
  }
}

template <class Entry>
void FrontalFactors::descend_with(Span<Entry> entries, Span<float> x) const {
  using fused::writes_any;
  const fused::Tiles<Entry> tiles{entries, tile_scales_, work_, sources_.size()};
  for (int level = length(level_rows_) - (open_values_.empty() ? 2 : 3); level >= 0; --level) {
    run_level("ThetaFSI::FrontalFactors::down",
              fused::FrontColumns<Entry>{tiles, level_columns_[level], shape_of_column_, sources_,
                                         unknowns_, scales_, x},
              level_columns_[level], level_columns_[level + 1], entries_in(level), 1,
              {writes_any(work_), writes_any(x)});
  }
}

void FrontalFactors::ascend(Input<float> b) const {
  if (single_entries_.empty()) {
    ascend_with<std::int16_t>(short_entries_, b);
  } else {
    ascend_with<float>(single_entries_, b);
  }
}

void FrontalFactors::descend(Span<float> x) const {
  if (single_entries_.empty()) {
    descend_with<std::int16_t>(short_entries_, x);
  } else {
    descend_with<float>(single_entries_, x);
  }
}

}  // namespace thetafsi
