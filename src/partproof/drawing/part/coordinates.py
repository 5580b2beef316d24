"""Tables of holes and points, with their tags and axes in the view."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from string import ascii_uppercase

import numpy as np

from partproof.drawing.part.canvas import Canvas
from partproof.drawing.part.facts import Position
from partproof.drawing.part.hole_text import profile_of
from partproof.drawing.part.needs import Holes, Place
from partproof.drawing.part.spelling import NAMES
from partproof.drawing.sheet.dimensions import arrowhead
from partproof.drawing.sheet.items import Arc, Group, Line
from partproof.drawing.sheet.lettering import label, number
from partproof.drawing.sheet.tables import tables
from partproof.drawing.solid.bores import Bore
from partproof.drawing.solid.surfaces import AXES, NEAR

_SHORTEST_ROW = 4


def tag_letters() -> Iterator[str]:
    """F, P and S are kept for faces, points and slanted holes."""
    letters = [letter for letter in ascii_uppercase if letter not in "FIOPQSXYZ"]
    return (letter * length for length in count(1) for letter in letters)


def draw_axes(canvas: Canvas) -> None:
    """The origin that tables count from, with an arrow out of the view along each axis."""
    origin, box = canvas.at(canvas.survey.origin.point), canvas.space.outline
    canvas.space.add(Arc(origin, 1.2, "TEXT"))
    for axis in canvas.axes:
        way = canvas.view.camera.see(AXES[axis])
        tip = origin + way * (max(((corner - origin) / way).real for corner in box.corners) + 7)
        name = label(NAMES[axis], tip + 2.6 * way, 3, anchor=0.5 + 0.5j)
        canvas.space.add(Group((Line((origin, tip), "DIMENSION"), arrowhead(tip, origin), name)))


def hole_table(canvas: Canvas, groups: Sequence[Holes], letters: Iterator[str]) -> None:
    origin, axes = canvas.survey.origin.point, tuple(sorted(canvas.axes))
    rows, facts = [], []
    for group in sorted(groups, key=lambda group: round(group.bores[0].main.first, 3)):
        letter, done = next(letters), 0
        for run in _runs(group.bores, axes):
            tags = {bore: f"{letter}{done + 1 + run.index(bore)}" for bore in (run[0], run[-1])}
            for bore, tag in tags.items():
                canvas.leaders.tag(canvas.at(bore.mouth), bore.steps[0].first / 2 * canvas.scale, tag)
            start, pitch = run[0].mouth - origin, (run[-1].mouth - run[0].mouth) / max(len(run) - 1, 1)
            cells = [
                number(start[a]) + (f" + {len(run) - 1} × {number(pitch[a])}" if pitch[a] > NEAR else "") for a in axes
            ]
            size = ", ".join(group.lines) + (" in each sector" if group.copies > 1 else "")
            rows.append([" to ".join(tags.values()), *cells, size])
            figures = (*start[list(axes)], *(pitch[a] for a in axes if pitch[a] > NEAR))
            facts.append(
                tuple(f for bore in run for f in (Position(bore.mouth, axes, origin, figures), profile_of(bore)))
            )
            done += len(run)
    canvas.extras += tables("HOLES", ["Hole", *(NAMES[axis] for axis in axes), "Size"], rows, facts)


def _runs(bores: list[Bore], axes: tuple[int, ...]) -> list[list[Bore]]:
    """Holes in a line at one pitch, which share a row; the rest one by one."""
    options = []
    for along, across in (axes, axes[::-1]):
        lines = defaultdict(list)
        for bore in sorted(bores, key=lambda bore: bore.mouth[[across, along]].round(3).tolist()):
            lines[round(bore.mouth[across], 3)].append(bore)
        options.append([run for line in lines.values() for run in _even_runs(line, along)])
    return min(options, key=len)


def _even_runs(line: list[Bore], along: int) -> Iterator[list[Bore]]:
    while line:
        places = np.array([bore.mouth[along] for bore in line])
        # Counted in the printed pitch, so that its rounding cannot add up along the row.
        pitch = round(places[1] - places[0], 2) if len(line) > 1 else 0
        off = np.abs(places - places[0] - pitch * np.arange(len(line))) > NEAR
        length = int(off.argmax()) if off.any() else len(line)
        length = length if length >= _SHORTEST_ROW and pitch else 1
        yield line[:length]
        line = line[length:]


def point_table(canvas: Canvas, places: Sequence[Place], numbers: Iterator[int]) -> None:
    origin, axes = canvas.survey.origin.point, tuple(sorted(canvas.axes))
    rows, facts = [], []
    for place in sorted(places, key=lambda place: place.point[list(axes)].round(3).tolist()):
        tag, figures = f"P{next(numbers)}", tuple((place.point - origin)[list(axes)])
        canvas.space.add(Arc(canvas.at(place.point), 0.4, "TEXT"))
        canvas.leaders.tag(canvas.at(place.point), 0.5, tag)
        rows.append([tag, *map(number, figures), place.what])
        facts.append((Position(place.point, axes, origin, figures),))
    canvas.extras += tables("POINTS", ["Point", *(NAMES[axis] for axis in axes), "What"], rows, facts)
