"""The generators of the example front end, beside C++20 coroutines."""

from pathlib import Path

from harness import PROGRAMS, ROOT, Bench
from report import Table, figure

SIZES = {"loop": 500_000_000, "tree": 30_000_000}


def build_fermata(bench: Bench) -> Path:
    cmake = bench.setting("CMAKE_COMMAND")
    prefix, folder = bench.output / "installed", bench.output / "fermata"
    bench.call([cmake, "--install", bench.build, "--prefix", prefix])
    bench.call([cmake, "-S", ROOT / "docs/examples/fermata", "-B", folder,
                "-G", bench.setting("CMAKE_GENERATOR"),
                f"-DCMAKE_CXX_COMPILER={bench.setting('CMAKE_CXX_COMPILER')}",
                f"-DCMAKE_PREFIX_PATH={prefix}"])
    bench.call([cmake, "--build", folder])
    return folder / "fermata"


def expected_hash(size: int) -> int:
    """Both programs fold hash * 3 + item over 0 … size - 1, in 64 bits."""
    whole = (pow(3, size, 2**66) - 2 * size - 1) // 4
    return (whole + 2**63) % 2**64 - 2**63


def run(bench: Bench) -> list[Table]:
    names = list(filter(bench.wants, SIZES))
    if not names:
        return []
    table = Table("Generators (ns an item)",
                  ["Program", "Fermata", "C++20", "Ratio"])
    fermata = build_fermata(bench)
    coroutines = bench.compile_c(PROGRAMS / "generators/coroutines.cpp")
    for name in names:
        size = 1000 if bench.small else SIZES[name]
        source, executable = bench.output / f"{name}.fm", bench.output / name
        text = (PROGRAMS / "generators" / source.name).read_text()
        source.write_text(text.replace("SIZE", str(size)))
        bench.call([fermata, source, executable])
        expected = f"{expected_hash(size)}\n"
        ours = bench.measure(f"{name} in Fermata", [executable], "", expected)
        theirs = bench.measure(f"{name} in C++",
                               [*coroutines, name, str(size)], "", expected)
        table.rows.append([name, *map(figure, [
            1e9 * ours.seconds / size, 1e9 * theirs.seconds / size,
            ours.seconds / theirs.seconds])])
    return [table]
