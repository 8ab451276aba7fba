"""Runs segno-opt on each case of a file, and compares the whole result.

usage: check-rewrite.py [--frame FRAME] FILE FLAG...

Lines `// -----` separate the cases. In a case, the IR after `// BECOMES` is
what the flags must make of the IR before it. A case without that line must
come out unchanged. A file needs cases of both kinds. Both sides are printed by
segno-opt, so the names of values do not matter.

A line that ends in `// REPEAT N` stands for N copies of itself.

With a frame, each side of a case replaces the frame's line `// MAIN`. If the
side has such a line too, what precedes it replaces `// STATICS`.
"""

import argparse
import difflib
import re
import subprocess
import sys
from pathlib import Path

SEPARATOR = "// -----\n"


def split_at(marker: str, text: str) -> list[str]:
    return re.split(rf"^ *// {marker}\n", text, flags=re.M)


def expand(side: str, frame: str | None) -> str:
    side = re.sub(r"^(.*)// REPEAT (\d+)\n",
                  lambda line: f"{line[1]}\n" * int(line[2]), side, flags=re.M)
    if frame is None:
        return side
    *statics, main = split_at("MAIN", side)
    frame = "".join(statics).join(split_at("STATICS", frame))
    return main.join(split_at("MAIN", frame))


def run(modules: list[str], flags: list[str]) -> list[str]:
    result = subprocess.run(["segno-opt", "--split-input-file", *flags],
                            input=SEPARATOR.join(modules), text=True,
                            stdout=subprocess.PIPE)
    if result.returncode != 0:
        sys.exit(f"segno-opt {' '.join(flags)} failed")
    return [module.strip() for module in result.stdout.split(SEPARATOR)]


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("--frame", type=Path)
    parser.add_argument("file", type=Path)
    parser.add_argument("flags", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    frame = options.frame.read_text() if options.frame else None

    lines, cases, line = [], [], 1
    for case in options.file.read_text().split(SEPARATOR):
        if re.sub(r"//.*", "", case).strip():
            lines.append(line)
            cases.append(split_at("BECOMES", case))
        line += case.count("\n") + 1
    if {len(sides) for sides in cases} != {1, 2}:
        sys.exit("the file needs a case that changes, and one that does not")

    results = run([expand(sides[0], frame) for sides in cases], options.flags)
    wanted = run([expand(sides[-1], frame) for sides in cases], [])
    status = 0
    for line, result, want in zip(lines, results, wanted, strict=True):
        if result != want:
            status = 1
            print(f"{options.file}:{line}: this case has another result",
                  *difflib.unified_diff(want.split("\n"), result.split("\n"),
                                        "expected", "result", lineterm=""),
                  sep="\n")
    return status


if __name__ == "__main__":
    sys.exit(main())
