"""What gantry_cutter.toml may hold, and the layout that follows from it.

The origin is on the floor under the middle of the table. The gantry runs along X, with the head on its +X side.
"""

import math
from collections.abc import Iterator

from params.gantry_cutter.duty import Motion, Service, Travel
from params.gantry_cutter.linear_axis import LinearAxis
from params.gantry_cutter.structure import CrossBeam, Extraction, Frame, SidePlate, Source, Table
from params.gantry_cutter.z_axis import Head, ZAxis
from partproof.core import Params, Problem, derived, needs, rule
from partproof.formulas.sections import section

SEAT = 12  # plate on a drive base that carries the stators and the rails' lands
HEAD_FLANGE = 8
NOZZLE = 70
CYLINDER = 105  # room for a flap's cylinder between the duct and the legs
COLLECTOR = 180  # length in X of the box that joins the two ducts
CHAIN_BRACKET = 5


def _whole_tens(length: float) -> float:
    return 10.0 * math.ceil(length / 10 - 1e-9)


class GantryCutter(Params):
    """Gantry cutter for laser or plasma"""

    travel: Travel
    motion: Motion
    service: Service
    cross_beam: CrossBeam
    side_plate: SidePlate
    x_axis: LinearAxis
    y_axis: LinearAxis
    z_axis: ZAxis
    head: Head
    table: Table
    extraction: Extraction
    frame: Frame
    source: Source

    @derived("mm")
    def beam_length(self) -> float:
        """Length of the cross-beam: room for the Y axis, and for the Z axis to stay clear of the drive bases"""
        side = self.head.clearance + section(self.frame.drive_base).width + SEAT + self.x_axis.front
        return _whole_tens(max(self.y_axis.least_length(self.travel.y), self.travel.y + self.z_axis.width + 2 * side))

    @derived("mm")
    def rib_pitch(self) -> float:
        """Pitch of the cross ribs, which stand between the rails' screws"""
        pitch = self.y_axis.guide.way.rail_pitch
        return float(pitch * round(self.cross_beam.rib_pitch / pitch))

    @derived("mm")
    def seat_y(self) -> float:
        """From the middle of the machine to an X stator's seat"""
        return self.beam_length / 2 - self.x_axis.front

    @derived("mm")
    def motor_span(self) -> float:
        """Between the two X motors' air gaps"""
        return 2 * (self.seat_y + self.x_axis.motor.stator_height)

    @derived("mm")
    def side_y(self) -> float:
        """From the middle of the machine to the middle of a side rail, its legs and its drive base"""
        return self.seat_y - SEAT - section(self.frame.drive_base).width / 2

    @derived("mm")
    def inside_y(self) -> float:
        """From the middle of the machine to a side rail's inner face"""
        return self.side_y - section(self.frame.side_rail).width / 2

    @derived("mm")
    def head_reach(self) -> float:
        """From the beam's front face to the nozzle"""
        return self.y_axis.front + self.z_axis.front + HEAD_FLANGE + self.head.depth / 2

    @derived("mm")
    def frame_x(self) -> float:
        """Middle of the frame, where the X carriages stand when the head is over the middle of the table"""
        return -self.cross_beam.depth / 2 - self.head_reach

    @derived()
    def tubs(self) -> int:
        """Number of tubs"""
        return math.ceil(self.travel.x / self.table.grate_width - 1e-9)

    @derived()
    def grates(self) -> int:
        """Number of cutting grates on a tub"""
        return math.ceil(self.travel.y / self.table.grate_length - 1e-9)

    @derived("mm")
    def table_length(self) -> float:
        """Length in X of all tubs together"""
        return self.tubs * self.table.grate_width

    @derived("mm")
    def frame_length(self) -> float:
        """Length of the frame and the drive bases"""
        over_table = self.table_length + 3 * section(self.frame.cross_member).width - 2 * self.frame_x
        return _whole_tens(max(self.x_axis.least_length(self.travel.x), over_table))

    @derived()
    def legs(self) -> int:
        """Number of legs on each side"""
        return 1 + math.ceil((self.frame_length - section(self.frame.leg).height) / self.frame.leg_pitch)

    @derived("mm")
    def frame_top(self) -> float:
        """Height of the frame, under the tubs' flanges and the fine grates"""
        return self.table.height - self.table.grate_height - 2 * self.table.sheet

    @derived("mm")
    def x_axis_z(self) -> float:
        """Height of the X motors"""
        return self.frame_top + 2 * self.frame.pad_thickness + section(self.frame.drive_base).height / 2

    @derived("mm")
    def beam_rise(self) -> float:
        """From the X motors up to the middle of the beam"""
        return self.x_axis.carriage_height / 2 + self.cross_beam.clearance + self.cross_beam.height / 2

    @derived("mm")
    def nozzle_drop(self) -> float:
        """From the middle of the beam down to the nozzle at its lowest"""
        return self.x_axis_z + self.beam_rise - self.table.height - self.head.standoff

    @derived("mm")
    def profile_drop(self) -> float:
        """From the middle of the beam down to the Z profile's foot; its top is level with the Y carriage's"""
        return self.z_axis.length - self.y_axis.carriage_height / 2

    @derived("mm")
    def head_drop(self) -> float:
        """From the middle of the Z carriage down to the nozzle"""
        return self.nozzle_drop - self.profile_drop + self.z_axis.lowest

    @derived("mm")
    def duct_y(self) -> float:
        """From the middle of the machine to a duct's inner face, where the tubs end"""
        return self.inside_y - CYLINDER - self.extraction.duct_width

    @derived("mm")
    def duct_top(self) -> float:
        """Height of the ducts' tops, under the cross members"""
        return self.frame_top - section(self.frame.cross_member).height

    @rule
    def gantry_has_room(self) -> Iterator[Problem]:
        beam, guide = self.cross_beam, self.y_axis.guide
        rails = guide.rail_spacing + guide.way.rail_width
        yield from needs("cross_beam.height", "the face for the Y rails", beam.height, rails, "Make the beam higher.")
        yield from needs(
            "x_axis.guide.block_spacing", "the X carriage", self.x_axis.carriage_length,
            beam.depth + 2 * self.y_axis.front + 20, "Space the blocks wider, so that the side plate fits on it.",
        )  # fmt: skip
        yield from needs(
            "frame.drive_base", "the base's face", section(self.frame.drive_base).height,
            self.x_axis.guide.rail_spacing + self.x_axis.guide.way.rail_width + 8, "Use a higher section.",
        )  # fmt: skip
        above = self.beam_rise - section(self.frame.drive_base).height / 2
        gap = above - max(beam.height, self.y_axis.carriage_height) / 2
        yield from needs("cross_beam.clearance", "the gap above the drive bases", gap, 3, "Make it larger.")

    @rule
    def head_reaches_the_table(self) -> Iterator[Problem]:
        z = self.z_axis
        stroke = z.length - 2 * z.lowest
        yield from needs("z_axis.screw.length", "the Z stroke", stroke, self.travel.z, "Use a longer screw.")
        below = self.profile_drop - self.y_axis.carriage_height / 2
        remedy = "Use a longer screw, to leave room for the lower limit sensor."
        yield from needs("z_axis.screw.length", "the profile below the Y carriage", below, 2 * z.wall + 12, remedy)
        least = self.head_drop + z.carriage_height / 2
        yield from needs("head.length", "the head", self.head.length, least, "Use a longer head or a longer Z screw.")
        least = NOZZLE + z.carriage_height / 2
        yield from needs("z_axis.screw.length", "the drop to the nozzle", self.head_drop, least, "Use a shorter screw.")

    @rule
    def frame_has_room(self) -> Iterator[Problem]:
        cross, (length, width, height) = section(self.frame.cross_member), self.source.size
        behind = self.frame_length / 2 - self.frame_x - self.table_length / 2 - cross.width / 2 - COLLECTOR
        remedy = "Use a smaller source."
        yield from needs("source.size", "the room behind the table", behind, length + 10, remedy)
        yield from needs("source.size", "the room beside the outlet", self.inside_y, width + 10, remedy)
        yield from needs("source.size", "the room under the deck", self.duct_top - self.frame.tie_top, height, remedy)
        tub = self.table.grate_width - cross.width - self.extraction.flap_length
        yield from needs("extraction.flap_length", "the tub's width beside a flap", tub, 50, "Make the flap shorter.")
        tray = self.x_axis_z - self.x_axis.carriage_height / 2 - CHAIN_BRACKET - self.x_axis.chain.loop
        wall = tray - self.frame_top + section(self.frame.side_rail).height
        yield from needs("x_axis.chain.radius", "the side rail below the chain", wall, 5, "Bend the chain tighter.")
