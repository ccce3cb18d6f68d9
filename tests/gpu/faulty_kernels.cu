// A kernel for each fault that scripts/gpu_kernels.py must find, and one without any.

__global__ void sound(float* x) {
  x[threadIdx.x] *= 0.1F;
}

__global__ void indexes_an_array(float* x, int k) {
  float own[64];
  for (int i = 0; i < k; ++i) own[i] = x[i] * x[i];
  x[0] = own[threadIdx.x];
}

__global__ void __launch_bounds__(1024, 1) holds_too_much(volatile float* x) {
  float own[100];
#pragma unroll
  for (int i = 0; i < 100; ++i) own[i] = x[i];
#pragma unroll
  for (int i = 0; i < 100; ++i) x[i] = own[99 - i];
}

__global__ void copies_bytes(void* to, const void* from) {
  memcpy(to, from, sizeof(float));
}

__device__ __noinline__ float tenth(float x) {
  return 0.1 * x;
}

__global__ void calls_for_a_double(float* x) {
  x[0] += tenth(x[1]);
}

__global__ void cuda_parallel_launch_constant_memory() {}

namespace thetafsi::fused {

__global__ void Launch(float* x) {
  x[0] = __ldg(x + 1);
}

}  // namespace thetafsi::fused
