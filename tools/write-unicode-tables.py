#!/usr/bin/env python3
"""Prints the runtime's UnicodeTables.inc, from Python's Unicode database.

The tables hold what the C library's locale cannot tell. Use a Python that has
the same version of Unicode as the Racket that Segno follows.
"""

import sys
import textwrap
import unicodedata
from collections.abc import Callable, Iterable
from itertools import groupby

CHARACTERS = [chr(code) for code in range(sys.maxunicode + 1)]


def spell(text: str) -> str:
    return ",".join(f"0x{ord(c):X}" for c in text)


def print_table(declaration: str, rows: Iterable[str]) -> None:
    cells = ("{" + row + "}," for row in rows)
    print(f"\ninline constexpr {declaration}[] = {{")
    print(textwrap.fill(" ".join(cells), 80, initial_indent="    ",
                        subsequent_indent="    "))
    print("};")


def print_ranges(name: str, holds: Callable[[str], bool]) -> None:
    runs = (list(run) for is_in, run in groupby(CHARACTERS, holds) if is_in)
    print_table(f"CharRange {name}",
                (spell(run[0] + run[-1]) for run in runs))


def print_mappings(name: str, mapping: Callable[[str], str],
                   is_special: Callable[[str], bool]) -> None:
    print_table(f"CaseMapping {name}",
                (spell(c) + ",{" + spell(mapping(c)) + "}"
                 for c in CHARACTERS if is_special(c)))


def is_case_ignorable(c: str) -> bool:
    """Python shows this property only by where it puts a final sigma."""
    return (f"A{c}Σ".lower()[-1], f"1{c}Σ".lower()[-1]) == ("ς", "σ")


def has_category(prefix: str) -> Callable[[str], bool]:
    return lambda c: unicodedata.category(c).startswith(prefix)


print("// Written by tools/write-unicode-tables.py, from Unicode",
      f"{unicodedata.unidata_version}. Do not edit.\n\n// clang-format off")
print_ranges("decimalDigits", has_category("Nd"))
print_ranges("numerals",
             lambda c: c.isnumeric()
             and not unicodedata.name(c).startswith("CJK UNIFIED"))
print_ranges("punctuation", has_category("P"))
print_ranges("formatCharacters", has_category("Cf"))
print_ranges("titleCaseLetters", has_category("Lt"))
print_ranges("caseIgnorables", is_case_ignorable)
print_mappings("specialUpperCases", str.upper, lambda c: len(c.upper()) > 1)
print_mappings("specialTitleCases", str.title,
               lambda c: c.title() != c.upper())
print_mappings("specialFoldings", str.casefold,
               lambda c: c.casefold() != c.lower() or len(c.lower()) > 1)
print("\n// clang-format on")
