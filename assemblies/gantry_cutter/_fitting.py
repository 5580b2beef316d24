"""Placing a part, and screwing it to another with screws of the length that the two call for."""

from typing import NamedTuple

import cadquery as cq
import numpy as np

from partproof.core import InputError, sizes, thread
from partproof.model import Assembly, Part, at
from partproof.model.space import matrix_of
from partproof.stock.screws import cap_screw, seats

THROUGH_THREAD = 1.5  # diameters that a screw goes into a thread with no end


class Fitted(NamedTuple):
    part: Part
    where: cq.Location


def fit(group: Assembly, part: Part, where: cq.Location | None = None, name: str = "") -> Fitted:
    where = where or at()
    group.add(part, where, name=name)
    return Fitted(part, where)


def screw(group: Assembly, held: Fitted, holes: str, onto: Fitted) -> None:
    """Into each of these holes that has a thread of `onto` ahead of it, the longest screw that the thread takes."""
    threads = [hole for named in onto.part.holes.values() for hole in named if hole.thread]
    mouths = np.array([(*hole.at, 1) for hole in threads]) @ matrix_of(onto.where).T
    placed = 0
    for seat in seats(held.part, holes, held.where):
        local = mouths @ matrix_of(seat.inverse).T
        ahead = np.flatnonzero((np.hypot(local[:, 0], local[:, 1]) < 1e-3) & (local[:, 2] < 0))
        if ahead.size:
            nearest = ahead[local[ahead, 2].argmax()]
            size = thread(threads[nearest].thread or "")
            reach = (threads[nearest].thread_depth or THROUGH_THREAD * size.diameter) - local[nearest, 2]
            group.add(cap_screw(size.name, sizes.screw_length(at_most=reach)), seat)
            placed += 1
    if not placed:
        message = f"no hole '{holes}' of '{held.part.name}' meets a thread of '{onto.part.name}'"
        raise InputError(message, key=group.name, remedy="Give both parts the same pattern.")
