"""The translations of terms with 10,000 nodes, from text to text."""

from harness import Bench
from report import Table, figure


def balanced(nodes: int) -> str:
    if nodes < 3:
        return "x"
    return f"({balanced(nodes // 2)} {balanced(nodes - nodes // 2 - 1)})"


def shapes(nodes: int) -> dict[str, str]:
    """Terms without lets, so that ⋄ takes their images, and two with."""
    pairs, lets = nodes // 2, nodes // 4
    return {
        "balanced": balanced(nodes + nodes // 4),
        "arguments": "f" + " x" * pairs,
        "calls": "f (" * pairs + "x" + ")" * pairs,
        "lambdas": "λx. " * nodes + "x",
        "resets": "<" * nodes + "x" + ">" * nodes,
        "shifts": "shift k. k <" * (nodes // 6) + "x" + ">" * (nodes // 6),
        "lets": "let x = f x in " * lets + "x",
        "nested-lets": "let x = " * lets + "x" + " in f x" * lets,
    }


def run(bench: Bench) -> list[Table]:
    nodes = 100 if bench.small else 10_000
    verbs = ["cps", "ds", "kernel", "unlet", "diamond"]
    table = Table(f"Translating a term of {nodes:,} nodes (s)",
                  ["Shape", *verbs])
    for name, term in shapes(nodes).items():
        if not bench.wants(name):
            continue
        image = bench.call([bench.segno, "term", "cps"], term)
        kernel = bench.call([bench.segno, "term", "kernel"], term)
        row = [name]
        for verb, text in zip(verbs, [term, image, term, kernel, image]):
            if verb == "diamond" and "let" in term:
                row.append("")
                continue
            row.append(figure(bench.measure(
                f"{verb} of {name}", [bench.segno, "term", verb],
                text).seconds))
        table.rows.append(row)
    return [table]
