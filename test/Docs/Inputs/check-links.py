"""Prints each link of the manual that leads to no file, or to no heading.

usage: check-links.py PAGE...
"""

import re
import sys
from collections import Counter
from pathlib import Path
from typing import Iterator


def read_prose(page: Path) -> str:
    return re.sub(r"^```.*?^```$", "", page.read_text("utf-8"),
                  flags=re.M | re.S)


def find_anchors(page: Path) -> Iterator[str]:
    """Names headings as GitHub does, which numbers those that repeat."""
    seen: Counter[str] = Counter()
    for title in re.findall(r"^#+ (.*)", read_prose(page), re.M):
        name = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
        yield f"{name}-{seen[name]}" if seen[name] else name
        seen[name] += 1


def find_broken(page: Path) -> Iterator[str]:
    prose = re.sub(r"`[^`\n]*`", "", read_prose(page))
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor
                                   and anchor not in find_anchors(target)):
            yield f"{page.name}: {link}"


def main() -> int:
    broken = [link for page in sys.argv[1:]
              for link in find_broken(Path(page))]
    sys.stdout.writelines(f"{link} leads nowhere\n" for link in broken)
    return int(bool(broken))


if __name__ == "__main__":
    sys.exit(main())
