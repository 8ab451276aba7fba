"""Parses and verifies each ```mlir example in the .td files under a folder.

usage: check-ods-examples.py FOLDER

An example is a fragment, so it is tried in each place where ops can stand, and
must verify in one. Each free value gets the type that the parser asks for.
"""

import re
import subprocess
import sys
import textwrap
from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path

SEPARATOR = "// -----\n"

# What only the module can define, for the examples that use these names.
STATICS = {
    "@search": "func.func private @search() -> i64",
    "%main": """%main = segno.lambda () : !segno.fn<() -> i32> {
                  %0 = arith.constant 0 : i32
                  segno.yield %0 : i32
                }""",
    "%add": """%add = segno.code direct [%0: i64] (%1: i64)
                   : !segno.fn<(i64) -> i64> { segno.unreachable }""",
}

DIRECT = "segno.lambda () : !segno.fn<() -> ()> {\nHERE\nsegno.yield }"
CCS = "segno.lambda (%.k: !segno.cont<>) : !segno.fn<() -> ()> {\nHERE }"
CLOSED = "segno.code direct () : !segno.fn<() -> ()> {\nHERE }"
PLACES = ["HERE", DIRECT, CCS, CLOSED] + [
    place.replace("HERE", "HERE\nsegno.unreachable") for place in (CCS, CLOSED)]


@dataclass
class Example:
    origin: str
    text: str
    statics: list[str] = field(default_factory=list)
    types: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        names = dict.fromkeys(re.findall(r"[%@]\w+",
                                         re.sub(r'".*?"', "", self.text)))
        for name in names:
            if re.search(rf"{name}(:|(, %\w+)* =)|(in|func|private) {name}\b",
                         self.text):
                continue
            if name in STATICS:
                self.statics.append(STATICS[name])
            elif name.startswith("%"):
                self.types[name] = "none"

    def put_in(self, place: str) -> str:
        values = [f"{name} = segno.identity : {type}"
                  if type.startswith("!segno.cont")
                  else f'{name} = segno.free "free" : {type}'
                  for name, type in self.types.items()]
        body = place.replace("HERE", "\n".join([*values, self.text]))
        return "\n".join(["module attributes {segno.contracted} {",
                          *self.statics, body, "}\n"])


def find_errors(modules: list[str]) -> list[str]:
    """Returns what segno-opt says against each module, or the empty string."""
    result = subprocess.run(["segno-opt", "--split-input-file"], text=True,
                            input=SEPARATOR.join(modules), capture_output=True)
    ends = list(accumulate((module + SEPARATOR).count("\n")
                           for module in modules))
    errors = [""] * len(modules)
    for line, message in re.findall(r"^<stdin>:(\d+):\d+: error: (.*)",
                                    result.stderr, re.M):
        index = bisect_left(ends, int(line))
        errors[index] = errors[index] or message
    failed = [not output.strip() for output in result.stdout.split(SEPARATOR)]
    if failed != [bool(error) for error in errors]:
        sys.exit(f"segno-opt failed:\n{result.stderr}")
    return errors


def infer_types(examples: list[Example]) -> None:
    while examples:
        errors = find_errors([example.put_in(DIRECT) for example in examples])
        improved = []
        for example, error in zip(examples, errors):
            use = re.match(r"use of value '(%\w+)' expects different type "
                           r"than prior uses: '(.*)' vs 'none'", error)
            if use and example.types.get(use[1]) == "none":
                example.types[use[1]] = use[2]
                improved.append(example)
        examples = improved


def main() -> int:
    examples = []
    for file in sorted(Path(sys.argv[1]).rglob("*.td")):
        source = file.read_text()
        for block in re.finditer(r"```mlir\n(.*?)```", source, re.S):
            line = source.count("\n", 0, block.start()) + 1
            examples.append(Example(f"{file}:{line}",
                                    textwrap.dedent(block[1])))
    if not examples:
        sys.exit("there is no example")
    infer_types(examples)
    errors = iter(find_errors([example.put_in(place) for example in examples
                               for place in PLACES]))
    status = 0
    for example in examples:
        attempts = [next(errors) for _ in PLACES]
        if all(attempts):
            status = 1
            print(f"{example.origin}: this example verifies nowhere",
                  *dict.fromkeys(attempts), sep="\n  ")
    return status


if __name__ == "__main__":
    sys.exit(main())
