#include "kernels/fused/footprint.hpp"

#include <functional>

namespace thetafsi::fused {

Dependence dependence(const Access& first, const Access& second) {
  if (!(first.writes || second.writes) || first.bytes == 0 || second.bytes == 0)
    return Dependence::none;
  const bool is_first_outer = first.begin == second.begin
                                  ? first.bytes >= second.bytes
                                  : std::less<>()(first.begin, second.begin);
  const Access& outer = is_first_outer ? first : second;
  const Access& inner = is_first_outer ? second : first;
  if (!std::less<>()(inner.begin, outer.begin + outer.bytes)) return Dependence::none;

  if (outer.column_bytes == 0 || inner.column_bytes == 0 || outer.entry_bytes != inner.entry_bytes)
    return Dependence::across_blocks;
  const bool starts_a_column = (inner.begin - outer.begin) % outer.column_bytes == 0;
  const bool keeps_step = inner.column_bytes == outer.column_bytes ||
                          (inner.bytes == inner.column_bytes && inner.bytes <= outer.column_bytes);
  return starts_a_column && keeps_step ? Dependence::within_blocks : Dependence::across_blocks;
}

}  // namespace thetafsi::fused
