"""Compares Segno with a model, on random typed modules.

usage: random_compare.py FOLDER FIRST-SEED COUNT

A module that differs is left in FOLDER.
"""

import os
import subprocess
import sys
from pathlib import Path

from random_programs import Generator, TooLong

HERE = Path(__file__).parent


def run(command, **environment):
    return subprocess.run(["prlimit", "--cpu=120", *command], text=True,
                          capture_output=True,
                          env={**os.environ, **environment})


def find_fault(source, output, error, is_well_typed):
    executable = source.with_name("program")
    for level in "-O0", "-O2":
        built = run(["segno", "build", "--verify-each", level, source, "-o",
                     executable])
        if built.returncode != 0:
            errors = [line for line in built.stderr.splitlines()
                      if ": error: " in line]
            # Even a shift that never runs is refused under the wrong reset.
            if not is_well_typed and "has the answer type" in "".join(errors):
                return None
            return f"{level}: build status {built.returncode} {errors[:1]}"
        # glibc then overwrites what is freed.
        for settings in {}, {"SEGNO_NURSERY": "1", "MALLOC_PERTURB_": "90"}:
            result = run([executable], **settings)
            if result.stdout != output:
                return f"{level} {settings}: wrong output {result.stderr}"
            if result.returncode != bool(error) or error not in result.stderr:
                return f"{level} {settings}: status {result.returncode}"
    return None


def main():
    folder, seed, count = Path(sys.argv[1]), *map(int, sys.argv[2:])
    folder.mkdir(parents=True, exist_ok=True)
    sys.setrecursionlimit(10**6)
    prelude = "".join((HERE / name).read_text()
                      for name in ["random-prelude.mlir", "print.mlir"])
    faults = 0
    while count > 0:
        source = folder / f"{seed}.mlir"
        generator = Generator(seed)
        try:
            text, output, error = generator.module()
        except TooLong:
            continue
        finally:
            seed += 1
        count -= 1
        source.write_text(text + prelude)
        if fault := find_fault(source, output, error or "",
                               generator.is_well_typed):
            source.with_suffix(".out").write_text(output)
            print(f"{source}: {fault}", flush=True)
            faults += 1
        else:
            source.unlink()
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
