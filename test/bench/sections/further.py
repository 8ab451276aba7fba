"""Programs beyond the suite, beside Chez Scheme: ordinary code, and control.

Each takes no input, and its .out is what Racket prints.
"""

from harness import PROGRAMS, Bench
from report import Table, figure

FOLDERS = {"ordinary": "Ordinary programs", "extra": "Further control programs"}


def run(bench: Bench) -> list[Table]:
    if bench.small or not {"segno", "chez"} <= set(bench.systems):
        return []
    tables = []
    for folder, title in FOLDERS.items():
        tables.append(Table(title, [
            "Program", "Segno (s)", "Chez (s)", "Chez ÷ Segno", "Segno (MB)",
            "Chez (MB)"]))
        for program in sorted((PROGRAMS / folder).glob("*.rkt")):
            if not bench.wants(program.stem):
                continue
            expected = program.with_suffix(".out").read_text()
            ours, theirs = (
                bench.measure(f"{program.stem} on {system}",
                              bench.compile(system, program), "", expected,
                              may_stop=system != "segno")
                for system in ["segno", "chez"])
            tables[-1].rows.append([
                program.stem, figure(ours.seconds),
                figure(theirs.seconds, theirs.capped),
                figure(theirs.seconds / ours.seconds, theirs.capped),
                figure(ours.peak_megabytes), figure(theirs.peak_megabytes)])
    return tables
