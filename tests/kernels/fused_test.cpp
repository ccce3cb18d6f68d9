// Operations that share a launch must give what they would one after the other.

#include <gtest/gtest.h>
#include <sys/mman.h>

#include <cmath>
#include <map>
#include <numeric>
#include <random>

#include "kernels/algebra/columns.hpp"
#include "kernels/algebra/component_matrix.hpp"
#include "kernels/algebra/inner_products.hpp"
#include "kernels/algebra/nodal.hpp"
#include "kernels/algebra/node_matrix.hpp"
#include "kernels/algebra/small_problems.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/runtime/device.hpp"
#include "support/table.hpp"

namespace thetafsi::test {
namespace {

TEST(VectorQueue, DependenceFollowsFromTheSharesOfBlocks) {
  using fused::Dependence;
  const Array<float> memory("memory", 1000);
  const Span<float> x = memory.first(300);
  const auto after_writing_x = [&](const fused::Access& second) {
    EXPECT_EQ(dependence(fused::writes_own(x), second), dependence(second, fused::writes_own(x)));
    return dependence(fused::writes_own(x), second);
  };
  EXPECT_EQ(dependence(fused::reads_any(x), fused::reads_own(x)), Dependence::none);
  EXPECT_EQ(after_writing_x(fused::writes_any(memory.after(300))), Dependence::none);
  EXPECT_EQ(after_writing_x(fused::reads_own(x)), Dependence::within_blocks);
  EXPECT_EQ(after_writing_x(fused::reads_own(memory)), Dependence::within_blocks);
  EXPECT_EQ(after_writing_x(fused::reads_own(memory.first(900), 300)), Dependence::within_blocks);
  EXPECT_EQ(after_writing_x(fused::reads_any(x)), Dependence::across_blocks);
  EXPECT_EQ(after_writing_x(fused::reads_own(memory.after(299))), Dependence::across_blocks);
  EXPECT_EQ(after_writing_x(fused::reads_own(memory.first(900), 100)), Dependence::across_blocks);
}

/// Random operations on overlapping parts of one array, on the device and by plain loops.
class Mirror {
 public:
  Mirror(int nodes, unsigned seed)
      : size_(dim * nodes),
        random_(seed),
        host_(random_values(vectors * size_, seed)),
        device_("device", host_),
        norm_("norm") {
    for (int row = 0; row < nodes; ++row) {
      std::map<int, double> entries;
      for (int k = 0; k < (seed % 2 == 0 ? 3 : 20); ++k)
        entries[pick(nodes)] = 0.1 * std::sin(k + row);
      rows_.append(entries);
      if (pick(7) == 0) listed_.push_back(row);
      listed_rows_.append(!listed_.empty() && listed_.back() == row ? entries
                                                                    : decltype(entries)());
    }
    matrix_ = {"matrix", rows_};
    listed_matrix_ = {"listed_matrix", listed_rows_, dim};
    nodes_ = {"nodes", listed_};
    ones_ = {"ones", std::vector<float>(size_, 1)};
  }

  void step() {
    const int x = size_ * pick(vectors);
    const int y = (x + size_ * (1 + pick(vectors - 1))) % (vectors * size_);
    switch (pick(7)) {
      case 0:
        return combine_parts(x, y, size_);
      case 1:
        return combine_parts(x + pick(size_ / 2), y + pick(size_ / 2), size_ / 2);
      case 2:
        matrix_.apply(part(x), part(y), 1, part(y));
        return add_product(rows_, x, y);
      case 3:
        listed_matrix_.add(1, part(x), part(y));
        return add_product(listed_rows_, x, y);
      case 4:
        return gather(x, y);
      case 5:
        return normalize(x, y);
      default:
        found_.push_back(dot(part(x), part(y)) / size_);
        expected_.push_back(product(x, y) / size_);
    }
  }

  void expect_agreement() const {
    for (int k = 0; k < length(found_); ++k)
      EXPECT_NEAR(found_[k], expected_[k], 1e-4 * (1 + std::abs(expected_[k])));
    const std::vector<float> found = download(device_);
    EXPECT_LT(difference(host_, {found.begin(), found.end()}), 1e-4);
  }

 private:
  static constexpr int dim = 3;
  static constexpr int vectors = 4;

  int pick(int count) { return static_cast<int>(random_() % count); }
  [[nodiscard]] Span<float> part(int first) const { return device_.part(first, size_); }

  [[nodiscard]] double product(int x, int y) const {
    return std::inner_product(&host_[x], &host_[x] + size_, &host_[y], 0.0);
  }

