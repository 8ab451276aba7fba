#!/usr/bin/env bash
# Builds a program at -O0 and -O2, verifying after each pass, and runs each
# executable with the usual nursery and with a tiny one.
# FILE's .in, if it has one, is the input.
#
#   %check-program FILE [FILECHECK-OPTION...]  succeeds, and prints FILE's .out
#   %check-failure FILE [FILECHECK-OPTION...]  exits with status 1
#
# With no .out, and for a failure, FILE's CHECK lines match what it prints.
# TINY_NURSERY sets the tiny size, and LEVELS the optimisation levels.
set -euo pipefail

mode=$1 scratch=$2 source=$3
shift 3
stem=${source%.*}
input=/dev/null
[[ -f $stem.in ]] && input=$stem.in

check() {
  local status=0
  if [[ $mode == failure ]]; then
    timeout 120 "$executable" <"$input" >"$scratch.actual" 2>&1 || status=$?
    FileCheck "$source" "$@" <"$scratch.actual" && ((status == 1)) && return
  else
    timeout 120 "$executable" <"$input" >"$scratch.actual" || status=$?
    if [[ -f $stem.out ]]; then
      diff -u "$stem.out" "$scratch.actual"
    else
      FileCheck "$source" "$@" <"$scratch.actual"
    fi && ((status == 0)) && return
  fi
  echo "failed with status $status:" \
    "${SEGNO_NURSERY:+SEGNO_NURSERY=$SEGNO_NURSERY }$executable" >&2
  exit 1
}

for level in ${LEVELS:--O0 -O2}; do
  executable=$scratch$level
  timeout 300 segno build --verify-each "$level" "$source" -o "$executable"
  check "$@"
  SEGNO_NURSERY=${TINY_NURSERY:-1} check "$@"
done
