"""Compile time grows linearly with the size of the program."""

from harness import Bench
from report import Table, figure

HEADER = """#lang racket/base
(require racket/control)
(define (pause x) (shift k (+ 1 (k x))))
"""


def functions(count: int) -> tuple[str, int]:
    """A chain of functions that each may capture, and its result for 0."""
    text = "(define (f0 x) x)\n" + "".join(
        f"(define (f{i + 1} x)\n"
        f"  (if (< x 0) (f{i} (- x)) (+ 1 (f{i} (pause x)))))\n"
        for i in range(count))
    return text + f"(displayln (reset (f{count} (read))))\n", 2 * count


def ifs(count: int) -> tuple[str, int]:
    """One function of `if`s in a row, and its result for 0."""
    body = "".join(f"  (if (< x {i + 1}) (pause {i}) (display x))\n"
                   for i in range(count))
    return f"(define (f x)\n{body}  x)\n(displayln (reset (f (read))))\n", count


def run(bench: Bench) -> list[Table]:
    counts = [20, 200] if bench.small else [200, 2000]
    table = Table("Build time at -O2 (s)",
                  ["Program", *(f"{count:,}" for count in counts), "Ratio"])
    for shape in functions, ifs:
        name = shape.__name__
        if not bench.wants(name):
            continue
        times = []
        for count in counts:
            text, result = shape(count)
            program = bench.output / f"{name}{count}.rkt"
            program.write_text(HEADER + text)
            executable = program.with_suffix("")
            times.append(bench.measure(f"building {count} {name}", [
                bench.segno, "build", program, "-o", executable]).seconds)
            bench.measure("its executable", [executable], "0", f"{result}\n")
        table.rows.append([name, *map(figure, [*times, times[1] / times[0]])])
    return [table]
