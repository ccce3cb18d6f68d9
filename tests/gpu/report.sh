#!/usr/bin/env bash
# Runs scripts/gpu-report in a project of stand-ins, which fail as $FAULT tells them to.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch"/{scripts,tools,build/cuda/bin}
cp "$(dirname "$0")/../../scripts/gpu-report" "$scratch/scripts"
cd "$scratch"

cat >stand-in <<'END'
#!/usr/bin/env bash
program=$(basename "$0")
echo "$program was called with $*"
case "$FAULT $program $*" in
  "build build "* | "tests build cuda --arch sm_80" | "device nvidia-smi "*) exit 1 ;;
  "device thetafsi run "* | "device thetafsi_bench "*) exit 4 ;;
  "crash thetafsi run "*h=0.1*) ulimit -c 0 && kill -SEGV $$ ;;
  "hang ctest "*) sleep 1000 ;;
esac
if [[ $* =~ ^run.*--out\ (.*)\ --quiet ]]; then
  mkdir "${BASH_REMATCH[1]}"
  periodic=true
  [[ $FAULT != drift ]] || periodic=false
  echo "{\"periodic\": $periodic}" >"${BASH_REMATCH[1]}/summary.json"
fi
END
chmod +x stand-in
for program in scripts/build tools/{ctest,nvcc,nvidia-smi} build/cuda/bin/thetafsi{,_bench}; do
  ln -s "$scratch/stand-in" "$program"
done

fail() {
  cat gpu-report.txt
  echo "FAILED with the fault '$fault': $*" >&2
  exit 1
}

# report FAULT STATUS PATTERN...: the report has each pattern, or lacks it after a "!".
report() {
  fault=$1
  local status=0
  FAULT=$fault PATH=$scratch/tools:$PATH scripts/gpu-report cuda --arch sm_80 >log 2>&1 || status=$?
  ((status == $2)) || fail "the exit status is $status"
  for pattern in "${@:3}"; do
    if [[ $pattern == !* ]]; then
      ! grep -q -- "${pattern:1}" gpu-report.txt || fail "the report has ${pattern:1}"
    else
      grep -q -- "$pattern" gpu-report.txt || fail "the report lacks $pattern"
    fi
  done
}

heartbeat='thetafsi was called with run .*/carotid/case.toml'
report none 0 '^=== 0 stage' 'nvidia-smi was called.*driver_version' 'nvcc was called' \
  'build was called with cuda --arch sm_80' "$heartbeat" '^{"periodic": true}'
report build 1 '^build: exit status 1' 'nvcc was called' '!thetafsi was called'
report tests 1 '^=== 1 stage' '^build: exit status 1' '!ctest was called' "$heartbeat"
report device 1 '^(no answer)' '^benchmarks: exit status 4' '^heartbeat: exit status 4'
report crash 1 '^=== 1 stage' '^tube-0.1: signal SEGV' "$heartbeat"
report drift 1 '^=== 1 stage' '^periodic: exit status 1'
THETAFSI_STAGE_SECONDS=3 report hang 1 'ctest was called' '^tests: out of time' '^=== benchmarks'
