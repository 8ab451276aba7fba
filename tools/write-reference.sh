#!/usr/bin/env bash
# Writes the op and pass reference, from the .td files and the tests' examples.
#
# usage: write-reference.sh MLIR-TBLGEN MLIR-INCLUDE-FOLDER OUTPUT-FOLDER [SEGNO-OPT]
set -euo pipefail

tblgen=$1 mlir=$2 output=$3 opt=${4:-segno-opt}
root=$(dirname "${BASH_SOURCE[0]}")/..
include=$root/include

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
  generate Dialect/Scheme/Transforms/Passes.td -gen-pass-doc
  generate Conversion/Passes.td -gen-pass-doc
  generate Pipeline/Passes.td -gen-pass-doc
} | python3 "$root/tools/pass_examples.py" "$opt" "$root/test" >"$output/passes.md"
