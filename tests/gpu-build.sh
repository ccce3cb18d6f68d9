#!/usr/bin/env bash
# tests/gpu-build.sh cuda|hip: checks what can be known of a GPU build without running a kernel.
set -euo pipefail

backend=${1:?usage: tests/gpu-build.sh cuda|hip}
cd "$(dirname "$0")/.."
bin=build/$backend/bin
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

section=.nv_fatbin
[[ $backend == cuda ]] || section=.hip_fatbin
# The other test programs only start the command.
for program in "$bin"/thetafsi{,_bench,_unit_tests,_residency_tests}; do
  objcopy --dump-section "$section=$scratch/code" "$program" "$scratch/rest"
  grep -q ElementThread "$scratch/code" || fail "$program has no device code for the cell loop"
done

# A real GPU is hidden, so that this also holds on a machine that has one.
export CUDA_VISIBLE_DEVICES=-1 HIP_VISIBLE_DEVICES=-1
"$bin/thetafsi" --help >/dev/null
"$bin/thetafsi" --version
"$bin/thetafsi" check examples/tube.toml >/dev/null
"$bin/thetafsi" info >"$scratch/info"
grep "built for *$backend" "$scratch/info" || fail "info does not name the backend"
grep "device *none" "$scratch/info" || fail "info does not say that there is no device"

status=0
"$bin/thetafsi" run examples/tube.toml --out "$scratch/out" 2>"$scratch/error" || status=$?
((status == 4)) || fail "a run without a device ended with status $status"
[[ $(wc -l <"$scratch/error") == 1 && ! -e $scratch/out ]] ||
  fail "a run without a device must say one line and write nothing"

if cmake --preset "$backend" -B "$scratch/build" -DTHETAFSI_GPU_ARCH=future >"$scratch/log" 2>&1 ||
  ! grep -q Kokkos_ROOT "$scratch/log"; then
  fail "an unknown architecture must be refused with advice on Kokkos_ROOT"
fi

if [[ $backend == cuda ]]; then
  tests/gpu/finds-faults.sh
  scripts/gpu_kernels.py
fi
echo "$backend: compiled and linked, not run"
