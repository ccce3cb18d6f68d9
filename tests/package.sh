#!/usr/bin/env bash
# Uses the OpenMP build as others would: installed, packaged, and from a git URL. Everything runs
# outside of the checkout.
set -euo pipefail

root=$(realpath "$(dirname "$0")/..")
# shellcheck source=scripts/packages.sh
source "$root/scripts/packages.sh"
install_missing dpkg-dev file git
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# consume FOLDER [options of cmake]: the example's peak must be that of the independent answer.
consume() {
  cmake -S "$data/examples/library" -B "$1" -G Ninja -DCMAKE_BUILD_TYPE=Release "${@:2}" >/dev/null
  cmake --build "$1" --parallel "$(nproc)" --target peak_pressure >"$1.log" || cat "$1.log"
  local peak
  peak=$("$1/peak_pressure" "$data/examples/channel.toml" p_mid)
  echo "$1: $peak"
  awk -F, -v peak="${peak%% *}" '
    NR == 1 { for (k = 1; k <= NF; ++k) if ($k == "p_mid") column = k; next }
    $column > expected { expected = $column }
    END { exit !((peak / expected - 1) ^ 2 < 1e-6) }' "$data/examples/channel.expected.csv"
}

cmake --install "$root/build" --prefix first >/dev/null
mv first installed
data=$scratch/installed/share/thetafsi
installed/bin/thetafsi run "$data/examples/channel.toml" --set time.end=1e-3
consume found -DCMAKE_PREFIX_PATH="$scratch/installed"

cpack --config "$root/build/CPackConfig.cmake" -B packages >/dev/null
tar -xzf packages/thetafsi-*.tar.gz --one-top-level=unpacked --strip-components=1
unpacked/bin/thetafsi check "$data/examples/tube.toml" >/dev/null
dpkg-deb --field packages/thetafsi_*.deb Depends | grep libgmsh

# The working tree, so that changes count before they are committed.
git -C "$root" ls-files -z --cached --others --exclude-standard |
  tar -C "$root" --null --ignore-failed-read -T - -c | tar -x --one-top-level=repository
git -C repository init -q
git -C repository add -A
git -C repository -c user.name=test -c user.email=test@localhost commit -qm test
# Without optimisation it builds in a fraction of the time.
consume fetched -DTHETAFSI_URL="file://$scratch/repository" -DCMAKE_CXX_FLAGS_RELEASE=-DNDEBUG
