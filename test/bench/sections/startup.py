"""What the smallest executable costs, beside one in C."""

from pathlib import Path
from statistics import median

from harness import Bench, Failure
from report import Table, figure

SOURCES = {
    "hello.c": '#include <stdio.h>\nint main(void) { puts("42"); }\n',
    "hello.rkt": "#lang racket\n(require racket/control)\n"
                 "(displayln (* 2 (reset (+ 1 (shift k (k 20))))))\n",
}


def run(bench: Bench) -> list[Table]:
    if not bench.wants("hello"):
        return []
    for name, text in SOURCES.items():
        (bench.output / name).write_text(text)
    commands = [bench.compile("segno", bench.output / "hello.rkt"),
                bench.compile_c(bench.output / "hello.c")]
    for command in commands:
        bench.call(["strip", command[0]])
        if bench.call(command) != "42\n":
            raise Failure(f"{command[0]} printed the wrong thing")

    # In turns, so that both see the same machine.
    turns = [[bench.spawn(command)[1] for command in commands]
             for _ in range(5 if bench.small else 300)]
    times = [1000 * median(column) for column in zip(*turns)]
    sizes = [Path(command[0]).stat().st_size / 1000 for command in commands]
    return [Table("A small executable", ["", "Segno", "C", "Ratio"], [
        [label, figure(ours), figure(theirs), figure(ours / theirs)]
        for label, (ours, theirs) in
        [("Start to exit (ms)", times), ("Stripped size (KB)", sizes)]])]
