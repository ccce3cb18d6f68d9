#include "kernels/factors/triangular_factors.hpp"

#include <stdexcept>

#include "kernels/runtime/launch.hpp"
#ifndef THETAFSI_GPU
#include "kernels/runtime/pack.hpp"
#endif

namespace thetafsi {
namespace {

/// Columns with the same rows are eliminated together. So many values still fit the registers.
constexpr int widest_panel = 6;
constexpr int lanes = 4;

using Panel = TriangularFactors::Triangle::Panel;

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
    for (int j = 0; j < Width; ++j)
      sum += own[j] * simd::load<Pack>(values + i * Width + j * lanes);
    for (int k = 0; k < lanes; ++k) x[rows[i + k]] -= sum[k];
  }
}

template <int Width>
void substitute(const Panel& panel, const int* rows, const double* values, double* x) {
  const double* below = values + Width * Width;
  Pack sums[Width] = {};
  for (int i = panel.height - lanes; i >= 0; i -= lanes) {
    const Pack known{x[rows[i]], x[rows[i + 1]], x[rows[i + 2]], x[rows[i + 3]]};
    for (int j = Width - 1; j >= 0; --j)
      sums[j] += known * simd::load<Pack>(below + i * Width + j * lanes);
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

template <bool Forward>
void sweep(const TriangularFactors::Triangle& triangle, double* x) {
  const int count = triangle.panels.size();
  for (int k = 0; k < count; ++k) {
    sweep_panel<Forward>(triangle.panels.data()[Forward ? k : count - 1 - k], triangle.rows.data(),
                         triangle.values.data(), x);
  }
}
#endif

}  // namespace

TriangularFactors::Triangle::Triangle(const std::vector<int>& permutation,
                                      const CompressedRows& columns)
    : order("TriangularFactors::order", permutation) {
  const int size = length(permutation);
  std::vector<Panel> all_panels;
  std::vector<int> all_rows;
  std::vector<double> entries;
  // Each column gains at most this much padding.
  entries.reserve(columns.values.size() + long{size} * (widest_panel + lanes));
  std::vector<double> inverses;
  for (int first = 0, width = 1; first < size; first += width) {
    for (width = 1; width < widest_panel && continues(columns, first + width - 1);) ++width;
    const int below = columns.starts[first + 1] - columns.starts[first] - width;
    const Panel panel{first, width, length(all_rows), (below + lanes - 1) / lanes * lanes,
                      length(entries)};
    std::copy_n(columns.indices.begin() + columns.starts[first] + width, below,
                std::back_inserter(all_rows));
    all_rows.resize(panel.first_row + panel.height, size);
    entries.resize(panel.first_value + width * (width + panel.height));
    double* triangle = &entries[panel.first_value];
    for (int j = 0; j < width; ++j) {
      const double* column = &columns.values[columns.starts[first + j]];
      inverses.push_back(1 / column[0]);
      std::copy_n(column, width - j, triangle + j * width + j);
      for (int i = 0; i < below; ++i) {
        triangle[width * width + (i / lanes * width + j) * lanes + i % lanes] =
            column[width - j + i];
      }
    }
    all_panels.push_back(panel);
  }
  panels = {"TriangularFactors::panels", all_panels};
  rows = {"TriangularFactors::rows", all_rows};
  values = {"TriangularFactors::values", entries};
  inverse_pivots = {"TriangularFactors::inverse_pivots", inverses};
}

TriangularFactors::TriangularFactors(Triangle lower, Triangle upper)
    : lower_(std::move(lower)),
      upper_(std::move(upper)),
      work_("TriangularFactors::work", lower_.order.size() + 1) {}

void TriangularFactors::operator()([[maybe_unused]] Input<float> b,
                                   [[maybe_unused]] Span<float> x) const {
#ifdef THETAFSI_GPU
  throw std::logic_error("a GPU build does not factorise");
#else
  device::for_each_task("ThetaFSI::TriangularFactors::solve", 1, 0, [&](int) {
    double* work = work_.data();
    for (int k = 0; k < b.size(); ++k) work[k] = b.data()[lower_.order.data()[k]];
    work[b.size()] = 0;
    sweep<true>(lower_, work);
    for (int k = 0; k < b.size(); ++k) work[k] *= upper_.inverse_pivots.data()[k];
    sweep<false>(upper_, work);
    for (int k = 0; k < b.size(); ++k)
      x.data()[upper_.order.data()[k]] = static_cast<float>(work[k]);
  });
#endif
}

}  // namespace thetafsi
