"""Writes a program that keeps N things live across N captures.

usage: live-values.py shifts|performs|cells|functions N

The first two are typed MLIR, and the others Racket. Each prints the sum of the
squares from 1 to N, in which a thing that is lost or misplaced would show.
"""

import sys
from typing import Callable

TYPED = """
func.func private @sum() -> i64 {{
  %s0 = arith.constant 0 : i64
{asks}{uses}  return %s{size} : i64
}}
func.func @main() {{
  %sum = {delimited}
  vector.print %sum : i64
  return
}}
"""
# A resumption is used twice, so that the capture stays.
RESUME = """
    %unknown = llvm.inline_asm "", "=r,0" %n : (i64) -> i64
    %first = segno.apply %k(%unknown) : !segno.fn<(i64) -> i64>
    %none = arith.constant 0 : i64
    %failed = arith.cmpi slt, %first, %none : i64
    %answer = scf.if %failed -> i64 {
      %second = segno.apply %k(%none) : !segno.fn<(i64) -> i64>
      scf.yield %second : i64
    } else {
      scf.yield %first : i64
    }
    segno.yield %answer : i64
"""
BODY = """ -> i64 {
    %inner = func.call @sum() : () -> i64
    segno.yield %inner : i64
  }"""
RACKET = """#lang racket/base
(require racket/control)
(define (ask n) (shift k (let ([sum (k n)]) (if (< sum 0) (k 0) sum))))
(define (sum zero)
{}
(displayln (reset (sum (vector-length (current-command-line-arguments)))))
"""


def write(shape: str, size: int) -> str:
    def each(form: str) -> str:
        return "".join(form.format(i=i, before=i - 1) + "\n"
                       for i in range(1, size + 1))

    def typed(ask: str, delimited: str) -> str:
        return TYPED.format(
            size=size, delimited=delimited,
            asks=each("  %n{i} = arith.constant {i} : i64\n"
                      "  %x{i} = " + ask + "(%n{i}) : (i64) -> i64"),
            uses=each("  %p{i} = arith.muli %x{i}, %n{i} : i64\n"
                      "  %s{i} = arith.addi %s{before}, %p{i} : i64"))

    shapes: dict[str, Callable[[], str]] = {
        "shifts": lambda: (
            "func.func private @ask(%n: i64) -> i64 {\n"
            "  %x = segno.shift (%k: !segno.fn<(i64) -> i64>) : i64 {"
            + RESUME + "  }\n  return %x : i64\n}"
            + typed("func.call @ask", "segno.reset" + BODY)),
        "performs": lambda: "segno.effect @ask : (i64) -> i64" + typed(
            "segno.perform @ask",
            "segno.handle" + BODY
            + " with @ask(%n: i64, %k: !segno.fn<(i64) -> i64>) {"
            + RESUME + "  }"),
        "cells": lambda: RACKET.format(
            each("(define x{i} zero)") + each("(set! x{i} (ask {i}))")
            + "(+ " + each("(* {i} x{i})") + "))"),
        # Each is recursive, so as to stay, and has a variable of its own.
        "functions": lambda: RACKET.format(
            each("(define x{i} (+ zero {i}))\n(define (f{i} n)"
                 " (if (pair? n) (- (f{i} (car n))) (* n x{i})))")
            + "(define total (+ " + each("(f{i} zero)") + "))\n"
            + each("(set! total (+ total (f{i} (ask {i}))))") + "total)"),
    }
    return shapes[shape]()


if __name__ == "__main__":
    print(write(sys.argv[1], int(sys.argv[2])))
