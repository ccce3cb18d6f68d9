#include "kernels/triangular_factors.hpp"

#include <stdexcept>

#include "kernels/launch.hpp"
#ifndef THETAFSI_GPU
#include "kernels/pack.hpp"
#endif

namespace thetafsi {
namespace {

constexpr int widest_panel = 6;
constexpr int lanes = 4;

using Panel = TriangularFactors::Panel;

/// Whether column j + 1 has exactly the rows that column j has below its diagonal.
bool continues(const CompressedRows& columns, int j) {
  const auto rows = [&columns](int k) { return columns.indices.begin() + columns.starts[k]; };
  return j + 2 < length(columns.starts) &&
         std::equal(rows(j) + 1, rows(j + 1), rows(j + 1), rows(j + 2));
}

#ifndef THETAFSI_GPU
using Pack = simd::Pack<double>;

template <int Width>
void eliminate(const Panel& panel, const int* rows, const double* values, double* x) {
  double own[Width];
  for (int j = 0; j < Width; ++j) {
    own[j] = x[panel.first_column + j];
    for (int k = 0; k < j; ++k) own[j] -= values[k * Width + j] * own[k];
    x[panel.first_column + j] = own[j];
  }
  values += Width * Width;
  for (int i = 0; i < panel.height; i += lanes) {
    Pack sum{};
    for (int j = 0; j < Width; ++j) sum += own[j] * simd::load<Pack>(values + j * panel.height + i);
    for (int k = 0; k < lanes; ++k) x[rows[i + k]] -= sum[k];
  }
}

template <int Width>
void substitute(const Panel& panel, const int* rows, const double* values, double* x) {
  const double* below = values + Width * Width;
  Pack sums[Width] = {};
  for (int i = 0; i < panel.height; i += lanes) {
    const Pack known{x[rows[i]], x[rows[i + 1]], x[rows[i + 2]], x[rows[i + 3]]};
    for (int j = 0; j < Width; ++j)
      sums[j] += known * simd::load<Pack>(below + j * panel.height + i);
  }
  double* own = x + panel.first_column;
  for (int j = Width - 1; j >= 0; --j) {
    double value = own[j] - ((sums[j][0] + sums[j][2]) + (sums[j][1] + sums[j][3]));
    for (int k = Width - 1; k > j; --k) value -= values[j * Width + k] * own[k];
    own[j] = value;
  }
}

template <bool Forward, int Width = 1>
void sweep_panel(const Panel& panel, const int* rows, const double* values, double* x) {
  if (panel.width == Width) {
    (Forward ? eliminate<Width> : substitute<Width>)(panel, rows + panel.first_row,
                                                     values + panel.first_value, x);
  } else if constexpr (Width < widest_panel) {
    sweep_panel<Forward, Width + 1>(panel, rows, values, x);
  }
}
#endif

}  // namespace

TriangularFactors::TriangularFactors(const std::vector<int>& order, const CompressedRows& columns)
    : order_("TriangularFactors::order", order),
      work_("TriangularFactors::work", order.size() + 1) {
  const int size = length(order);
  std::vector<Panel> panels;
  std::vector<int> rows;
  std::vector<double> values;
  std::vector<double> inverse_pivots;
  for (int first = 0, width = 1; first < size; first += width) {
    for (width = 1; width < widest_panel && continues(columns, first + width - 1);) ++width;
    const int below = columns.starts[first + 1] - columns.starts[first] - width;
    const Panel panel{first, width, length(rows), (below + lanes - 1) / lanes * lanes,
                      length(values)};
    std::copy_n(columns.indices.begin() + columns.starts[first] + width, below,
                std::back_inserter(rows));
    rows.resize(panel.first_row + panel.height, size);
    values.resize(panel.first_value + width * (width + panel.height));
    double* triangle = &values[panel.first_value];
    for (int j = 0; j < width; ++j) {
      const double* column = &columns.values[columns.starts[first + j]];
      inverse_pivots.push_back(1 / column[0]);
      std::copy_n(column, width - j, triangle + j * width + j);
      std::copy_n(column + width - j, below, triangle + width * width + j * panel.height);
    }
    panels.push_back(panel);
  }
  panels_ = {"TriangularFactors::panels", panels};
  rows_ = {"TriangularFactors::rows", rows};
  values_ = {"TriangularFactors::values", values};
  inverse_pivots_ = {"TriangularFactors::inverse_pivots", inverse_pivots};
}

void TriangularFactors::operator()([[maybe_unused]] Input<float> b,
                                   [[maybe_unused]] Span<float> x) const {
#ifdef THETAFSI_GPU
  throw std::logic_error("a GPU build does not factorise");
#else
  device::for_each_task("ThetaFSI::TriangularFactors::solve", 1, 0, [&](int) {
    const int* order = order_.data();
    double* work = work_.data();
    for (int k = 0; k < b.size(); ++k) work[k] = b.data()[order[k]];
    work[b.size()] = 0;
    for (int k = 0; k < panels_.size(); ++k) {
      sweep_panel<true>(panels_.data()[k], rows_.data(), values_.data(), work);
    }
    for (int k = 0; k < b.size(); ++k) work[k] *= inverse_pivots_.data()[k];
    for (int k = panels_.size() - 1; k >= 0; --k) {
      sweep_panel<false>(panels_.data()[k], rows_.data(), values_.data(), work);
    }
    for (int k = 0; k < b.size(); ++k) x.data()[order[k]] = static_cast<float>(work[k]);
  });
#endif
}

}  // namespace thetafsi
