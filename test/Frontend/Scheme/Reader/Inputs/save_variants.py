"""Saves one program into a folder in the ways that editors do."""

import sys
from pathlib import Path

PROGRAM = '#lang racket/base\n(define λ² "é😀\nz") ; note\n(display λ²)\n'
HEADER = ";; The first three lines of this file were inserted by DrRacket.\n"
WINDOWS = PROGRAM.replace("\n", "\r\n")

FILES = {
    "plain.rkt": PROGRAM.encode(),
    "same/mark.rkt": PROGRAM.encode("utf-8-sig"),
    "same/crlf.rkt": WINDOWS.encode(),
    "same/cr.rkt": PROGRAM.replace("\n", "\r").encode(),
    "same/utf16le.rkt": ("\ufeff" + WINDOWS).encode("utf-16-le"),
    "same/utf16be.rkt": ("\ufeff" + PROGRAM).encode("utf-16-be"),
    "same/unmarked.rkt": PROGRAM.encode("utf-16-le"),
    "same/script.rkt": ("#!/usr/bin/env racket\n" + PROGRAM).encode(),
    "same/header.rkt": (HEADER + "#| a |#\n" + PROGRAM).encode(),
    "same/a café.rkt": PROGRAM.replace(" (", "\u00a0(").rstrip().encode(),
    "latin1.rkt": '#lang racket\n"café"\n'.encode("latin-1"),
    "utf32.rkt": PROGRAM.encode("utf-32"),
    "faulty16.rkt": "#lang racket\r\n(car été)\r\n".encode("utf-16"),
}

for name, content in FILES.items():
    path = Path(sys.argv[1], name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
