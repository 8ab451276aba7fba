#!/usr/bin/env bash
# For each line "ONLY NAME,...: TERM" of a file, optimises the term by those
# axioms alone, checks each rewrite, and prints the result and what fired.
set -euo pipefail

sed -n 's/^ONLY //p' "$1" | while IFS=: read -r names term; do
  segno term optimize --check --remarks --ascii --disable-axioms=all \
    --enable-axioms="$names" <<<"$term"
done
