"""The everyday procedures beside Chez Scheme's, and the cost of growth."""

from harness import PROGRAMS, Bench, Command, Failure, forms_of
from report import Table, figure

FOLDER = PROGRAMS / "library"
SHAPES = ["stack", "delimiters", "continuation", "list", "vector", "hash"]


def time_procedures(bench: Bench,
                    command: Command) -> dict[str, tuple[int, str]]:
    """Returns each procedure's best time, and its result."""
    rows = [line.split("\t") for _ in range(bench.repeat)
            for line in bench.call(command).splitlines()]
    return {name: min((int(time), result) for other, time, result in rows
                      if other == name) for name, _, _ in rows}


def compare_procedures(bench: Bench) -> Table:
    program = FOLDER / "procedures.rkt"
    for_chez = bench.output / program.name
    for_chez.write_text(
        (FOLDER / "chez-names.ss").read_text() + forms_of(program))
    ours = time_procedures(bench, bench.compile("segno", program))
    theirs = time_procedures(bench, bench.compile("chez", for_chez))
    table = Table("Library procedures",
                  ["Procedure", "Segno (ms)", "Chez (ms)", "Chez ÷ Segno"])
    for name, (time, result) in ours.items():
        their_time, expected = theirs[name]
        if result != expected:
            raise Failure(f"{name} gave {result}, not {expected}")
        table.rows.append([name, str(time), str(their_time),
                           figure(their_time / max(time, 1))])
    return table


def measure_growth(bench: Bench) -> Table:
    sizes = [10**4, 10**5] if bench.small else [2 * 10**6, 2 * 10**7]
    command = bench.compile("segno", FOLDER / "growth.rkt")
    table = Table("Time to fill the stack or the heap (s)",
                  ["Shape", *(f"{size:,}" for size in sizes), "Ratio"])
    for shape in SHAPES:
        times = [bench.measure(f"{shape} of {size}", command,
                               f"{shape} {size}", f"{size}\n").seconds
                 for size in sizes]
        table.rows.append([shape, *map(figure, [*times, times[1] / times[0]])])
    return table


def run(bench: Bench) -> list[Table]:
    tables = [measure_growth(bench)] if bench.wants("growth") else []
    if (bench.wants("procedures") and "chez" in bench.systems
            and not bench.small):
        tables.append(compare_procedures(bench))
    return tables
