"""One search in the CPS hierarchy, in the two ways to implement a level."""

from harness import PROGRAMS, Bench
from report import Table, figure

WAYS = {"iterated": "CPS once a level", "frames": "A list of frames"}


def run(bench: Bench) -> list[Table]:
    if not bench.wants("hierarchy"):
        return []
    rounds = 2 if bench.small else 5000
    triangles = sum(b + c > a for a in range(1, 31) for b in range(1, a + 1)
                    for c in range(1, b + 1))
    seconds = {
        way: bench.measure(
            f"hierarchy by {way}",
            bench.compile("segno", PROGRAMS / "hierarchy" / f"{way}.rkt"),
            str(rounds), f"{rounds * triangles}\n").seconds
        for way in WAYS}
    table = Table("Two levels, as a multiple of what Segno does",
                  ["Way", "Time"])
    table.rows += [[name, figure(seconds[way] / seconds["iterated"], False)]
                   for way, name in WAYS.items()]
    return [table]
