"""Checks that a row of captures compiles to code of linear size.

usage: rows.py FOLDER

Each step is repeated 200 and 2,000 times. No capture may be left, and ten times
the steps may give at most eleven times the ops.
"""

import subprocess
import sys
from pathlib import Path

STEPS = [
    "(call/cc (lambda (k) (+ 1 (if (< x {i}) (k x) x))))",
    "(shift k (+ (k x) (k {i})))",
    "(if (< x {i}) (shift k (+ 1 (k x))) (display x))",
]
# Inlining has a budget, so some of these stay.
HELPER = "(display (pause x))"


def count_lines(program: Path, step: str, count: int) -> int:
    body = "\n".join(step.format(i=i) for i in range(count))
    program.write_text("#lang racket/base\n(require racket/control)\n"
                       "(define (pause x) (shift k (+ 1 (k x))))\n"
                       f"(let ([x (read)]) (reset {body}))\n")
    text = subprocess.check_output(["segno", "build", "--emit=opt", program],
                                   text=True)
    if step != HELPER and ("segno.shift" in text or "segno.callcc" in text):
        sys.exit(f"a capture is left of {count} times {step}")
    return text.count("\n")


def main() -> None:
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    for step in [*STEPS, HELPER]:
        few, many = (count_lines(folder / "row.rkt", step, count)
                     for count in [200, 2000])
        if many > 11 * few:
            sys.exit(f"{step} grows from {few} lines to {many}")


if __name__ == "__main__":
    main()
