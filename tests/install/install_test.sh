#!/usr/bin/env bash
# Unpacks the .deb of the build in $1 somewhere else, and uses each thing in it from there.
set -euo pipefail
build=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cpack --config "$build/CPackConfig.cmake" -B "$scratch/package" >/dev/null
dpkg-deb --field package/*.deb Depends | grep -q libtbb
dpkg-deb --extract package/*.deb "an install"
prefix="$scratch/an install/usr"
examples="$prefix/share/railcheck/examples"

"$prefix/bin/railcheck" verify "$examples/railcheck.toml" >/dev/null
zcat "$prefix/share/man/man1/railcheck.1.gz" | grep -c 'max\\-states' >/dev/null
zsh -n "$prefix/share/zsh/vendor-completions/_railcheck"

# shellcheck source=/dev/null
source "$prefix/share/bash-completion/completions/railcheck"
completes() {
  COMP_WORDS=("${@:2}")
  COMP_CWORD=$(($# - 2))
  _railcheck
  [[ ${COMPREPLY[*]} == "$1" ]]
}
completes verify railcheck ver
completes --formula railcheck check line.lts --formu
completes branching railcheck explore --reduce br

cmake -S "$examples/embed" -B embed -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build embed >/dev/null
echo 'TRAIN = (depart -> arrive -> STOP).' >train.lts
[[ $(embed/check_model train.lts || true) == $'deadlock does not hold\n  depart\n  arrive' ]]
