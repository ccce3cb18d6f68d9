// Preloaded, this answers in place of the CUDA or HIP runtime, as far as the choice of a GPU goes.
// The machine has two: the first of the architecture MOCK_GPU_0, the second of MOCK_GPU_1.

#include <cstdio>
#include <cstdlib>
#include <string>

// tests/gpu/refusals.sh compiles this against either toolkit; the linter sees it with none.
#if defined(MOCK_CUDA) || defined(MOCK_HIP)

#ifdef MOCK_CUDA
#include <cuda_runtime_api.h>
#define RUNTIME(name) cuda##name
using Properties = cudaDeviceProp;
#else
#include <hip/hip_runtime_api.h>
#define RUNTIME(name) hip##name
using Properties = hipDeviceProp_t;
#endif

RUNTIME(Error_t) RUNTIME(GetDeviceCount)(int* count) {
  *count = 2;
  return RUNTIME(Success);
}

RUNTIME(Error_t) RUNTIME(GetDeviceProperties)(Properties* properties, int id) {
  const char* architecture = std::getenv(("MOCK_GPU_" + std::to_string(id)).c_str());
  *properties = {};
  std::snprintf(properties->name, sizeof properties->name, "Mock GPU %d", id);
#ifdef MOCK_CUDA
  std::sscanf(architecture, "sm_%1d%1d", &properties->major, &properties->minor);
#else
  std::snprintf(properties->gcnArchName, sizeof properties->gcnArchName, "%s:xnack-", architecture);
#endif
  return RUNTIME(Success);
}

// Only Kokkos calls this, so the GPU was accepted.
RUNTIME(Error_t) RUNTIME(SetDevice)(int id) {
  std::fprintf(stderr, "Kokkos starts on GPU %d\n", id);
  std::_Exit(0);
}

#endif
