#!/usr/bin/env bash
# Runs each stage that tools/store-release.sh wrote for one program.
#
# usage: replay.sh FOLDER SCRATCH
set -euo pipefail
folder=$1 scratch=$2

for stage in ds opt ccs specialized closed lowered; do
  gzip -dc "$folder/$stage.mlirbc.gz" >"$scratch.mlirbc"
  SEGNO_NURSERY=1 segno run "$scratch.mlirbc" | diff "$folder/expected.out" -
  # The text is the same module.
  if [[ $stage != lowered ]]; then
    gzip -dc "$folder/$stage.mlir.gz" | segno-opt -o "$scratch.mlir"
    segno-opt "$scratch.mlirbc" | diff "$scratch.mlir" -
  fi
done
