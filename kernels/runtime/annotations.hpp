#pragma once

// Marks for arithmetic that is compiled both into kernels and into host files without Kokkos.

#if defined(__CUDACC__) || defined(__HIPCC__)
#define THETAFSI_INLINE __host__ __device__ inline __attribute__((always_inline))
#else
#define THETAFSI_INLINE inline __attribute__((always_inline))
#endif

// Cell arithmetic lives in registers only if every loop over nodes and components is unrolled.
// Under the sanitizers it stays in memory anyway, and unrolling only slows the compiler.
#if defined(__CUDA_ARCH__) || defined(__clang__)
#define THETAFSI_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__) || defined(__SANITIZE_ADDRESS__)
#define THETAFSI_UNROLL
#else
#define THETAFSI_UNROLL _Pragma("GCC unroll 16")
#endif
