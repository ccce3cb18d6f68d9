#include "post/probe_reader.hpp"

namespace thetafsi {

ProbeReader::ProbeReader(const Functionals& functionals)
    : order_(functionals.order), values_("ProbeReader::values", order_.size()) {
  for (const CompressedRows& rows : functionals.rows) matrices_.emplace_back("ProbeReader", rows);
}

std::vector<double> ProbeReader::read(const Fluid& fluid, const Solid& solid) const {
  const std::array<Input<double>, Functionals::field_count> fields{
      fluid.velocity(), fluid.pressure(), solid.velocity(), solid.displacement()};
  std::array<int, Functionals::field_count> next{};
  for (int field = 0, offset = 0; field < Functionals::field_count; ++field) {
    next[field] = offset;
    matrices_[field].apply(fields[field], values_.part(offset, matrices_[field].rows()));
    offset += matrices_[field].rows();
  }
  const std::vector<double> by_field = download(values_);
  std::vector<double> values;
  values.reserve(order_.size());
  for (const Functionals::Field field : order_) values.push_back(by_field[next[field]++]);
  return values;
}

}  // namespace thetafsi
