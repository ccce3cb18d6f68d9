#!/usr/bin/env bash
# tests/gpu/refusals.sh cuda|hip [PROGRAM]: runs a GPU build against a mock of its runtime, to see
# that a wrong architecture is refused, and that Kokkos starts on the GPU that was checked.
set -euo pipefail

backend=${1:?usage: tests/gpu/refusals.sh cuda|hip [PROGRAM]}
cd "$(dirname "$0")/../.."
program=${2:-build/$backend/bin/thetafsi}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if [[ $backend == cuda ]]; then
  flags=(-DMOCK_CUDA -I"$(dirname "$(realpath "$(command -v nvcc)")")/../include")
  wrong=sm_61
else
  flags=(-DMOCK_HIP -D__HIP_PLATFORM_AMD__ -I/opt/rocm/include)
  wrong=gfx803
  # With this, the program leaves the machine's real GPUs out of account.
  export HSA_OVERRIDE_GFX_VERSION=9.0.8
fi
"${CXX:-c++}" -shared -fPIC "${flags[@]}" tests/gpu/mock_runtime.cpp -o "$scratch/mock.so"
right=$(CUDA_VISIBLE_DEVICES=-1 HIP_VISIBLE_DEVICES=-1 "$program" info |
  sed -n 's/^architecture *//p')

# expect STATUS PATTERN VARIABLE=VALUE...
expect() {
  local status=0
  env "${@:3}" LD_PRELOAD="$scratch/mock.so" "$program" run examples/tube.toml \
    --out "$scratch/out" 2>"$scratch/error" || status=$?
  if ((status != $1)) || [[ -e $scratch/out || $(wc -l <"$scratch/error") != 1 ]] ||
    ! grep -- "$2" "$scratch/error"; then
    echo "FAILED: with ${*:3}, the status is $status, after: $(cat "$scratch/error")" >&2
    exit 1
  fi
}

gpus=(MOCK_GPU_0="$wrong" MOCK_GPU_1="$right")
expect 4 "is for $right, but the Mock GPU 0 is $wrong.*--arch $wrong" "${gpus[@]}"
for choice in KOKKOS_DEVICE_ID=1 KOKKOS_VISIBLE_DEVICES=1 SLURM_LOCALID=3; do
  expect 0 "Kokkos starts on GPU 1" "${gpus[@]}" "$choice"
done
expect 2 "KOKKOS_DEVICE_ID" "${gpus[@]}" KOKKOS_DEVICE_ID=2
