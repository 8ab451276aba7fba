"""The tasks of effect-handlers-bench with the handler ops, beside C and OCaml.

OCaml is left out unless `ocamlopt` is on the PATH and is 5.3 or later.
"""

import shutil
from pathlib import Path
from statistics import geometric_mean
from typing import Optional

from harness import PROGRAMS, TASKS, Bench, Command
from report import Table, figure


def has_ocaml(bench: Bench) -> bool:
    if not shutil.which("ocamlopt"):
        return False
    major, minor = bench.call(["ocamlopt", "-version"]).split(".")[:2]
    return (int(major), int(minor)) >= (5, 3)


def compile_ocaml(bench: Bench, source: Path) -> Optional[Command]:
    """OCaml resumes a continuation only once, so some tasks have no source."""
    if not source.exists():
        return None
    executable = bench.output / f"{source.stem}-ocaml"
    copy = shutil.copy(source, bench.output)
    bench.call(["ocamlopt", "-O3", copy, "-o", executable])
    return [executable]


def run(bench: Bench) -> list[Table]:
    with_ocaml = has_ocaml(bench)
    table = Table("Handlers: time, as a multiple of C with no control",
                  ["Program", "C (s)", "Segno", *["OCaml"] * with_ocaml])
    plain = bench.compile_c(PROGRAMS / "plain.c")
    ratios = []
    for line in (PROGRAMS / "inputs.tsv").read_text().splitlines()[1:]:
        name, *cells = line.split("\t")
        if not bench.wants(name):
            continue
        text, output = cells[:2] if bench.small else cells[2:]
        output += "\n"
        floor = bench.measure(f"{name} in C", [*plain, name], text,
                              output).seconds
        ours = bench.compile_task(name, (TASKS / f"{name}.mlir").read_text())
        ratios.append(bench.measure(f"{name} with handlers", ours, text,
                                    output).seconds / floor)
        row = [name, f"{floor:.3f}", figure(ratios[-1])]
        if with_ocaml and (peer := compile_ocaml(bench, TASKS / f"{name}.ml")):
            theirs = bench.measure(f"{name} in OCaml", peer, text, output,
                                   may_stop=True)
            row.append(figure(theirs.seconds / floor, theirs.capped))
        elif with_ocaml:
            row.append("")
        table.rows.append(row)
    if ratios:
        mean = geometric_mean(max(ratio, 1) for ratio in ratios)
        table.rows.append(["Geometric mean, each at least 1", "", figure(mean),
                           *[""] * with_ocaml])
    return [table]
