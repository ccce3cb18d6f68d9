#include "linalg/renewed_factors.hpp"

#include <algorithm>

namespace thetafsi {
namespace {

/// About what a renewal costs, in iterations.
constexpr double renewal_cost = 45;

std::vector<int> colour_columns(const CompressedRows& pattern) {
  std::vector<int> colours(pattern.columns, -1);
  std::vector<int> barred_for;
  for (int column = 0; column < pattern.columns; ++column) {
    for (int k = pattern.starts[column]; k < pattern.starts[column + 1]; ++k) {
      const int row = pattern.indices[k];
      for (int j = pattern.starts[row]; j < pattern.starts[row + 1]; ++j) {
        if (const int colour = colours[pattern.indices[j]]; colour >= 0)
          barred_for[colour] = column;
      }
    }
    int& colour = colours[column];
    for (colour = 0; colour < length(barred_for) && barred_for[colour] == column;) ++colour;
    if (colour == length(barred_for)) barred_for.push_back(-1);
  }
  return colours;
}

}  // namespace

RenewedFactors::RenewedFactors(const HostMatrix& pattern, Inverter invert, const Ranks& ranks)
    : matrix_(rows_of(pattern)),
      invert_(std::move(invert)),
      is_split_(ranks.are_several()),
      colours_(colour_columns(matrix_)),
      probe_("RenewedFactors::probe", colours_.size()),
      response_("RenewedFactors::response", colours_.size()) {}

void RenewedFactors::read_entries(const LinearMap& product) {
  if (colours_.empty()) return;
  std::vector<std::vector<float>> responses(1 +
                                            *std::max_element(colours_.begin(), colours_.end()));
  std::vector<float> probe(colours_.size());
  for (int colour = 0; colour < length(responses); ++colour) {
    for (int k = 0; k < length(probe); ++k) probe[k] = colours_[k] == colour ? 1 : 0;
    upload(probe, probe_);
    product(probe_, response_);
    responses[colour] = download(response_);
  }
  for (int row = 0; row < length(probe); ++row) {
    for (int k = matrix_.starts[row]; k < matrix_.starts[row + 1]; ++k) {
      matrix_.values[k] = responses[colours_[matrix_.indices[k]]][row];
    }
  }
}

// A much shorter step follows a solve that failed, whose factors may be of a wild iterate.
void RenewedFactors::follow(const LinearMap& product, double delta) {
  if (!inverse_ || wasted_ >= renewal_cost || delta < delta_ / 3) {
    read_entries(product);
    inverse_ = nullptr;
    inverse_ = invert_(to_host_matrix(matrix_), delta);
    delta_ = delta;
    wasted_ = 0;
  }
  --wasted_;
}

void RenewedFactors::solve(Input<float> b, Span<float> x) {
  ++wasted_;
  inverse_(b, x);
}

void RenewedFactors::serialize(Archive& archive, const std::string& name) {
  // Shares would not fit another number of ranks. The next solve renews the factors instead.
  bool is_made = inverse_ != nullptr && !is_split_;
  archive.numbers(name, is_made, delta_, wasted_);
  if (!is_made || is_split_) return;
  std::vector<float> values(matrix_.values.begin(), matrix_.values.end());
  archive.serialize(name + ".entries", values);
  archive.require(delta_ > 0 && values.size() == matrix_.values.size(), name);
  if (!archive.is_reading()) return;
  std::copy(values.begin(), values.end(), matrix_.values.begin());
  inverse_ = invert_(to_host_matrix(matrix_), delta_);
}

}  // namespace thetafsi
