"""What happens where two parts meet. Each question is answered once, however often the pair recurs."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from partproof.core.errors import ToolError
from partproof.fit import clear
from partproof.fit.body import Body
from partproof.fit.overlap import Overlap, overlap
from partproof.fit.swept import Swept, swept
from partproof.fit.threads import Seating, Sleeve, bores_of, seating
from partproof.fit.triangles import inverse, moved
from partproof.model import Part, Shank, at
from partproof.model.space import Matrix, matrix_of
from partproof.model.standin import StandIn
from partproof.model.topology import TOLERANCE

RUNNING_CLEARANCE = 0.15  # mm; parts that come this close hold each other


@dataclass(frozen=True, eq=False)
class Piece:
    """A body where it stands in its part, and the axis about which it is most likely to be round."""

    body: Body
    matrix: Matrix
    axis: Matrix

    @cached_property
    def swept(self) -> Swept | None:
        return swept(self.body, self.axis)


class Meetings:
    """The memory of one fit check. It lets go of all meshes when the check ends."""

    def __init__(self) -> None:
        self.known: dict[tuple[str, str, bytes, float], Meeting] = {}
        #: How many pairs of bodies each method settled.
        self.methods: Counter[str] = Counter()
        #: The paths of pairs that held each other in an earlier position, and so are asked first.
        self.held: set[tuple[str, str]] = set()
        self.bores = cache(bores_of)
        self.pieces = cache(self._pieces)
        self._body = cache(Body)
        self._same: dict[str, Part] = {}

    def of(self, first: Part, second: Part, matrix: Matrix, key: bytes, depth: float) -> "Meeting":
        """`matrix` places the second part in the first's coordinates, and `key` is that matrix rounded."""
        question = first.digest, second.digest, key, depth
        if question not in self.known:
            first, second = (self._same.setdefault(part.digest, part) for part in (first, second))
            self.known[question] = Meeting(self, first, second, matrix, max(depth, TOLERANCE))
        return self.known[question]

    def _pieces(self, part: Part) -> list[Piece]:
        if stand_ins := part.features_of(StandIn):
            return [Piece(self._body(s.solid), matrix_of(at(s.origin, s.z, s.x)), np.eye(4)) for s in stand_ins]
        shanks = part.features_of(Shank)
        axis = matrix_of(at(shanks[0].start, shanks[0].axis)) if shanks else np.eye(4)
        return [Piece(Body(part.brep, np.array(part.box)), np.eye(4), axis)]


class Meeting:
    def __init__(self, memory: Meetings, first: Part, second: Part, matrix: Matrix, depth: float) -> None:
        self._memory, self._first, self._second, self._matrix, self._depth = memory, first, second, matrix, depth
        #: The first part's shanks in the second's holes, and the other way round.
        self.seatings = self._seating(first, second, inverse(matrix)), self._seating(second, first, matrix)
        self.threaded = any(seat.sleeves for seat in self.seatings)
        #: In the first part's coordinates.
        self.overlaps: list[Overlap] = []
        self.doubt = ""
        #: Whether it took more than boxes to tell them apart, which makes it likely that they touch.
        self.close = False
        sleeves = [sleeve.moved(matrix) for sleeve in self.seatings[0].sleeves] + self.seatings[1].sleeves
        for own, other, placement in self._piece_pairs():
            local = [sleeve.moved(inverse(own.matrix)) for sleeve in sleeves]
            try:
                method = self._proof(own, other, placement, local)
                memory.methods[method or "boolean"] += 1
                self.close |= method not in ("boxes", "faces", "mesh")
                if not method and (found := overlap(own.body, other.body, placement, local, depth)):
                    self.overlaps.append(Overlap(found.volume, moved(found.centre, own.matrix)))
            except ToolError as error:
                self.doubt = str(error)

    @cached_property
    def touching(self) -> bool:
        # A pair that overlaps or is in doubt is reported as that, and not a second time as loose.
        if self.threaded or self.overlaps or self.doubt:
            return True
        try:
            return any(
                not clear.boxes_apart(own.body, other.body, placement, RUNNING_CLEARANCE + TOLERANCE)
                and clear.surfaces_within(own.body, other.body, placement, RUNNING_CLEARANCE + TOLERANCE)
                for own, other, placement in self._piece_pairs()
            )
        except ToolError:
            return False

    def _seating(self, pin: Part, host: Part, matrix: Matrix) -> Seating:
        shanks = pin.features_of(Shank)
        return seating(shanks, matrix, self._memory.bores(host)) if shanks else Seating()

    def _piece_pairs(self) -> Iterator[tuple[Piece, Piece, Matrix]]:
        for own in self._memory.pieces(self._first):
            for other in self._memory.pieces(self._second):
                yield own, other, inverse(own.matrix) @ self._matrix @ other.matrix

    def _proof(self, own: Piece, other: Piece, matrix: Matrix, sleeves: list[Sleeve]) -> str:
        """The name of the cheapest method that shows there is no overlap, if any does."""
        if clear.boxes_apart(own.body, other.body, matrix):
            return "boxes"
        back = inverse(matrix)
        views = [(own, other, matrix, sleeves), (other, own, back, [sleeve.moved(back) for sleeve in sleeves])]
        for small, large, placement, threads in sorted(
            views, key=lambda view: np.diff(view[0].body.box, axis=0).prod()
        ):
            if not threads and clear.shared_box_is_empty(small.body, large.body, placement):
                return "faces"
            if small.swept and small.swept.without(threads).is_clear_of(large.body, placement, self._depth):
                return "profile"
            if clear.ball_is_clear(small.body, large.body, placement):
                return "ball"
        if sleeves:
            return ""
        apart = clear.flanks_apart if own.body.free_form and other.body.free_form else clear.surfaces_apart
        return "mesh" if apart(own.body, other.body, matrix) else ""
