"""Adds to each pass in the reference an example from the tests.

usage: pass_examples.py SEGNO-OPT TEST-FOLDER < PASSES.md

A test marks an example with a line `// EXAMPLE: FLAG...`. The example is the IR
from there to the end of the case, without its comments. The last flag is the
pass that it shows, and any before it prepare that pass's input. MLIR's own
flags, `--mlir-...`, apply throughout. After the flags, `SHOWING TEXT` keeps
only the result's top-level ops with TEXT in their first line.

Exits with status 1, after writing the reference, if a pass has no example.
"""

import re
import shlex
import subprocess
import sys
import textwrap
from collections import defaultdict
from pathlib import Path

MARKED = re.compile(r"^// EXAMPLE: ([^\n]*)\n(.*?)"
                    r"(?=^// -----$|^// BECOMES$|^(?://|#)--- |\Z)",
                    re.M | re.S)
HEADING = re.compile(r"^### `-([\w-]+)`$", re.M)


def remove_comments(ir: str) -> str:
    code = re.sub(r"^ *//.*\n", "", ir, flags=re.M)
    return re.sub(r"\n{3,}", "\n\n", code).strip()


def run(command: list[str], ir: str, test: Path) -> str:
    result = subprocess.run(command, input=ir, text=True,
                            stdout=subprocess.PIPE)
    if result.returncode != 0:
        sys.exit(f"{test}: the example of {command[-1]} does not run")
    return result.stdout.strip()


def select_ops(module: str, text: str, test: Path) -> str:
    ops = re.findall(r"^  \S.*\n(?:(?:   |  [}^]).*\n)*", module, re.M)
    chosen = [op for op in ops if text in op.partition("\n")[0]]
    if not chosen:
        sys.exit(f"{test}: the example's result has no op with '{text}'")
    return textwrap.dedent("".join(chosen)).strip()


def show(segno_opt: str, marker: str, ir: str, test: Path) -> tuple[str, str]:
    """Returns the name of the pass, and the Markdown of before and after."""
    command, _, shown = marker.partition(" SHOWING ")
    flags = shlex.split(command)
    tool = [segno_opt, *(flag for flag in flags if flag.startswith("--mlir-"))]
    *earlier, flag = (flag for flag in flags if flag not in tool)
    name = flag.lstrip("-").partition("=")[0]

    before = remove_comments(ir)
    if earlier:
        before = run([*tool, *earlier], before, test)
    after = run([*tool, flag], before, test)
    # segno-opt upgrades every module, with or without the flag.
    if name != "segno-upgrade" and after == run(tool, before, test):
        sys.exit(f"{test}: {flag} does not change its example")
    if shown:
        after = select_ops(after, shown, test)
    return name, (f"```mlir\n{before}\n```\n\n"
                  f"After `{flag}`{', in part' if shown else ''}:\n\n"
                  f"```mlir\n{after}\n```\n\n")


def find_examples(segno_opt: str, tests: Path) -> dict[str, str]:
    """Returns the text to add, by the name of the pass."""
    examples: dict[str, str] = defaultdict(str)
    for test in sorted([*tests.rglob("*.mlir"), *tests.rglob("*.test")]):
        for marker, ir in MARKED.findall(test.read_text(errors="replace")):
            name, text = show(segno_opt, marker, ir, test)
            link = f"[`{test.name}`](../../test/{test.relative_to(tests)})"
            examples[name] += f"#### Example\n\nFrom {link}:\n\n{text}"
    return examples


def main() -> int:
    examples = find_examples(sys.argv[1], Path(sys.argv[2]))
    opening, *sections = HEADING.split(sys.stdin.read())
    text, faults = opening, []
    for name, description in zip(sections[::2], sections[1::2]):
        if name not in examples:
            faults.append(f"--{name} has no example; mark a case of its test "
                          f"with the line `// EXAMPLE: --{name}`")
        text += f"### `-{name}`{description.rstrip()}\n\n"
        text += examples.pop(name, "")
    faults += [f"--{name} has an example, but is in no Passes.td"
               for name in examples]
    print(text.rstrip())
    for fault in faults:
        print(fault, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
