"""Runs the benchmarks, and reports them as Markdown tables and SVG charts.

A section is a file in sections/ with a function `run(bench) -> list[Table]`.
"""

import argparse
import importlib
import os
import platform
import re
import sys
from pathlib import Path

from harness import HERE, Bench, Failure

SECTIONS = sorted(file.stem for file in (HERE / "sections").glob("*.py"))
SYSTEMS = ["segno", "chez", "racket"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/dev.sh bench", description=__doc__.splitlines()[0])
    parser.add_argument("sections", nargs="*", metavar="SECTION",
                        help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--programs", metavar="NAME,...",
                        help="only these programs")
    parser.add_argument("--systems", metavar="NAME,...",
                        default=",".join(SYSTEMS),
                        help="only these systems (default: %(default)s)")
    parser.add_argument("--small", action="store_true",
                        help="use the small inputs, to try the harness")
    parser.add_argument("--repeat", type=int, default=3, metavar="N",
                        help="take the best of N runs (default: 3)")
    parser.add_argument("--cap", type=float, default=20, metavar="SECONDS",
                        help="stop a peer after so long (default: 20)")
    parser.add_argument("--cpu-time", action="store_true",
                        help="count processor time, for a busy machine")
    parser.add_argument("--build", type=Path, default=HERE / "../../build",
                        help="the build folder")
    parser.add_argument("--output", type=Path, metavar="FOLDER",
                        help="where results go (default: build/bench)")
    options = parser.parse_args()
    options.systems = options.systems.split(",")
    for names, known in [(options.sections, SECTIONS),
                         (options.systems, SYSTEMS)]:
        for name in names:
            if name not in known:
                parser.error(f"'{name}' is not one of {', '.join(known)}")
    return options


def describe_machine(cpu_time: bool) -> str:
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    model = re.search(r"model name\s*: (.*)", text)
    return (f"{model[1] if model else platform.machine()}, {os.cpu_count()} "
            f"cores; {'processor' if cpu_time else 'wall-clock'} time.\n")


def main() -> int:
    options = parse_arguments()
    bench = Bench(
        build=options.build.resolve(),
        output=(options.output or options.build / "bench").resolve(),
        programs=options.programs.split(",") if options.programs else [],
        systems=options.systems, small=options.small, repeat=options.repeat,
        cap=options.cap, cpu_time=options.cpu_time)
    bench.output.mkdir(parents=True, exist_ok=True)

    parts = [describe_machine(options.cpu_time)]
    for name in options.sections or SECTIONS:
        try:
            tables = importlib.import_module(f"sections.{name}").run(bench)
        except Failure as failure:
            bench.fail(f"{name}: {failure}")
            continue
        for table in (table for table in tables if table.rows):
            parts.append(table.markdown())
            if table.chart:
                (bench.output / f"{name}.svg").write_text(table.chart.svg())
    if len(parts) == 1 and not bench.failures:
        bench.fail("no benchmark matches")

    report = "\n".join(parts)
    print(report)
    (bench.output / "results.md").write_text(report)
    print(f"The tables and charts are in {bench.output}", file=sys.stderr)
    return int(bench.failures > 0)


if __name__ == "__main__":
    sys.exit(main())
