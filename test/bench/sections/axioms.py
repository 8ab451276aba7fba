"""What --segno-axioms changes, and that it scales.

"Captures" counts the capturing ops in the output of --emit=opt.
"""

import re
from pathlib import Path
from typing import Iterator

from harness import PROGRAMS, Bench, Command
from report import Table, figure

SETTINGS: dict[str, list[str]] = {"off": ["--disable-axioms=all"], "on": []}
HEADER = "#lang racket/base\n(require racket/control)\n"
# One step of a row, and what the row prints for the input 0.
ROWS = {
    "call/cc": "(call/cc (lambda (k) (+ 1 (if (< x {i}) (k x) x))))",
    "shift": "(shift k (+ 1 (k x)))",
    "shift in a branch": "(if (< x {i}) (shift k (+ 1 (k x))) (display x))",
}


def list_programs(bench: Bench) -> Iterator[tuple[Path, str, str]]:
    """Yields each program with its input and its output."""
    for line in (PROGRAMS / "inputs.tsv").read_text().splitlines()[1:]:
        name, *cells = line.split("\t")
        text, output = cells[:2] if bench.small else cells[2:]
        yield PROGRAMS / f"{name}.rkt", text, output + "\n"
    if not bench.small:
        for program in sorted((PROGRAMS / "extra").glob("*.rkt")):
            yield program, "", program.with_suffix(".out").read_text()


def measure(bench: Bench, program: Path, text: str, output: str,
            setting: str) -> list[str]:
    build: Command = [bench.segno, "build", program, *SETTINGS[setting]]
    captures = re.findall(r"\bsegno\.(?:shift|callcc|abort)\b",
                          bench.call([*build, "--emit=opt"]))
    executable = bench.output / f"{program.stem}-axioms-{setting}"
    bench.call([*build, "-o", executable])
    seconds = bench.measure(f"{program.stem}, axioms {setting}", [executable],
                            text, output).seconds
    statistics = bench.call(
        ["sh", "-c", 'SEGNO_STATS=1 "$0" 2>&1 >/dev/null', executable], text)
    allocated = int(re.findall(r"(\d+) words allocated", statistics)[0]) * 8
    return [str(len(captures)), figure(allocated / 1e6), f"{seconds:.3f}"]


def compare(bench: Bench) -> Table:
    table = Table("The axioms, off and on", ["Program", *(
        f"{quantity} {setting}" for quantity in
        ["Captures", "Allocated (MB)", "Time (s)"] for setting in SETTINGS)])
    for program, text, output in list_programs(bench):
        if bench.wants(program.stem):
            sides = [measure(bench, program, text, output, setting)
                     for setting in SETTINGS]
            table.rows.append([program.stem, *(
                cell for pair in zip(*sides) for cell in pair)])
    return table


def scale(bench: Bench) -> Table:
    counts = [20, 200] if bench.small else [200, 2000]
    table = Table("Captures in a row, through --emit=opt", ["Step", *(
        f"{quantity}, {count:,}" for quantity in ["Lines", "Time (s)"]
        for count in counts)])
    for name, step in ROWS.items() if bench.wants("rows") else []:
        lines, times = [], []
        for count in counts:
            body = "\n".join(step.format(i=i + 1) for i in range(count))
            program = bench.output / "row.rkt"
            program.write_text(f"{HEADER}(let ([x (read)]) (reset {body}))\n")
            result = bench.output / "row.mlir"
            # Indentation alone grows with the square of the depth.
            times.append(bench.measure(f"{count} of {name}", [
                bench.segno, "build", "--emit=opt", program, "-o", result
            ]).seconds)
            lines.append(result.read_text().count("\n"))
        table.rows.append([name, *map(str, lines), *map(figure, times)])
    return table


def run(bench: Bench) -> list[Table]:
    return [compare(bench), scale(bench)]