  void combine_parts(int x, int y, int count) {
    combine(0.6, device_.part(x, count), -0.8, device_.part(y, count), device_.part(y, count));
    for (int i = 0; i < count; ++i) host_[y + i] = 0.6 * host_[x + i] - 0.8 * host_[y + i];
  }

  void add_product(const CompressedRows& rows, int x, int y) {
    for (int i = 0; i < size_; ++i) {
      for (int k = rows.starts[i / dim]; k < rows.starts[i / dim + 1]; ++k)
        host_[y + i] += rows.values[k] * host_[x + dim * rows.indices[k] + i % dim];
    }
  }

  void gather(int x, int y) {
    gather_nodes(dim, nodes_, part(x), part(y).first(dim * length(listed_)));
    for (int i = 0; i < dim * length(listed_); ++i)
      host_[y + i] = host_[x + dim * listed_[i / dim] + i % dim];
  }

  /// By a factor that the host never sees.
  void normalize(int x, int y) {
    norm(ones_, part(x), norm_.numbers());
    scale(Factor(std::sqrt(size_), norm_.inverse().stored), part(x), part(y));
    const double factor = std::sqrt(size_ / product(x, x));
    for (int i = 0; i < size_; ++i) host_[y + i] = factor * host_[x + i];
  }

  int size_;
  std::minstd_rand random_;
  std::vector<double> host_;
  Array<float> device_;
  StoredNorm norm_;
  std::vector<int> listed_;
  CompressedRows rows_;
  CompressedRows listed_rows_;
  ComponentMatrix matrix_;
  NodeMatrix<float> listed_matrix_;
  Array<int> nodes_;
  Array<float> ones_;
  std::vector<Deferred> found_;
  std::vector<double> expected_;
};

// The sizes are those of one block, of tails, of many blocks, and of two sizes of share.
TEST(VectorQueue, RandomOperationsAgreeWithPlainLoops) {
  for (const int nodes : {20, 700, 5000, 17'000}) {
    for (unsigned seed = 1; seed <= 4; ++seed) {
      Mirror mirror(nodes, seed);
      for (int k = 0; k < 80; ++k) mirror.step();
      mirror.expect_agreement();
    }
  }
}

TEST(VectorQueue, AnyNumberOfResultsMayBeAwaited) {
  const Array<double> x("x", 500);
  std::vector<Deferred> totals;
  for (int k = 0; k < 3000; ++k) {
    fill(x, k);
    totals.push_back(2 * total(x) - 1);
  }
  for (int k = length(totals) - 1; k >= 0; --k) ASSERT_EQ(double(totals[k]), 1000.0 * k - 1);
}

TEST(VectorQueue, AnArrayMayEndBeforeItsOperationRuns) {
  const Array<double> y("y", 100'000);
  copy(Array<double>("gone", std::vector<double>(100'000, 1)), y);
  const Array<double> in_its_place("in_its_place", 100'000);
  EXPECT_EQ(double(total(y)), 100'000);
}

TEST(VectorQueue, LongRowsAgreeWithPlainLoops) {
  constexpr int size = 5000;
  const std::vector<double> x = random_values(size, 1);
  CompressedRows rows;
  rows.columns = size;
  std::vector<double> expected;
  for (int row = 0; row < 3; ++row) {
    std::map<int, double> entries;
    double sum = 0;
    for (int k = row; k < size; k += row + 1) sum += (entries[k] = std::cos(k)) * x[k];
    rows.append(entries);
    expected.push_back(sum);
  }
  const Array<double> y("y", 3);
  SparseMatrix<double>("rows", rows).apply(Array<double>("x", x), y);
  EXPECT_LT(difference(expected, download(y)), 1e-13);
}

// Pages that are only read stay the system's one page of zeros, so this takes little memory.
TEST(LongColumns, MayHoldMoreEntriesThanAnIntCounts) {
  if (const std::string& backend = device::start().backend; backend == "cuda" || backend == "hip")
    GTEST_SKIP() << "it maps host memory";
  constexpr int rows = 1 << 21;
  constexpr long count = 1025;
  constexpr long bytes = sizeof(float) * rows * count;
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  ASSERT_NE(memory, MAP_FAILED);
  madvise(memory, bytes, MADV_HUGEPAGE);
  const Span<float> columns(static_cast<float*>(memory), rows * count);
  fill(columns.after(rows * (count - 1)), 2);
  const Array<float> y("y", rows);
  add_columns(columns, Array<float>("ones", std::vector<float>(count, 1)), 0, y);
  const Array<double> products("products", count);
  column_dots(columns, {}, y, products);
  EXPECT_EQ(download(products).back(), 4.0 * rows);
  munmap(memory, bytes);
}

}  // namespace
}  // namespace thetafsi::test
