"""Runs the ```console blocks of a file, and compares what they print.

usage: check-transcript.py FILE FOLDER

A line that starts with "$ " is a command, run by bash in FOLDER. The lines
after it are all that it prints. It must fail exactly when they hold "error: ".
"""

import difflib
import re
import subprocess
import sys
from pathlib import Path


def check(command: str, expected: str, folder: Path) -> bool:
    result = subprocess.run(["bash", "-o", "pipefail", "-c", command],
                            cwd=folder, text=True, timeout=300,
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT)
    status = int("error: " in expected)
    if (result.stdout, result.returncode) == (expected, status):
        return True
    print(f"$ {command}\nstatus {result.returncode}, expected {status}")
    sys.stdout.writelines(difflib.unified_diff(
        expected.splitlines(True), result.stdout.splitlines(True),
        "expected", "printed"))
    return False


def main() -> int:
    source, folder = map(Path, sys.argv[1:])
    folder.mkdir(parents=True, exist_ok=True)
    blocks = re.findall(r"^```console\n(.*?)^```$", source.read_text("utf-8"),
                        re.MULTILINE | re.DOTALL)
    passed = []
    for entry in re.split(r"^\$ ", "".join(blocks), flags=re.MULTILINE)[1:]:
        command, _, expected = entry.partition("\n")
        passed.append(check(command, expected, folder))
    if not passed:
        print(f"{source} has no commands")
    return int(not passed or not all(passed))


if __name__ == "__main__":
    sys.exit(main())
