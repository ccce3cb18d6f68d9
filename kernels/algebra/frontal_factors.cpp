#include "kernels/algebra/frontal_factors.hpp"

#include <cmath>
#include <limits>

#include "kernels/algebra/incidence.hpp"
#include "kernels/algebra/tile_products.hpp"

namespace thetafsi {
namespace {

constexpr int tile_size = FrontalFactors::tile * FrontalFactors::tile;

int tiles_for(int count) {
  return (count + FrontalFactors::tile - 1) / FrontalFactors::tile;
}

long tile_count(const Front& front) {
  const long columns = tiles_for(length(front.own));
  return columns * tiles_for(front.size()) - columns * (columns - 1) / 2;
}

}  // namespace

long FrontalFactors::bytes_of(const Front& front, FactorPrecision precision) {
  const long entry = precision == FactorPrecision::single ? sizeof(float) : sizeof(std::int16_t);
  return tile_count(front) * (tile_size * entry + long{sizeof(float)});
}

FrontalFactors::FrontalFactors(const std::vector<Front>& fronts, const std::vector<double>& scales,
                               int positives, FactorPrecision precision) {
  std::vector<Shape> of_row;
  std::vector<Shape> of_column;
  std::vector<int> unknowns;
  std::vector<int> column_of(scales.size());
  long tiles = 0;
  const auto start_level = [&] {
    level_rows_.push_back(length(of_row));
    level_columns_.push_back(length(of_column));
    level_tiles_.push_back(tiles);
  };
  for (const Front& front : fronts) {
    while (length(level_rows_) <= front.level) start_level();
    const Shape shape{static_cast<int>(tiles), length(of_row), tiles_for(front.size()),
                      length(of_column), tiles_for(length(front.own))};
    shapes_.push_back(shape);
    of_row.insert(of_row.end(), shape.rows, shape);
    of_column.insert(of_column.end(), shape.columns, shape);
    tiles += tile_count(front);
    for (const int unknown : front.own) {
      column_of[unknown] = length(unknowns);
      unknowns.push_back(unknown);
    }
    unknowns.resize(tile * of_column.size(), -1);
  }
  start_level();

  const int rows = tile * length(of_row);
  std::vector<int> sources(rows);
  std::iota(sources.begin(), sources.end(), 0);
  // Rows that are not of a border go to a column beyond the last.
  std::vector<int> column_of_row(rows, length(unknowns));
  std::vector<float> signs(rows, 1);
  for (int k = 0; k < length(fronts); ++k) {
    int row = tile * shapes_[k].first_row;
    for (const int unknown : fronts[k].own) signs[row++] = unknown < positives ? 1 : -1;
    for (const int unknown : fronts[k].border) {
      column_of_row[row] = column_of[unknown];
      sources[row++] = rows + column_of[unknown];
    }
  }
  const Incidence shares = invert(column_of_row, length(unknowns) + 1);
  std::vector<float> column_scales(unknowns.size());
  for (int k = 0; k < length(scales); ++k) column_scales[column_of[k]] = float(scales[k]);

  shape_of_row_ = {"FrontalFactors::shape_of_row", of_row};
  shape_of_column_ = {"FrontalFactors::shape_of_column", of_column};
  if (precision == FactorPrecision::single) {
    single_entries_ = Array<float>("FrontalFactors::entries", tiles * tile_size);
  } else {
    short_entries_ = Array<std::int16_t>("FrontalFactors::entries", tiles * tile_size);
  }
  tile_scales_ = Array<float>("FrontalFactors::tile_scales", tiles);
  unknowns_ = {"FrontalFactors::unknowns", unknowns};
  scales_ = {"FrontalFactors::scales", column_scales};
  share_starts_ = {"FrontalFactors::share_starts", shares.starts};
  shares_ = {"FrontalFactors::shares", shares.places};
  signs_ = {"FrontalFactors::signs", signs};
  work_ = Array<float>("FrontalFactors::work", rows + unknowns.size());
  sources_ = {"FrontalFactors::sources", sources};
}

template <class Entry>
void FrontalFactors::set_tiles(int index, const Front& front, const double* entries,
                               Span<Entry> tiles) const {
  const Shape& shape = shapes_[index];
  std::vector<Entry> rounded;
  std::vector<float> scales;
  rounded.reserve(tile_count(front) * tile_size);
  for (int column = 0; column < shape.columns; ++column) {
    for (int row = column; row < shape.rows; ++row) {
      double values[tile_size] = {};
      double largest = std::numeric_limits<float>::min();
      for (int j = 0; j < std::min(tile, length(front.own) - tile * column); ++j) {
        const double* from = entries + long{tile * column + j} * front.size() + long{tile} * row;
        for (int i = 0; i < std::min(tile, front.size() - tile * row); ++i) {
          values[tile * i + j] = from[i];
          largest = std::max(largest, std::abs(from[i]));
        }
      }
      const double gain = std::numeric_limits<std::int16_t>::max() / largest;
      // The diagonal is of size 1. Far smaller scales would make subnormal numbers, which are slow.
      scales.push_back(largest < 1e-10 ? 0 : float(1 / gain));
      for (const double value : values) {
        const double scaled = std::abs(value) < 1e-12 * largest ? 0 : gain * value;
        rounded.push_back(
            static_cast<Entry>(std::is_integral_v<Entry> ? std::rint(scaled) : scaled));
      }
    }
  }
  upload(rounded, tiles.part(shape.first_tile * tile_size, length(rounded)));
  upload(scales, tile_scales_.part(shape.first_tile, length(scales)));
}

void FrontalFactors::set(int index, const Front& front, const double* entries) const {
  if (single_entries_.empty()) {
    set_tiles<std::int16_t>(index, front, entries, short_entries_);
  } else {
    set_tiles<float>(index, front, entries, single_entries_);
  }
}

namespace detail {

struct GatherShares {
  device::View<const float> b;
  device::View<const int> unknowns;
  device::View<const float> scales;
  device::View<const int> starts;
  device::View<const int> shares;
  device::View<float> work;
  int rows;
  int first;

