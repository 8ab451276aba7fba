"""Checks that the middle-end reads and builds as if Scheme did not exist.

usage: check-layers.py ROOT

No file of the middle-end may name Scheme or Racket, or include a folder that
comes after its own in lib/CMakeLists.txt. Prints each line that does.
"""

import re
import sys
from pathlib import Path
from typing import Iterator, Optional

MIDDLE_END = [
    "lib/Runtime/Core",
    "lib/Calculus",
    "lib/Dialect/Segno",
    "include/segno/Dialect/Segno",
    "lib/Conversion/FuncToSegno",
    "lib/Conversion/SegnoToLLVM",
    "lib/Conversion/UpstreamToLLVM",
    "include/segno/Conversion",
]

SCHEME = re.compile(r"scheme|(?<!b)racket|\.(rkt|scm)\b", re.IGNORECASE)
# Sabry and Felleisen's name for one of their calculi.
CORE_SCHEME = re.compile(r"core[ -]?scheme", re.IGNORECASE)
# Generated from ODS, these declare the passes of several folders.
PASS_DECLARATIONS = re.compile(r"/Passes\.h(\.inc)?$")


def find_layer(path: str, layers: list[str]) -> Optional[int]:
    inner = re.sub(r"^(lib/|include/segno/|segno/)", "", path)
    for index, layer in enumerate(layers):
        if re.match(re.escape(layer) + r"[/.]", inner):
            return index
    return None


def find_faults(path: str, line: str, layers: list[str]) -> Iterator[str]:
    if path.startswith("lib/Calculus/"):
        line = CORE_SCHEME.sub("", line)
    if SCHEME.search(line):
        yield "names Scheme"
    include = re.match(r'#?\s*include\s*["<](.*)[">]', line)
    if not include or PASS_DECLARATIONS.search(include[1]):
        return
    own, used = find_layer(path, layers), find_layer(include[1], layers)
    if own is not None and used is not None and used > own:
        yield f"includes {layers[used]}, which comes after {layers[own]}"


def main() -> int:
    root = Path(sys.argv[1])
    layers = re.findall(r"add_subdirectory\((.*)\)",
                        (root / "lib/CMakeLists.txt").read_text("utf-8"))
    faults = []
    for folder in MIDDLE_END:
        files = sorted(f for f in (root / folder).rglob("*") if f.is_file())
        if not files:
            faults.append(f"{folder}: has no files")
        for file in files:
            path = file.relative_to(root).as_posix()
            lines = file.read_text("utf-8").splitlines()
            faults += [f"{path}:{number}: {fault}"
                       for number, line in enumerate(lines, 1)
                       for fault in find_faults(path, line, layers)]
    sys.stdout.writelines(fault + "\n" for fault in faults)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
