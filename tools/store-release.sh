#!/usr/bin/env bash
# Stores programs as a release writes them, for test/Stored. Each subfolder of
# FOLDER has one, in source.mlir or source.rkt.
#
# usage: store-release.sh BUILD/bin FOLDER
set -euo pipefail
bin=$(realpath "$1")

for source in "$2"/*/source.*; do (
  # The files must not hold this checkout's path.
  cd "$(dirname "$source")"
  if [[ -e ds.mlir.gz ]]; then
    echo "$PWD is stored already, and must not change" >&2
    exit 1
  fi
  for stage in ds opt ccs specialized closed; do
    "$bin/segno" build --emit=$stage source.* -o $stage.mlir
    "$bin/segno-opt" --emit-bytecode $stage.mlir -o $stage.mlirbc
  done
  "$bin/segno-opt" --segno-compile --emit-bytecode ds.mlir -o lowered.mlirbc
  gzip -9n {ds,opt,ccs,specialized,closed}.mlir ./*.mlirbc
) done
