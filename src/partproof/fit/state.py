"""Everything that is wrong with an assembly in one position."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from partproof.core import iso
from partproof.fit.pairs import RUNNING_CLEARANCE, Meeting, Meetings
from partproof.fit.triangles import close_boxes, moved, moved_boxes
from partproof.model import Placed, Shank
from partproof.model.assembly import Allowances
from partproof.model.topology import TOLERANCE

LEAST_TURNS = 2  # of thread engaged


@dataclass(frozen=True)
class Finding:
    kind: Literal["overlap", "floating", "fastener", "doubt"]
    parts: tuple[str, ...]
    text: str
    volume: float = 0


Pair = tuple[int, int, Meeting]


def findings_in(leaves: Sequence[Placed], allowed: Allowances, memory: Meetings) -> list[Finding]:
    pairs = list(_neighbours(leaves, allowed, memory))
    groups = _groups(leaves, pairs, memory.held)
    return [*_overlaps(leaves, pairs, allowed), *_fasteners(leaves, pairs), *_floating(leaves, groups, allowed.apart)]


def _neighbours(leaves: Sequence[Placed], allowed: Allowances, memory: Meetings) -> Iterator[Pair]:
    boxes = np.array([moved_boxes(np.array(leaf.part.box), leaf.matrix) for leaf in leaves])
    matrices = np.array([leaf.matrix for leaf in leaves])
    # Ordered by digest, so that a pair is recognised whichever of the two was added first.
    rank = np.argsort(np.argsort([leaf.part.digest for leaf in leaves], kind="stable"))
    pairs = np.hstack([np.array(batch) for batch in close_boxes(boxes, boxes, RUNNING_CLEARANCE + TOLERANCE)])
    pairs = pairs[:, rank[pairs[0]] < rank[pairs[1]]]
    rows, columns = pairs[:, np.lexsort(np.sort(pairs, axis=0)[::-1])]
    placements = np.linalg.inv(matrices)[rows] @ matrices[columns]
    keys = (placements * (100, 100, 100, 1)).round(6) + 0.0
    for row, column, matrix, key in zip(rows, columns, placements, keys, strict=True):
        first, second = leaves[row].part, leaves[column].part
        yield int(row), int(column), memory.of(first, second, matrix, key.tobytes(), allowed.depth(first, second))


def _overlaps(leaves: Sequence[Placed], pairs: Sequence[Pair], allowed: Allowances) -> Iterator[Finding]:
    for row, column, meeting in pairs:
        if not (meeting.overlaps or meeting.doubt):
            continue
        paths = tuple(leaves[index].path for index in sorted((row, column)))
        names = " and ".join(paths)
        if meeting.overlaps:
            volume = sum(overlap.volume for overlap in meeting.overlaps)
            centre = moved(max(meeting.overlaps, key=lambda overlap: overlap.volume).centre, leaves[row].matrix)
            text = f"{names} overlap by {volume:.3g} mm³ round ({', '.join(f'{x:g}' for x in centre.round(1) + 0.0)})"
            if depth := allowed.depth(leaves[row].part, leaves[column].part):
                text += f", deeper than their press fit of {depth:g} mm"
            elif meeting.threaded:
                text += ", outside the thread they share"
            yield Finding("overlap", paths, text, volume)
        else:
            yield Finding("doubt", paths, f"it is not known whether {names} overlap: {meeting.doubt}")


def _fasteners(leaves: Sequence[Placed], pairs: Sequence[Pair]) -> Iterator[Finding]:
    engaged: dict[tuple[int, int], float] = defaultdict(float)
    housed, faulty = set(), set()
    for row, column, meeting in pairs:
        for (pin, host), seat in zip(((row, column), (column, row)), meeting.seatings, strict=True):
            for index, length in seat.engaged.items():
                engaged[pin, index] += length
            if seat.in_a_hole:
                housed.add(pin)
            if seat.faults:
                faulty.add(pin)
                paths = leaves[pin].path, leaves[host].path
                yield Finding("fastener", paths, f"{paths[0]} {seat.faults[0]} {paths[1]}")
    for number, leaf in enumerate(leaves):
        shanks = [] if number in faulty else leaf.part.features_of(Shank)
        if shanks and number not in housed:
            yield Finding("fastener", (leaf.path,), f"{leaf.path} is in no hole")
            continue
        for index, shank in enumerate(shanks):
            least = LEAST_TURNS * iso.thread(shank.thread).pitch if shank.thread else 0
            if (length := engaged[number, index]) < least - TOLERANCE:
                text = f"{leaf.path} engages {length:.3g} mm of {shank.thread} thread, and needs {least:g}"
                yield Finding("fastener", (leaf.path,), text)


def _floating(leaves: Sequence[Placed], groups: Sequence[int], apart: Sequence[str]) -> Iterator[Finding]:
    excused: set[int] = set()
    inside = [[f"{leaf.path}/".startswith(f"{path}/") for leaf in leaves] for path in apart]
    # The main group is the largest of those that are meant to be there, and each path excuses one more.
    for members in [[not any(row[index] for row in inside) for index in range(len(leaves))], *inside]:
        weights: Counter[int] = Counter()
        for group, leaf, member in zip(groups, leaves, members, strict=True):
            if member:
                weights[group] += 10**15 + round(leaf.part.volume)
        excused.update(group for group, _ in weights.most_common(1))
    for group in dict.fromkeys(group for group in groups if group not in excused):
        paths = tuple(leaf.path for leaf, own in zip(leaves, groups, strict=True) if own == group)
        company = f", with {len(paths) - 1} more," if paths[1:] else ""
        yield Finding("floating", paths, f"{paths[0]}{company} floats more than {RUNNING_CLEARANCE} mm from the rest")


def _groups(leaves: Sequence[Placed], pairs: Sequence[Pair], held: set[tuple[str, str]]) -> list[int]:
    """A label for each part, the same for those that hold together. Gaps are measured only where it matters."""
    parents = list(range(len(leaves)))

    def root(index: int) -> int:
        while parents[index] != index:
            parents[index] = index = parents[parents[index]]
        return index

    def likelihood(pair: Pair) -> tuple[bool, ...]:
        row, column, meeting = pair
        return meeting.threaded, (leaves[row].path, leaves[column].path) in held, meeting.close

    for row, column, meeting in sorted(pairs, key=likelihood, reverse=True):
        if root(row) != root(column) and meeting.touching:
            parents[root(row)] = root(column)
            held.add((leaves[row].path, leaves[column].path))
    return [root(index) for index in range(len(leaves))]
