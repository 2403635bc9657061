#!/usr/bin/env bash
# Fuzzes railcheck's readers with libFuzzer, under AddressSanitizer and UndefinedBehaviorSanitizer.
#
#   fuzz/run.sh [SECONDS [READER...]]     by default, ten minutes of processor time for each reader
#
# It needs clang-16 and libclang-rt-16-dev, and builds in build-fuzz/. The seeds are the project's own models and the
# texts in its tests. What a run learns stays in build-fuzz/work/READER/corpus for the next one.
#
# A fault leaves its input in build-fuzz/work/READER/faults and its stack in the log beside that, and the run goes on.
# The exit status is 1 if that folder holds any. To see one again, or to shrink it with -minimize_crash=1:
#
#   RAILCHECK_READER=READER RAILCHECK_SCRATCH=$(mktemp -d) build-fuzz/fuzz/railcheck-fuzz FILE
#
# Once it is fixed, keep the small input in tests/fuzz/inputs, as READER/NAME.CODE with the code of its error.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
seconds=${1:-600}
readers=("${@:2}")
((${#readers[@]} > 0)) || readers=(fsp mcrl2 mcf aut csv railjson trace labels invariants project)
work=$PWD/build-fuzz/work

build() {
  CXX=clang++-16 cmake -S . -B build-fuzz -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Fuzz -DRAILCHECK_FUZZ=ON \
    -DRAILCHECK_TESTS=OFF -DRAILCHECK_SANITIZE=address,undefined \
    -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link" >/dev/null
  cmake --build build-fuzz --target railcheck-fuzz
}

# Reads what `times` wrote.
cpu_seconds() { awk -F '[ms ]+' 'NR == 2 { printf "%d", ($1 + $3) * 60 + $2 + $4 }' "$1"; }

# Values are interned for the life of a process, so it is started afresh every five minutes, and after each fault.
# The entropic schedule is off because, with coverage this wide, it takes half of the time.
fuzz() {
  local folder=$work/$1 left
  export RAILCHECK_READER=$1 RAILCHECK_SCRATCH=$folder/scratch
  mkdir -p "$folder"/{corpus,faults,scratch}
  cd "$folder"
  while times >cpu && left=$((seconds - $(cpu_seconds cpu))) && ((left > 0)); do
    ../../fuzz/railcheck-fuzz -max_total_time=$((left < 300 ? left + 10 : 300)) -rss_limit_mb=2048 -max_len=4096 \
      -entropic=0 -detect_leaks=0 -print_final_stats=1 -artifact_prefix=faults/ corpus seeds || sleep 1
  done >log 2>&1
}

summarise() {
  local folder=$work/$1 executions cpu faults
  executions=$(awk '/^stat::number_of_executed_units/ { sum += $2 } END { print sum + 0 }' "$folder/log")
  cpu=$(cpu_seconds "$folder/cpu")
  faults=$(find "$folder/faults" -type f ! -name 'slow-unit-*' | wc -l)
  echo "$1: $executions executions, $cpu CPU seconds, $faults faults"
  ((executions > 0 && faults == 0))
}

build
fuzz/seeds.py "$work"
export ASAN_OPTIONS=detect_leaks=0:malloc_context_size=2:quarantine_size_mb=32:detect_stack_use_after_return=0
export UBSAN_OPTIONS=print_stacktrace=1
# With a large stack of its own, a reader need not start a thread for each input.
ulimit -s 262144
for reader in "${readers[@]}"; do
  while (($(jobs -rp | wc -l) >= $(nproc))); do wait -n; done
  fuzz "$reader" &
done
wait
status=0
for reader in "${readers[@]}"; do summarise "$reader" || status=1; done
exit $status
