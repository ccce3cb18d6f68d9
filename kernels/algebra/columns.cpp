#include "kernels/algebra/columns.hpp"

#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/fused/operations.hpp"

namespace thetafsi {
namespace {

using fused::reads_own;

constexpr const char* dots_label = "ThetaFSI::columns::dots";
constexpr const char* add_label = "ThetaFSI::columns::add";

#ifndef THETAFSI_GPU
/// One column at a time would leave a CPU waiting for memory at the start of each piece.
constexpr int columns_at_once = 4;
constexpr int prefetch_distance = 256;

template <int Count>
void sum_columns(const float* first, long rows, const float* weighted, int size, double* sums) {
  constexpr int lanes = 16;
  float lane[Count][lanes] = {};
  int i = 0;
  for (; i + lanes <= size; i += lanes) {
    THETAFSI_UNROLL
    for (int j = 0; j < Count; ++j) {
      const float* column = first + j * rows + i;
      __builtin_prefetch(column + prefetch_distance);
#pragma omp simd
      for (int k = 0; k < lanes; ++k) lane[j][k] += weighted[i + k] * column[k];
    }
  }
  for (int j = 0; j < Count; ++j) {
    float sum = 0;
    for (int k = i; k < size; ++k) sum += weighted[k] * first[j * rows + k];
    for (const float part : lane[j]) sum += part;
    sums[j] = sum;
  }
}

void sum_piece(const fused::ColumnDots dots, int begin, int end, double* sums) {
  float products[device::piece_size];
  const float* weighted = dots.w.empty() ? &dots.x(begin) : products;
  if (!dots.w.empty()) {
    for (int i = begin; i < end; ++i) products[i - begin] = dots.w(i) * dots.x(i);
  }
  const auto column = [&](long j) { return &dots.columns(j * dots.rows + begin); };
  int j = 0;
  for (; j + columns_at_once <= dots.count; j += columns_at_once)
    sum_columns<columns_at_once>(column(j), dots.rows, weighted, end - begin, sums + j);
  for (; j < dots.count; ++j) sum_columns<1>(column(j), dots.rows, weighted, end - begin, sums + j);
}

template <int Count>
void add_some(const fused::AddColumns& terms, const int* used, int begin, int size, float* sum) {
  const float* column[Count];
  float factor[Count];
  for (int j = 0; j < Count; ++j) {
    column[j] = &terms.columns(long{used[j]} * terms.rows + begin);
    factor[j] = terms.coefficients(used[j]);
  }
#pragma omp simd
  for (int i = 0; i < size; ++i) {
    float total = sum[i];
    THETAFSI_UNROLL
    for (int j = 0; j < Count; ++j) total += factor[j] * column[j][i];
    sum[i] = total;
  }
}

void add_piece(const fused::AddColumns terms, int piece) {
  const int begin = piece * device::piece_size;
  const int size = std::min(device::piece_size, terms.rows - begin);
  float sum[device::piece_size];
  for (int i = 0; i < size; ++i) sum[i] = terms.keep == 0 ? 0 : terms.keep * terms.y(begin + i);
  int used[columns_at_once];
  int count = 0;
  for (int j = 0; j < terms.count; ++j) {
    if (terms.coefficients(j) != 0) used[count++] = j;
    if (count < columns_at_once) continue;
    add_some<columns_at_once>(terms, used, begin, size, sum);
    count = 0;
  }
  if (count > 0) {
    const auto add_rest = count == 1 ? add_some<1> : (count == 2 ? add_some<2> : add_some<3>);
    add_rest(terms, used, begin, size, sum);
  }
  std::copy_n(sum, size, &terms.y(begin));
}
#endif

/// In entries of a vector update, for each row.
int cost_of(int columns) {
  return (3 + columns) / 4;
}

}  // namespace

void column_dots(Input<float> columns, Input<float> w, Input<float> x, Span<double> products) {
  const int rows = x.size();
  const int total = products.size();
  assert(columns.count() == long{rows} * total);
  if (rows == 0) return fill(products, 0);
#ifndef THETAFSI_GPU
  if (fused::is_cpu_loop()) {
    const fused::ColumnDots dots{total, rows, columns, w, x, {}};
    device::sum_over_pieces(
        dots_label, rows, total, products.data(),
        [&dots](int begin, int end, double* sums) { sum_piece(dots, begin, end, sums); });
    return;
  }
#endif
  constexpr int most = fused::Scratch::accumulator_count / 4;
  for (int first = 0; first < total; first += most) {
    const int count = std::min(total - first, most);
    const Input<float> some = columns.part(long{first} * rows, long{count} * rows);
    const Span<double> sums = fused::scratch().take_accumulators(count);
    fused::enqueue(dots_label, fused::ColumnDots{count, rows, some, w, x, sums},
                   {rows, cost_of(count)},
                   {reads_own(some, rows), reads_own(w), reads_own(x), fused::writes_any(sums)});
    fused::collect(sums, products.part(first, count));
  }
}

void add_columns(Input<float> columns, Input<float> coefficients, double keep, Span<float> y) {
  const int rows = y.size();
  if (rows == 0) return;
  const auto count = static_cast<int>(columns.count() / rows);
  const fused::AddColumns terms{count, rows, float(keep), columns, coefficients, y};
#ifndef THETAFSI_GPU
  if (fused::is_cpu_loop()) {
    device::for_each_task(add_label, (rows + device::piece_size - 1) / device::piece_size,
                          long{rows} * (3 + count) / 4,
                          [&terms](int piece) { add_piece(terms, piece); });
    return;
  }
#endif
  fused::enqueue(add_label, terms, {rows, std::max(cost_of(count), 1)},
                 {reads_own(columns, rows), fused::reads_any(coefficients), fused::writes_own(y)});
}

}  // namespace thetafsi
