#pragma once

// SIMD across cells. A node's values (up to three components and the pressure) lie in a slot of
// four numbers, so that moving between slots and packs is a transposition of whole vectors.

#include <cstdint>
#include <cstring>
#include <utility>
#ifdef __AVX2__
#include <immintrin.h>
#endif

#include "kernels/runtime/annotations.hpp"

namespace thetafsi::simd {

constexpr int slot_size = 4;

template <class Real>
constexpr int lanes = 32 / sizeof(Real);

template <class Real>
struct Types {
  using Pack __attribute__((vector_size(32))) = Real;
  using Half __attribute__((vector_size(16))) = Real;
};

template <class Real>
using Pack = typename Types<Real>::Pack;

template <class Real, int Bytes>
struct OfSize {
  using Type __attribute__((vector_size(Bytes))) = Real;
};

template <class Real, int Bytes>
using Vector = typename OfSize<Real, Bytes>::Type;

template <class Vector, class Real>
THETAFSI_INLINE Vector load(const Real* from) {
  Vector value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <class Vector, class Real>
THETAFSI_INLINE void add_to(Real* to, const Vector& value) {
  const Vector sum = load<Vector>(to) + value;
  std::memcpy(to, &sum, sizeof sum);
}

/// Hides a pointer's value. Otherwise the compiler keeps the gather's many addresses for the
/// scatter, on the stack, which is slower than reading the offsets again.
template <class T>
THETAFSI_INLINE const T* read_anew(const T* pointer) {
  asm("" : "+r"(pointer));
  return pointer;
}

/// Asks for `count` values ahead of their use.
template <class T>
THETAFSI_INLINE void prefetch(const T* first, int count) {
  THETAFSI_UNROLL
  for (int k = 0; k < count; k += 64 / sizeof(T)) __builtin_prefetch(first + k);
}

/// Transposes the 4 x 4 block in each half of four packs.
THETAFSI_INLINE void transpose_halves(Pack<float> (&v)[slot_size]) {
  const Pack<float> a = __builtin_shufflevector(v[0], v[1], 0, 8, 1, 9, 4, 12, 5, 13);
  const Pack<float> b = __builtin_shufflevector(v[2], v[3], 0, 8, 1, 9, 4, 12, 5, 13);
  const Pack<float> c = __builtin_shufflevector(v[0], v[1], 2, 10, 3, 11, 6, 14, 7, 15);
  const Pack<float> d = __builtin_shufflevector(v[2], v[3], 2, 10, 3, 11, 6, 14, 7, 15);
  v[0] = __builtin_shufflevector(a, b, 0, 1, 8, 9, 4, 5, 12, 13);
  v[1] = __builtin_shufflevector(a, b, 2, 3, 10, 11, 6, 7, 14, 15);
  v[2] = __builtin_shufflevector(c, d, 0, 1, 8, 9, 4, 5, 12, 13);
  v[3] = __builtin_shufflevector(c, d, 2, 3, 10, 11, 6, 7, 14, 15);
}

/// The lanes of a and b in turn, from lane `First` on.
template <int First, class Vector, int... Lanes>
THETAFSI_INLINE Vector zip(const Vector& a, const Vector& b,
                           std::integer_sequence<int, Lanes...> /*lanes*/) {
  return __builtin_shufflevector(a, b, (First + Lanes / 2 + Lanes % 2 * int{sizeof...(Lanes)})...);
}

/// Turns a pack for each number of a slot into the lanes' slots, end to end.
template <class Vector>
THETAFSI_INLINE void interleave(Vector (&v)[slot_size]) {
  constexpr int width = sizeof(Vector) / sizeof(v[0][0]);
  constexpr std::make_integer_sequence<int, width> all;
  THETAFSI_UNROLL
  for (int round = 0; round < 2; ++round) {
    const Vector zipped[] = {zip<0>(v[0], v[2], all), zip<width / 2>(v[0], v[2], all),
                             zip<0>(v[1], v[3], all), zip<width / 2>(v[1], v[3], all)};
    THETAFSI_UNROLL
    for (int k = 0; k < slot_size; ++k) v[k] = zipped[k];
  }
}

/// Lane k is the sum of the lanes of v[k].
THETAFSI_INLINE Pack<float> totals(const Pack<float> (&v)[lanes<float>]) {
  Pack<float> folded[slot_size];
  THETAFSI_UNROLL
  for (int k = 0; k < slot_size; ++k) {
    folded[k] = __builtin_shufflevector(v[k], v[k + 4], 0, 1, 2, 3, 12, 13, 14, 15) +
                __builtin_shufflevector(v[k], v[k + 4], 4, 5, 6, 7, 8, 9, 10, 11);
  }
  transpose_halves(folded);
  return (folded[0] + folded[1]) + (folded[2] + folded[3]);
}

THETAFSI_INLINE Pack<float> widen(const std::int16_t* from) {
#ifdef __AVX2__
  // For the portable form below, g++ 12 converts each half by itself.
  return _mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(load<__m128i>(from)));
#else
  using Narrow __attribute__((vector_size(16))) = std::int16_t;
  using Wide __attribute__((vector_size(32))) = std::int32_t;
  return __builtin_convertvector(__builtin_convertvector(load<Narrow>(from), Wide), Pack<float>);
#endif
}

THETAFSI_INLINE Pack<float> widen(const float* from) {
  return load<Pack<float>>(from);
}

/// v[k] holds number k of the slot at each lane's offset.
THETAFSI_INLINE void gather(const float* slots, const std::uint16_t* offsets,
                            Pack<float> (&v)[slot_size]) {
  using Half = Types<float>::Half;
  THETAFSI_UNROLL
  for (int k = 0; k < 4; ++k) {
    v[k] = __builtin_shufflevector(load<Half>(slots + offsets[k]),
                                   load<Half>(slots + offsets[k + 4]), 0, 1, 2, 3, 4, 5, 6, 7);
  }
  transpose_halves(v);
}

/// For a shuffle, g++ would permute the whole pack, which is slow on some processors.
THETAFSI_INLINE Types<float>::Half upper_half(const Pack<float>& pack) {
  return load<Types<float>::Half>(reinterpret_cast<const float*>(&pack) + 4);
}

/// Adds lane after lane, so lanes may share a slot.
THETAFSI_INLINE void scatter_add(float* slots, const std::uint16_t* offsets,
                                 Pack<float> (&v)[slot_size]) {
  transpose_halves(v);
  THETAFSI_UNROLL
  for (int k = 0; k < 4; ++k) {
    add_to(slots + offsets[k], __builtin_shufflevector(v[k], v[k], 0, 1, 2, 3));
    add_to(slots + offsets[k + 4], upper_half(v[k]));
  }
}

THETAFSI_INLINE void gather(const double* slots, const std::uint16_t* offsets,
                            Pack<double> (&v)[slot_size]) {
  using Half = Types<double>::Half;
  THETAFSI_UNROLL
  for (int k = 0; k < 4; k += 2) {
    const Pack<double> even = __builtin_shufflevector(
        load<Half>(slots + offsets[0] + k), load<Half>(slots + offsets[2] + k), 0, 1, 2, 3);
    const Pack<double> odd = __builtin_shufflevector(
        load<Half>(slots + offsets[1] + k), load<Half>(slots + offsets[3] + k), 0, 1, 2, 3);
    v[k] = __builtin_shufflevector(even, odd, 0, 4, 2, 6);
    v[k + 1] = __builtin_shufflevector(even, odd, 1, 5, 3, 7);
  }
}

THETAFSI_INLINE void scatter_add(double* slots, const std::uint16_t* offsets,
                                 Pack<double> (&v)[slot_size]) {
  const Pack<double> even_front = __builtin_shufflevector(v[0], v[1], 0, 4, 2, 6);
  const Pack<double> even_back = __builtin_shufflevector(v[2], v[3], 0, 4, 2, 6);
  const Pack<double> odd_front = __builtin_shufflevector(v[0], v[1], 1, 5, 3, 7);
  const Pack<double> odd_back = __builtin_shufflevector(v[2], v[3], 1, 5, 3, 7);
  add_to(slots + offsets[0], __builtin_shufflevector(even_front, even_back, 0, 1, 4, 5));
  add_to(slots + offsets[1], __builtin_shufflevector(odd_front, odd_back, 0, 1, 4, 5));
  add_to(slots + offsets[2], __builtin_shufflevector(even_front, even_back, 2, 3, 6, 7));
  add_to(slots + offsets[3], __builtin_shufflevector(odd_front, odd_back, 2, 3, 6, 7));
}

}  // namespace thetafsi::simd
