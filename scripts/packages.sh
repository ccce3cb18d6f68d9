# shellcheck shell=bash
# The Debian packages that the scripts need, and their installation. Meant to be sourced.

# shellcheck disable=SC2034
build_packages=(
  ca-certificates ccache cmake g++ ninja-build
  libbenchmark-dev libcli11-dev libeigen3-dev libfmt-dev libgmock-dev libgmsh-dev libgtest-dev
  libmetis-dev libmuparser-dev libopenmpi-dev libsuitesparse-dev libtomlplusplus-dev libvtk9-dev
  nlohmann-json3-dev openmpi-bin zlib1g-dev
)
# shellcheck disable=SC2034
test_packages=(chromium)
# shellcheck disable=SC2034
hip_packages=(hipcc libamdhip64-dev rocm-device-libs)

# install_missing PACKAGE...
install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system, so nothing is installed. It needs the likes of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  # A broken third-party source must not stop us: the installation says if it matters.
  "${as_root[@]}" apt-get update -qq >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

# build_folder PRESET
build_folder() {
  if [[ $1 == openmp ]]; then echo build; else echo "build/$1"; fi
}
