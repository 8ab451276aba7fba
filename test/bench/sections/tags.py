"""The eleven programs with a prompt tag on every operator, against none."""

import re

from harness import PROGRAMS, Bench
from report import Table, figure

REQUIRE = "(require racket/control)\n"


def add_tag(program: str) -> str:
    """Makes `(shift k …)` into `(shift-at tag k …)`, and so on."""
    program = re.sub(r"\((shift0?|reset0?)(?=\s)", r"(\1-at tag", program)
    return program.replace(
        REQUIRE, REQUIRE + "(define tag (make-continuation-prompt-tag))\n")


def run(bench: Bench) -> list[Table]:
    table = Table("With a prompt tag, and without",
                  ["Program", "Plain (s)", "Tagged (s)", "Ratio"])
    for line in (PROGRAMS / "inputs.tsv").read_text().splitlines()[1:]:
        name, *cells = line.split("\t")
        if not bench.wants(name):
            continue
        text, output = cells[:2] if bench.small else cells[2:]
        source = PROGRAMS / f"{name}.rkt"
        with_tag = bench.output / f"{name}-tagged.rkt"
        with_tag.write_text(add_tag(source.read_text()))
        plain, tagged = (
            bench.measure(program.stem, bench.compile("segno", program), text,
                          output + "\n").seconds
            for program in [source, with_tag])
        table.rows.append([name, f"{plain:.3f}", f"{tagged:.3f}",
                           figure(tagged / plain, False)])
    return [table]
