"""Prints "NAME: REACH" for each static function in --segno-print-control's."""

import re
import sys

for name, reach in re.findall(
        r'^  %\S+ = segno\.lambda [^"\n]*"([^"]*)".*?^  } {reach = "([^"]*)"',
        sys.stdin.read(), re.MULTILINE | re.DOTALL):
    print(f"{name}: {reach}")
