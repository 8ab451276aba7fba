#!/usr/bin/env bash
# Writes the op and pass reference, from the .td files.
#
# usage: write-reference.sh MLIR-TBLGEN MLIR-INCLUDE-FOLDER OUTPUT-FOLDER
set -euo pipefail

tblgen=$1 mlir=$2 output=$3
include=$(dirname "${BASH_SOURCE[0]}")/../include

# Only MLIR's web site understands [TOC].
generate() {
  "$tblgen" -I "$include" -I "$mlir" "$include/segno/$1" "${@:2}" |
    sed '/^\[TOC\]$/d' | cat -s
}

mkdir -p "$output"
generate Dialect/Segno/IR/Segno.td -gen-dialect-doc -dialect=segno >"$output/segno.md"
generate Dialect/Scheme/IR/Scheme.td -gen-dialect-doc -dialect=scheme \
  >"$output/scheme.md"
{
  printf '# Passes\n\n'
  generate Dialect/Segno/Transforms/Passes.td -gen-pass-doc
  generate Conversion/Passes.td -gen-pass-doc
  generate Pipeline/Passes.td -gen-pass-doc
} >"$output/passes.md"
