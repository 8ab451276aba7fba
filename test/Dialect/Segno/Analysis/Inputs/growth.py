"""Checks that the solver's steps grow linearly where 0CFA's would not.

usage: growth.py FOLDER
"""

import re
import subprocess
import sys
from pathlib import Path

# The i-th of many forms, all of whose functions meet in one place.
SHAPES = [
    "(set! slot (lambda (f) (if (read) (f slot) (shift k k)))) (slot slot)",
    "(define f{j} (if (read) f{i} (lambda (g) (g f{i})))) (f{j} f{j})",
    "(vector-set! table {i} (cons (lambda (x) ((car x) table)) table))"
    " ((car (vector-ref table {i})) table)",
    "(reset (pass (lambda (x) (shift k (pass k)))) (pass pass))",
]
HEADER = """#lang racket/base
(require racket/control)
(define slot #f)
(define table (make-vector 1))
(define (f0 g) g)
(define (pass f) (f f))
"""


def count_steps(program: Path, shape: str, count: int) -> int:
    program.write_text(HEADER + "\n".join(
        shape.format(i=i, j=i + 1) for i in range(count)))
    module = subprocess.check_output(["segno", "build", "--emit=ds", program])
    printed = subprocess.check_output(["segno-opt", "--segno-print-control"],
                                      input=module)
    return int(re.findall(rb"analysis_steps = (\d+)", printed)[0])


def main() -> None:
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    for shape in SHAPES:
        few, many = (count_steps(folder / "shape.rkt", shape, count)
                     for count in [60, 600])
        print(f"{few} steps, then {many}: {shape}")
        if not 5 * few < many < 13 * few:
            sys.exit("ten times the program is not ten times the steps")


if __name__ == "__main__":
    main()
