"""Checks, or with --update rewrites, the list of names that ends a docs page.

Standard input is what segno-scheme-library prints.
"""

import argparse
import difflib
import sys
import textwrap
from collections import defaultdict
from pathlib import Path

HEADING = "## Every name\n"
LABELS = {"syntax": "Syntax", "value": "Values"}


def render(lines):
    modules = defaultdict(lambda: defaultdict(list))
    for line in lines:
        module, kind, name = line.split()
        modules[module][kind].append(f"`{name}`")
    text = ""
    for module in sorted(modules, key=lambda m: (m == "r7rs", m)):
        text += f"\n### {module}\n"
        for kind, names in sorted(modules[module].items()):
            paragraph = f"{LABELS[kind]}: " + " ".join(sorted(names))
            text += "\n" + textwrap.fill(
                paragraph, 150, break_on_hyphens=False) + "\n"
    return text


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--update", action="store_true")
parser.add_argument("page", type=Path)
options = parser.parse_args()

prose, listed = options.page.read_text().split(HEADING)
actual = render(sys.stdin)
if options.update:
    options.page.write_text(prose + HEADING + actual)
elif listed != actual:
    changes = difflib.unified_diff(listed.split(), actual.split(), n=0)
    sys.exit("\n".join(changes) + "\nThe page says how to update its list.")
