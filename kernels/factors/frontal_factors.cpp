#include "kernels/factors/frontal_factors.hpp"

#include "kernels/algebra/incidence.hpp"
#include "kernels/factors/rounded_tiles.hpp"

namespace thetafsi {
namespace {

constexpr int tile_size = FrontalFactors::tile * FrontalFactors::tile;

}  // namespace

long FrontalFactors::bytes_of(const Front& front, FactorPrecision precision) {
  const long entry = precision == FactorPrecision::single ? sizeof(float) : sizeof(std::int16_t);
  return RoundedTiles::count_of(front) * (tile_size * entry + long{sizeof(float)});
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
    const Shape shape{static_cast<int>(tiles), length(of_row),
                      front.is_open ? 0 : tiles_for(front.size()), length(of_column),
                      tiles_for(length(front.own))};
    shapes_.push_back(shape);
    of_row.insert(of_row.end(), shape.rows, shape);
    of_column.insert(of_column.end(), shape.columns, shape);
    tiles += RoundedTiles::count_of(front);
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
  for (int k = 0; k < length(fronts) && !fronts[k].is_open; ++k) {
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
  if (!fronts.empty() && fronts.back().is_open)
    open_values_ = work_.part(rows + tile * shapes_.back().first_column, length(fronts.back().own));
}

void FrontalFactors::set(int index, const RoundedTiles& tiles, long first, long count) const {
  const long start = shapes_[index].first_tile;
  const Span<float> scales = tile_scales_.part(start, count);
  if (single_entries_.empty()) {
    tiles.upload(first, short_entries_.after(start * tile_size).data(), scales);
  } else {
    tiles.upload(first, single_entries_.after(start * tile_size).data(), scales);
  }
}

}  // namespace thetafsi
