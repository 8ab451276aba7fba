"""The tasks of the effect-handlers-bench suite, beside C with no control."""

from statistics import geometric_mean

from harness import NAMES, PROGRAMS, Bench
from report import Chart, Table, figure


def run(bench: Bench) -> list[Table]:
    names = [NAMES[system] for system in bench.systems]
    chart = Chart("Time, as a multiple of C with the control removed", names)
    times = Table(chart.title, ["Program", "C (s)", *names], chart=chart)
    memory = Table("Peak memory (MB)", ["Program", *names])

    plain = bench.compile_c(PROGRAMS / "plain.c")
    for line in (PROGRAMS / "inputs.tsv").read_text().splitlines()[1:]:
        program, *cells = line.split("\t")
        if not bench.wants(program):
            continue
        text, output = cells[:2] if bench.small else cells[2:]
        floor = bench.measure(f"{program} in C", [*plain, program], text,
                              output + "\n").seconds
        results = bench.compare(PROGRAMS / f"{program}.rkt", text,
                                output + "\n")
        runs = {NAMES[system]: run for system, run in results.items()}
        ratios = chart.groups[program] = {
            name: (run.seconds / floor, run.capped)
            for name, run in runs.items()}
        times.rows.append([program, f"{floor:.3f}", *(
            figure(*ratios[name]) if name in runs else "failed"
            for name in names)])
        memory.rows.append([program, *(
            figure(runs[name].peak_megabytes, runs[name].capped)
            if name in runs else "failed" for name in names)])

    def mean(name: str) -> str:
        groups = chart.groups.values()
        if not all(name in group for group in groups):
            return "failed"
        return figure(geometric_mean(max(g[name][0], 1) for g in groups),
                      any(group[name][1] for group in groups))

    if times.rows:
        times.rows.append(["Geometric mean, each at least 1", "",
                           *map(mean, names)])
    return [times, memory]
