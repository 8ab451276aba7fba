"""Tables in Markdown, and bar charts in SVG."""

import math
from dataclasses import dataclass, field
from html import escape
from typing import Optional

COLOURS = ["#0072b2", "#e69f00", "#999999", "#009e73"]


def figure(value: float, is_bound: bool = False) -> str:
    """Rounds to what a timing can bear. A lower bound is marked with >."""
    digits = 0 if value >= 100 else 1 if value >= 10 else 2
    return f"{'>' * is_bound}{value:.{digits}f}"


@dataclass
class Chart:
    """Ratios on a logarithmic scale, whose bars start from 1."""

    title: str
    series: list[str]
    # For each group and series, a ratio and whether it is a lower bound.
    groups: dict[str, dict[str, tuple[float, bool]]] = field(
        default_factory=dict)

    def svg(self) -> str:
        left, width, top, bar = 130, 560, 64, 12
        ratios = [ratio for group in self.groups.values()
                  for ratio, _ in group.values()]
        low = math.floor(math.log10(min([1, *ratios])))
        high = math.ceil(math.log10(max([10, *ratios])))
        pitch = bar * (len(self.series) + 1)
        bottom = top + pitch * len(self.groups)

        def x_of(ratio: float) -> float:
            return left + width * (math.log10(ratio) - low) / (high - low)

        def text(x: float, y: float, words: str, style: str = "") -> str:
            return f'<text x="{x:.0f}" y="{y}" {style}>{escape(words)}</text>'

        def box(x: float, y: float, w: float, h: float, fill: str) -> str:
            return (f'<rect x="{x:.1f}" y="{y}" width="{max(w, 1):.1f}" '
                    f'height="{h}" fill="{fill}"/>')

        size = left + width + 50, bottom + 24
        shapes = [box(0, 0, *size, "white"),
                  text(left, 22, self.title, 'font-size="15"')]
        for power in range(low, high + 1):
            x = x_of(10**power)
            shapes += [box(x, top - 6, 1, bottom - top, "#ddd"),
                       text(x, bottom + 10, f"{10**power:g}×",
                            'text-anchor="middle"')]
        for index, (name, colour) in enumerate(zip(self.series, COLOURS)):
            shapes += [box(left + 120 * index, 34, bar, bar, colour),
                       text(left + 120 * index + 18, 44, name)]
            for row, group in enumerate(self.groups.values()):
                if name in group:
                    y = top + pitch * row + bar * index
                    start, end = sorted([x_of(1), x_of(group[name][0])])
                    shapes += [box(start, y, end - start, bar - 1, colour),
                               text(end + 4, y + 9, figure(*group[name]),
                                    'font-size="10"')]
        shapes += [text(left - 8, top + pitch * row + pitch // 2 - 2, name,
                        'text-anchor="end"')
                   for row, name in enumerate(self.groups)]
        return ('<svg xmlns="http://www.w3.org/2000/svg" '
                f'width="{size[0]}" height="{size[1]}" font-size="12" '
                'font-family="sans-serif">\n' + "\n".join(shapes)
                + "\n</svg>\n")


@dataclass
class Table:
    title: str
    columns: list[str]
    rows: list[list[str]] = field(default_factory=list)
    chart: Optional[Chart] = None

    def markdown(self) -> str:
        widths = [max(map(len, column))
                  for column in zip(self.columns, *self.rows)]

        def line(cells: list[str]) -> str:
            padded = [cell.rjust(width) if index else cell.ljust(width)
                      for index, (cell, width) in enumerate(zip(cells, widths))]
            return f"| {' | '.join(padded)} |\n"

        rule = ["-" * widths[0], *("-" * (w - 1) + ":" for w in widths[1:])]
        return f"### {self.title}\n\n" + "".join(
            map(line, [self.columns, rule, *self.rows]))
