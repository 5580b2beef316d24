"""Ruled tables and numbered notes, each hanging from its top left corner at the origin."""

from collections.abc import Sequence
from itertools import accumulate

from partproof.drawing.sheet.items import Box, Group, Item, Line, outline
from partproof.drawing.sheet.lettering import HEIGHT, LEADING, label, length_of, paragraph, wrapped

PADDING = 1.3
LINE = HEIGHT * LEADING


def table(
    title: str,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    facts: Sequence[tuple[object, ...]] = (),
    widest: float = 70,
) -> Group:
    """Cells wrap at `widest` mm. `facts` has an entry for each row, or none."""
    heading = [header] if header else []
    cells = [[wrapped(cell, widest) for cell in row] for row in (*heading, *rows)]
    widths = [max(length_of(line) for cell in column for line in cell) for column in zip(*cells, strict=True)]
    lefts = [0.0, *accumulate(width + 2 * PADDING for width in widths)]
    stated = [()] * len(heading) + list(facts or [()] * len(rows))
    items: list[Item] = [label(title, 1.5j)] if title else []
    top = 0.0
    for index, (row, row_facts) in enumerate(zip(cells, stated, strict=True)):
        words = [
            paragraph(cell, complex(left + PADDING, top - PADDING)) for left, cell in zip(lefts, row, strict=False)
        ]
        items.append(Group(tuple(cell for cell in words if cell.items), row_facts))
        top -= HEIGHT + 2 * PADDING + LINE * (max(map(len, row)) - 1)
        items.append(Line((1j * top, lefts[-1] + 1j * top), "TEXT" if header and not index else "THIN"))
    items += [Line((left, complex(left, top))) for left in lefts[1:-1]]
    return Group((*items, outline(Box(1j * top, lefts[-1]), "TEXT")))


def tables(
    title: str,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    facts: Sequence[tuple[object, ...]] = (),
    longest: int = 30,
) -> list[Group]:
    """A long table in pieces of at most `longest` rows, which pack better."""
    if not rows:
        return []
    step = -(-len(rows) // -(-len(rows) // longest))
    return [
        table(
            f"{title} (continued)" if start else title, header, rows[start : start + step], facts[start : start + step]
        )
        for start in range(0, len(rows), step)
    ]


def notes(lines: Sequence[str], facts: Sequence[tuple[object, ...]] = (), width: float = 110) -> Group:
    items: list[Item] = [label("NOTES", -1j * HEIGHT)]
    top = -LINE
    for index, (line, stated) in enumerate(zip(lines, facts or [()] * len(lines), strict=True), start=1):
        text = wrapped(line, width - 6)
        items += [paragraph([f"{index}."], 1j * top), Group((paragraph(text, 6 + 1j * top),), stated)]
        top -= LINE * len(text)
    return Group(tuple(items))
