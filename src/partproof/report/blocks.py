"""The pieces that a report is made of. The page and the PDF are both set from these, so they say the same."""

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Cell:
    text: str
    #: A smaller second line.
    note: str = ""
    #: A verdict, which is shown as a badge.
    tone: str = ""
    #: A file beside the report, or "#" and a section's anchor.
    link: str = ""
    #: A margin, which is shown as a bar.
    bar: float | None = None


@dataclass(frozen=True)
class Table:
    caption: str
    #: One that starts with ">" stands over numbers, which are set to the right.
    heads: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    #: The column that takes up spare width.
    wide: int = 0
    #: Closed at first on the page.
    folded: bool = False
    totals: bool = False
    kind: str = "table"


@dataclass(frozen=True)
class Fact:
    label: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class Facts:
    caption: str
    facts: Sequence[Fact]
    kind: str = "facts"


@dataclass(frozen=True)
class Bullets:
    caption: str
    lines: Sequence[str]
    tone: str = ""
    kind: str = "bullets"


@dataclass(frozen=True)
class Paragraph:
    text: str
    kind: str = "paragraph"


@dataclass(frozen=True)
class Step:
    name: str
    formula: str
    #: The formula with the numbers put in, where that can be done.
    numbers: str
    inputs: str
    result: str


@dataclass(frozen=True)
class Working:
    steps: Sequence[Step]
    kind: str = "working"


@dataclass(frozen=True)
class Picture:
    caption: str
    #: Its key among the report's images, if it has a still.
    image: str
    #: The page's 3D view of it: a pose, or a field's place in the study's list.
    view: int = 0


@dataclass(frozen=True)
class Figure:
    """Pictures of one thing. The page shows one at a time, in 3D where it can; the PDF shows all."""

    pictures: Sequence[Picture]
    #: Its key among the report's 3D models.
    model: str
    kind: str = "figure"


@dataclass(frozen=True)
class Plots:
    pictures: Sequence[Picture]
    kind: str = "plots"


Block = Table | Facts | Bullets | Paragraph | Working | Figure | Plots


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    blocks: Sequence[Block] = ()
    subtitle: str = ""
    #: A verdict, or "information".
    tone: str = ""
    sections: Sequence["Section"] = ()


@dataclass
class Media:
    """What the blocks refer to: image files by name, and packed 3D models."""

    images: dict[str, bytes] = field(default_factory=dict)
    models: dict[str, str] = field(default_factory=dict)

    def add_image(self, data: bytes, ending: str) -> str:
        name = f"{len(self.images) + 1}.{ending}"
        self.images[name] = data
        return name


def table(
    caption: str,
    heads: Sequence[str],
    rows: Sequence[Sequence[Cell | str]],
    *,
    wide: int = 0,
    folded: bool = False,
    totals: bool = False,
) -> list[Block]:
    """Without its empty columns, and no table at all if there are no rows."""
    cells = [[Cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    kept = [place for place in range(len(heads)) if any(row[place].text or row[place].bar for row in cells)]
    if not kept:
        return []
    wide = kept.index(wide) if wide in kept else 0
    return [Table(caption, [heads[i] for i in kept], [[row[i] for i in kept] for row in cells], wide, folded, totals)]


def bullets(caption: str, lines: Sequence[str], tone: str = "") -> list[Block]:
    return [Bullets(caption, list(map(str, lines)), tone)] if lines else []
