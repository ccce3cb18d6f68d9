#include "kernels/algebra/columns.hpp"

#include "kernels/algebra/inner_products.hpp"
#include "kernels/runtime/annotations.hpp"
#include "kernels/runtime/launch.hpp"

namespace thetafsi {
namespace detail {

/// Columns per launch: their coefficients travel as a kernel argument, and their sums must fit a
/// GPU block's shared memory.
constexpr int columns_per_launch = 32;

#ifndef THETAFSI_GPU
/// One column at a time would leave a CPU waiting for memory at the start of each piece.
constexpr int columns_at_once = 4;
constexpr int prefetch_distance = 256;
#endif

struct ColumnDots {
  using value_type = double[];
  using size_type = int;

  int value_count;
  int rows;
  device::View<const float> columns;
  device::View<const float> w;
  device::View<const float> x;

  KOKKOS_FUNCTION void operator()(int i, value_type sums) const {
    if (i >= rows) return;
    const float weighted = w(i) * x(i);
    for (int j = 0; j < value_count; ++j) sums[j] += weighted * columns(j * rows + i);
  }

#ifndef THETAFSI_GPU
  void sum_piece(int begin, int end, double* sums) const {
    float weighted[device::piece_size];
    for (int i = begin; i < end; ++i) weighted[i - begin] = w(i) * x(i);
    int j = 0;
    for (; j + columns_at_once <= value_count; j += columns_at_once) {
      sum_columns<columns_at_once>(&columns(j * rows + begin), weighted, end - begin, sums + j);
    }
    for (; j < value_count; ++j)
      sum_columns<1>(&columns(j * rows + begin), weighted, end - begin, sums + j);
  }

  template <int Count>
  void sum_columns(const float* first, const float* weighted, int size, double* sums) const {
    constexpr int lanes = 16;
    float lane[Count][lanes] = {};
    int i = 0;
    for (; i + lanes <= size; i += lanes) {
      THETAFSI_UNROLL
      for (int j = 0; j < Count; ++j) {
        const float* column = first + long{j} * rows + i;
        __builtin_prefetch(column + prefetch_distance);
#pragma omp simd
        for (int k = 0; k < lanes; ++k) lane[j][k] += weighted[i + k] * column[k];
      }
    }
    for (int j = 0; j < Count; ++j) {
      float sum = 0;
      for (int k = i; k < size; ++k) sum += weighted[k] * first[long{j} * rows + k];
      for (const float part : lane[j]) sum += part;
      sums[j] = sum;
    }
  }
#endif
};

struct AddColumns {
  int count;
  int rows;
  device::View<const float> columns;
  device::View<float> y;
  float keep;
  float coefficients[columns_per_launch];

  KOKKOS_FUNCTION void operator()(int i) const {
    float sum = keep == 0 ? 0 : keep * y(i);
    for (int j = 0; j < count; ++j) sum += coefficients[j] * columns(j * rows + i);
    y(i) = sum;
  }

#ifndef THETAFSI_GPU
  void add_piece(int piece) const {
    const int begin = piece * device::piece_size;
    const int size = std::min(device::piece_size, rows - begin);
    float sum[device::piece_size];
    for (int i = 0; i < size; ++i) sum[i] = keep == 0 ? 0 : keep * y(begin + i);
    int used[columns_per_launch];
    int used_count = 0;
    for (int j = 0; j < count; ++j) {
      if (coefficients[j] != 0) used[used_count++] = j;
    }
    int k = 0;
    for (; k + columns_at_once <= used_count; k += columns_at_once)
      add_some<columns_at_once>(used + k, begin, size, sum);
    for (; k < used_count; ++k) add_some<1>(used + k, begin, size, sum);
    std::copy_n(sum, size, &y(begin));
  }

  template <int Count>
  void add_some(const int* used, int begin, int size, float* sum) const {
    const float* column[Count];
    float factor[Count];
    for (int j = 0; j < Count; ++j) {
      column[j] = &columns(used[j] * rows + begin);
      factor[j] = coefficients[used[j]];
    }
#pragma omp simd
    for (int i = 0; i < size; ++i) {
      float total = sum[i];
      THETAFSI_UNROLL
      for (int j = 0; j < Count; ++j) total += factor[j] * column[j][i];
      sum[i] = total;
    }
  }
#endif
};

inline void launch(const ColumnDots& kernel, double* products) {
  const char* label = "ThetaFSI::columns::dots";
#ifndef THETAFSI_GPU
  if (device::start().loop == device::Loop::cpu) {
    device::sum_over_pieces(
        label, kernel.rows, kernel.value_count, products,
        [&kernel](int begin, int end, double* sums) { kernel.sum_piece(begin, end, sums); });
    return;
  }
#endif
  // Kokkos enlarges its scratch memory on demand. The widest reduction settles that at once, so
  // that a solve that needs more columns later in the run does not allocate.
  static int settled_rows = 0;
  if (kernel.rows > settled_rows) {
    double unused[columns_per_launch];
    device::reduce_threads_to_array(label, kernel.rows,
                                    ColumnDots{columns_per_launch, 0, {}, {}, {}}, unused);
    settled_rows = kernel.rows;
  }
  device::reduce_threads_to_array(label, kernel.rows, kernel, products);
}

inline void launch(const AddColumns& kernel) {
  const char* label = "ThetaFSI::columns::add";
#ifndef THETAFSI_GPU
  if (device::start().loop == device::Loop::cpu) {
    device::for_each_task(label, (kernel.rows + device::piece_size - 1) / device::piece_size,
                          static_cast<long>(kernel.rows) * (3 + kernel.count) / 4,
                          [&kernel](int piece) { kernel.add_piece(piece); });
    return;
  }
#endif
  device::for_each_thread(label, kernel.rows, kernel);
}

}  // namespace detail

void column_dots(Input<float> columns, Input<float> w, Input<float> x, double* products) {
  const int rows = x.size();
  const int total = columns.size() / rows;
  for (int first = 0; first < total; first += detail::columns_per_launch) {
    const int count = std::min(total - first, int{detail::columns_per_launch});
    detail::launch(detail::ColumnDots{count, rows, device::view(columns.after(first * rows)),
                                      device::view(w), device::view(x)},
                   products + first);
  }
}

void add_columns(Input<float> columns, const double* coefficients, double keep, Span<float> y) {
  const int rows = y.size();
  const int total = columns.size() / rows;
  for (int first = 0; first == 0 || first < total; first += detail::columns_per_launch) {
    const int count = std::min(total - first, int{detail::columns_per_launch});
    detail::AddColumns kernel{count,
                              rows,
                              device::view(columns.after(first * rows)),
                              device::view(y),
                              static_cast<float>(first == 0 ? keep : 1),
                              {}};
    for (int j = 0; j < count; ++j)
      kernel.coefficients[j] = static_cast<float>(coefficients[first + j]);
    detail::launch(kernel);
  }
}

}  // namespace thetafsi
