"""Checks that the compiler and `read` make the same of generated texts.

Usage: compare_readers.py LANGUAGE FOLDER [SEED]

Each text is quoted in a program. The compiler refuses some. A second program
must then fail to read just those, and read each other one as it was quoted.
"""

import random
import re
import subprocess
import sys
from pathlib import Path

TEXTS = 200

NUMBER_PARTS = "0 1 7 12 + - . / e # @ i inf.0 nan.0 99999999999999999999"
NAME_PARTS = ["a", "B", "λ", "1", ".", "#", "+", "|a (|", "\\(", "\\|"]
ESCAPES = ["a", "λ", "😀", "4", ";", " ", "\n", r"\n", r"\e", r"\"", r"\'",
           r"\\", r"\|", r"\x4", r"\x41", r"\x3bb;", r"\u3bb", r"\U1F600",
           r"\ud83d\ude00", r"\ud83d", r"\101", r"\7", "\\\n", "\\ \n"]
CHARACTERS = ("a λ ( ; 1 x u 101 12 u41 u00411 U1F600 uD800 nul null Space "
              "alarm escape delete rubout linefeed ab a1 λx").split()
OTHERS = ["#t", "#F", "#true", "#tx", "#:a", "#:1", "#%a", "#<<E\n a\nE\n",
          "#hash((a . 1) [b . 2])", "#hasheqv()", "#hash(a)", "#3(a)"]
GAPS = [" ", " ", " ", "\n", "\ufeff", "\u00a0", " ;(\n", " #|(#||#|#",
        " #;a ", " #!/x\n"]
PREFIXES = ["'", "`", ",", ",@", "#'", "#,@", "#&", "#;1 "]
BRACKETS = ["()", "[]", "{}", "()"]


def some(parts: list[str]) -> str:
    return "".join(random.choices(parts, k=random.randint(1, 4)))


def atom(characters: list[str]) -> str:
    prefix = random.choice(["", "", "", "", "#e", "#i", "#x"])
    bars = some([part for part in NAME_PARTS if "|" not in part])
    return random.choice([
        prefix + re.sub(r"^#", "1", some(NUMBER_PARTS.split())),
        "a" + some(NAME_PARTS),
        f"|{bars}|",
        f'"{some(ESCAPES)}"',
        f'"{some(ESCAPES)}"',
        "#\\" + random.choice(characters),
        random.choice(OTHERS),
    ])


def datum(characters: list[str], depth: int) -> str:
    if depth == 0 or random.random() < 0.4:
        return atom(characters)
    if random.random() < 0.3:
        return random.choice(PREFIXES) + datum(characters, depth - 1)
    items = [datum(characters, depth - 1) for _ in range(random.randint(0, 3))]
    while random.random() < 0.15:
        items.insert(random.randint(0, len(items)), ".")
    opener, closer = tuple(random.choice(BRACKETS))
    return (random.choice(["", "", "#"]) + opener
            + "".join(item + random.choice(GAPS) for item in items) + closer)


def find_refused(header: str, texts: list[str], path: Path) -> set[int]:
    path.write_text(header + "".join(f"'{text}\n" for text in texts))
    owners = [-1, -1] + [index for index, text in enumerate(texts)
                         for _ in text.split("\n")]
    errors = subprocess.run(["segno-translate", "--import-scheme", path],
                            capture_output=True, text=True).stderr
    if "too many errors" in errors:
        half = len(texts) // 2
        return (find_refused(header, texts[:half], path)
                | {half + index
                   for index in find_refused(header, texts[half:], path)})
    return {owners[int(line)]
            for line in re.findall(r":(\d+):\d+: error: ", errors)}


def main(language: str, folder: str, seed: str = "0") -> None:
    random.seed(seed)
    # In a module, only a literal may have R7RS's `#\x41`.
    characters = CHARACTERS + (["x41", "x3BB"] if language == "r7rs" else [])
    texts = [f"({datum(characters, 2)}\n)" for _ in range(TEXTS)]
    header, path = f"#lang {language}\n", Path(folder, "texts.rkt")
    refused = find_refused(header, texts, path)
    assert TEXTS // 10 < len(refused) < TEXTS // 2, len(refused)

    quoted = "\n".join("refused" if index in refused else text
                       for index, text in enumerate(texts))
    path.write_text(f"""{header}
(define (read-text text)
  (with-handlers ([exn:fail:read? (lambda (error) 'refused)])
    (read (open-input-string text))))
(for ([expected '({quoted})])
  (let ([text (read-string (string->number (read-line)))])
    (unless (equal? (read-text text) expected)
      (printf "~s: ~s in source, ~s by read~n" text expected (read-text text))
      (exit 1))))
""")
    subprocess.run(["segno", "run", "-O0", path], check=True, text=True,
                   input="".join(f"{len(text)}\n{text}" for text in texts))


main(*sys.argv[1:])
