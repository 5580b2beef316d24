"""A bent part as it is cut, with its bend lines."""

from partproof.drawing.sheet.items import Group, Line, Stroke
from partproof.drawing.sheet.leaders import Leaders, Target
from partproof.drawing.sheet.lengths import Span, margins_of
from partproof.drawing.sheet.lettering import label, number
from partproof.drawing.sheet.space import Space
from partproof.drawing.views.camera import TOP
from partproof.drawing.views.hidden_lines import project
from partproof.model import brep
from partproof.model.features import FlatPattern


def flat_outline(pattern: FlatPattern) -> list[Stroke]:
    return project(brep.loads(pattern.face), TOP, hidden=False)


def flat_view(pattern: FlatPattern, outline: list[Stroke], scale: float) -> Group:
    space = Space(stroke.placed(0, scale) for stroke in outline)
    leaders, margins, box = Leaders(space), margins_of(space, scale), space.outline
    lines = [(complex(*bend.start) * scale, complex(*bend.end) * scale) for bend in pattern.bends]
    for line in lines:
        space.add(Line(line, "BEND"))
    for upright, far in ((False, box.corners[1]), (True, box.corners[3])):
        margin = margins[upright, -1]
        ends = {round(margin.along(end), 3): end for line in lines for end in sorted(line, key=margin.out)}
        inner = [end for at, end in ends.items() if margin.along(box.low) + 0.01 < at < margin.along(far) - 0.01]
        margin.stack([Span(box.low, end) for end in (*inner, far)])
    for bend, (start, end) in zip(pattern.bends, lines, strict=True):
        words = (
            f"Bend {'up' if bend.angle > 0 else 'down'} {number(abs(bend.angle))}°, R{number(bend.inner_radius)} inside"
        )
        leaders.call_out([Target(start + share * (end - start), 0) for share in (0.9, 0.7, 0.5, 0.3, 0.1)], [words])
    drawn = space.finished()
    return Group((drawn, label("FLAT PATTERN", complex(box.centre.real, drawn.box.high.imag + 3), 3.5, anchor=0.5)))