  KOKKOS_FUNCTION void operator()(int task) const {
    const int column = first + task;
    float sum = unknowns(column) < 0 ? 0 : scales(column) * b(unknowns(column));
    for (int k = starts(column); k < starts(column + 1); ++k) sum += work(shares(k));
    work(rows + column) = sum;
  }
};

}  // namespace detail

void FrontalFactors::gather(int level, Input<float> b) const {
  using device::view;
  const int first = tile * level_columns_[level];
  device::for_each(
      "ThetaFSI::FrontalFactors::gather", tile * level_columns_[level + 1] - first,
      detail::GatherShares{view(b), view(unknowns_), view(scales_), view(share_starts_),
                           view(shares_), view(work_), sources_.size(), first},
      8);
}

template <class Entry>
void FrontalFactors::solve(Span<Entry> entries, Input<float> b, Span<float> x) const {
  using device::view;
  const detail::Tiles<Entry> tiles{view(entries), view(tile_scales_), view(work_), sources_.size()};
  const auto entries_in = [this](int level) {
    return tile_size * (level_tiles_[level + 1] - level_tiles_[level]);
  };
  const int levels = length(level_rows_) - 1;
  for (int level = 0; level < levels; ++level) {
    gather(level, b);
    detail::for_each_tile("ThetaFSI::FrontalFactors::up", level_rows_[level],
                          level_rows_[level + 1], entries_in(level),
                          detail::RowProduct<Entry>{tiles, view(shape_of_row_), view(signs_)});
  }
  for (int level = levels - 1; level >= 0; --level) {
    detail::for_each_tile(
        "ThetaFSI::FrontalFactors::down", level_columns_[level], level_columns_[level + 1],
        entries_in(level),
        detail::ColumnProduct<Entry>{tiles, view(shape_of_column_), view(sources_), view(unknowns_),
                                     view(scales_), view(x)});
  }
}

void FrontalFactors::operator()(Input<float> b, Span<float> x) const {
  if (single_entries_.empty()) {
    solve<std::int16_t>(short_entries_, b, x);
  } else {
    solve<float>(single_entries_, b, x);
  }
}

}  // namespace thetafsi
