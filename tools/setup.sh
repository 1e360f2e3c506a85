# Shared by the scripts: installs packages and builds. Nothing here writes to standard output.
# shellcheck shell=bash

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

# missing_packages JOB: whatever tools/packages.txt lists up to and including that job, and Debian has not installed.
missing_packages() {
  command -v dpkg-query >/dev/null || return 0
  awk -v last="[$1]" '/^\[/ { if (seen) exit; seen = ($0 == last); next } /^[a-z]/' "$root/tools/packages.txt" |
    grep -vxFf <(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p') || true
}

# install_packages JOB: installs those, and shows what apt says only if it fails.
install_packages() {
  local missing log as_root=()
  if ! command -v dpkg-query >/dev/null && [ ! -d "$root/build" ]; then
    echo "This is not Debian: install the equivalents of tools/packages.txt yourself." >&2
  fi
  missing=$(missing_packages "$1")
  [ -n "$missing" ] || return 0
  echo "Installing $(wc -l <<<"$missing") Debian package(s) from tools/packages.txt, which takes a minute or two." >&2
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  # shellcheck disable=SC2086
  log=$({ "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
  } 2>&1 </dev/null) || { echo "$log" >&2; return 3; }
}

# show_progress: turns ninja's lines into a few of our own, which read as well in a log as on a terminal.
show_progress() {
  local line step said=$SECONDS
  while IFS= read -r line; do
    printf '%s\n' "$line" >&3
    [[ $line =~ ^\[([0-9]+)/([0-9]+)\] ]] || continue
    step="  ${BASH_REMATCH[1]} of ${BASH_REMATCH[2]} parts after $SECONDS s"
    if [ -t 2 ]; then
      printf '%s\r' "$step"
    elif ((SECONDS - said >= 30)); then
      echo "$step"
      said=$SECONDS
    fi
  done 3>build/build.log
  [ ! -t 2 ] || printf '\033[K'
}

# build PRESET TARGET: brings a target up to date. Silent if it is already.
build() (
  set -o pipefail
  cd "$root" || exit
  mkdir -p build
  exec >&2 </dev/null 9>build/.lock
  flock 9
  if [ ! -x build/thermocline ]; then
    local cores cpu_seconds=220
    cores=$(nproc)
    [ "$2" != all ] || cpu_seconds=300
    echo "Building Thermocline for the first time: about $((cpu_seconds / cores / 60 + 1)) min on these $cores cores."
  fi
  # The tests' configuration builds the same program, so a plain run keeps it.
  if [ ! -f build/build.ninja ] || [ "$1" != release ]; then
    cmake --preset "$1" >build/configure.log 2>&1 || { cat build/configure.log; exit 3; }
  fi
  ninja -C build --quiet build.ninja | grep -vE '^(ninja: |-- )' || true
  NINJA_STATUS='[%f/%t] ' ninja -C build "$2" 2>&1 | show_progress || { cat build/build.log; exit 3; }
)
