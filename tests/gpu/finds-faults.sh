#!/usr/bin/env bash
# Shows that scripts/gpu_kernels.py finds each fault of faulty_kernels.cu.
set -euo pipefail
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  cat "$scratch/report"
  echo "FAILED: scripts/gpu_kernels.py $*" >&2
  exit 1
}

nvcc -arch=sm_86 -ptx tests/gpu/faulty_kernels.cu -o "$scratch/faulty.o.ptx"
nvcc -arch=sm_86 -cubin -Xptxas -v "$scratch/faulty.o.ptx" -o "$scratch/faulty.o" \
  2>"$scratch/faulty.o.log"
if scripts/gpu_kernels.py "$scratch" >"$scratch/report"; then fail "passes faulty kernels"; fi

for fault in "indexes_an_array has 256 bytes of local memory" "holds_too_much spills" \
  "copies_bytes moves single bytes" "calls_for_a_double computes in double" \
  ".* is launched through constant memory" "fused::Launch reads through the read-only cache" \
  "FlowResidual 3D double is on the list"; do
  grep -q "^FAILED: $fault" "$scratch/report" || fail "does not say: $fault"
done
grep -q " sound$" "$scratch/report" || fail "does not list the sound kernel"
if grep -q "^FAILED: sound" "$scratch/report"; then fail "blames the sound kernel"; fi
