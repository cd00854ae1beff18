# shellcheck shell=bash
# What every script needs: the checkout as working directory, Debian packages, and make.

set -euo pipefail
umask 022 # The server may run as another user, who must read what we install.

caller_dir=$PWD
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

# Each release of Debian has one version of PostgreSQL.
case $(cat /etc/debian_version 2>/dev/null) in
  13*) pg_major=17 ;;
  forky*) pg_major=18 ;;
  *) pg_major=15 ;;
esac
readonly pg_major=${POSTGRES_VERSION:-$pg_major}
readonly pg_bin=/usr/lib/postgresql/$pg_major/bin

say() { printf '== %s\n' "$*" >&2; }

die() {
  printf '%s: %s\n' "${0##*/}" "$*" >&2
  exit 1
}

# Prints the calling script's opening comment, and exits with the given status.
usage() {
  sed -n '2,/^$/s/^# \{0,1\}//p' "$(from_caller "$0")"
  exit "$1"
}

# Resolves a path that the user gave relative to their own working directory.
from_caller() { (cd "$caller_dir" && realpath -- "$1"); }

as_root() {
  if ((EUID == 0)); then
    "$@"
  else
    command -v sudo >/dev/null || die "need root or sudo to run: $*"
    sudo "$@"
  fi
}

apt_install() {
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends --no-upgrade "$@"
}

# Debian creates and starts a cluster along with the server, unless postgresql-common is told otherwise.
install_server_without_cluster() (
  setting=/etc/postgresql-common/createcluster.d/rqlstore.conf
  apt_install postgresql-common
  as_root mkdir -p "${setting%/*}"
  trap 'as_root rm -f "$setting"' EXIT
  echo 'create_main_cluster = false' | as_root tee "$setting" >/dev/null
  apt_install "postgresql-$pg_major"
)

# Installs what is missing of the packages that scripts/packages.txt lists for the given purposes.
need_packages() {
  local purpose packages package missing=()
  command -v dpkg-query >/dev/null || die "this needs Debian; elsewhere, use make and make install"
  while read -r purpose packages; do
    [[ " $* " == *" $purpose "* ]] || continue
    for package in ${packages//PGVERSION/$pg_major}; do
      [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
  done <scripts/packages.txt
  ((${#missing[@]})) || return 0

  say "installing ${missing[*]}"
  as_root apt-get update -qq
  if [[ " ${missing[*]} " == *" postgresql-$pg_major "* ]]; then
    install_server_without_cluster
  fi
  apt_install "${missing[@]}"
}

# Compilers spend much of their time on page faults, most of all in a virtual machine.
with_huge_pages() { GLIBC_TUNABLES=glibc.malloc.hugetlb=1 "$@"; }

run_make() {
  local compiler=${CXX:-g++}
  if [[ -z ${CXX:-} ]] && command -v ccache >/dev/null; then
    compiler="ccache g++"
  fi
  if [[ -n ${SANITIZE:-} ]]; then
    compiler+=" -fsanitize=address,undefined -fno-sanitize=vptr"
    set -- OPTIMIZE='-O1 -g1' "$@"
  fi
  with_huge_pages make --silent --jobs="$(nproc)" PG_CONFIG="$pg_bin/pg_config" CXX="$compiler" "$@"
}
