#!/usr/bin/env bash
# usage: allocates.sh SCRATCH PROGRAM SMALL LARGE WORDS
#
# The program allocates at most WORDS more on the input LARGE than on SMALL.
set -euo pipefail
executable=$1.exe program=$2 small=$3 large=$4 allowed=$(($5))

count_words() {
  SEGNO_STATS=1 "$executable" <<<"$1" 2>&1 >/dev/null |
    grep -oP '\d+(?= words allocated)'
}

segno build "$program" -o "$executable"
before=$(count_words "$small")
after=$(count_words "$large")
echo "$((after - before)) more words, and $allowed are allowed"
((after - before <= allowed))
