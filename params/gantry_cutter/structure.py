"""The cross-beam, the frame and the table."""

from collections.abc import Iterator

from params.gantry_cutter.names import SectionName, ThreadName
from partproof.core import (
    Angle,
    Force,
    Length,
    Mass,
    MaterialName,
    Params,
    Problem,
    Stiffness,
    derived,
    needs,
    param,
    rule,
)
from partproof.formulas.sections import section


class CrossBeam(Params):
    plate_thickness: Length = param("Thickness of the front and back plate", 5, 25)
    rib_thickness: Length = param("Thickness of the ribs", 3, 12)
    end_thickness: Length = param("Thickness of the end plates", 10, 30, assumed=True)
    height: Length = param("Height of the beam", 170, 400, assumed=True)
    depth: Length = param("Depth of the beam in X", 200, 400, assumed=True)
    rib_pitch: Length = param("Pitch of the cross ribs", 300, 720, assumed=True)
    ligament: Length = param("Least metal between lightening holes", 30, 100, assumed=True)
    clearance: Length = param("Gap above the X carriage plates", 10, 100, assumed=True)
    screw: ThreadName = param("Screws from a side plate into the beam", assumed=True)
    material: MaterialName = param("Material of the beam", assumed=True)


class SidePlate(Params):
    thickness: Length = param("Thickness of a side plate between its ribs", 8, 30, assumed=True)
    rib_height: Length = param("Height of its ribs", 10, 80, assumed=True)
    screw: ThreadName = param("Its screws into the carriage plate", assumed=True)
    material: MaterialName = param("Material of the side plates, the carriages and the Z axis", assumed=True)


class Table(Params):
    height: Length = param("Height of the slats' tips", 850, 900)
    load: Mass = param("Load on the table", 10, 20_000)
    grate_length: Length = param("Greatest length of a grate", 500, 1500)
    grate_width: Length = param("Width of a grate, and pitch of the tubs", 400, 700)
    grate_height: Length = param("Height of a cutting grate with its slats", 60, 140, assumed=True)
    bar_thickness: Length = param("Thickness of a cutting grate's bars", 4, 12, assumed=True)
    slat_angle: Angle = param("Lean of the slats from upright", 0, 25)
    slat_pitch: Length = param("Pitch of the slats", 35, 125, assumed=True)
    slat_height: Length = param("Height of a slat", 40, 90, assumed=True)
    sheet: Length = param("Sheet of the slats, fine grates and tubs", 2, 5, assumed=True)

    @rule
    def comb(self) -> Iterator[Problem]:
        under = self.grate_height - self.slat_height
        yield from needs("grate_height", "the bar under a slat", under, 10, "Make the grate higher or the slats lower.")


class Extraction(Params):
    duct_width: Length = param("Width of a duct", 100, 250, assumed=True)
    duct_height: Length = param("Height of a duct", 180, 330, assumed=True)
    sheet: Length = param("Sheet of the ducts", 1.5, 4, assumed=True)
    flap_length: Length = param("Length of a flap's opening", 120, 450, assumed=True)
    flap_height: Length = param("Height of a flap's opening", 80, 260, assumed=True)
    flap_stroke: Length = param("Lift of a flap", 20, 60, assumed=True)
    outlet: Length = param("Diameter of the fume outlet", 100, 300, assumed=True)

    @rule
    def openings(self) -> Iterator[Problem]:
        spare = self.duct_height - self.flap_height
        yield from needs("flap_height", "the duct's height beside a flap", spare, 50, "Make the flap lower.")
        spare = self.duct_height - self.outlet
        yield from needs("outlet", "the duct's height beside the outlet", spare, 15, "Make the outlet smaller.")


class Frame(Params):
    side_rail: SectionName = param("Section of the side rails", assumed=True)
    cross_member: SectionName = param("Section of the cross members, which carry the tubs", assumed=True)
    leg: SectionName = param("Section of the legs", assumed=True)
    channel: SectionName = param("Section of the channels above the feet", assumed=True)
    tie: SectionName = param("Section of the ties between the legs, which carry the source", assumed=True)
    drive_base: SectionName = param("Section of the drive bases", assumed=True)
    leg_pitch: Length = param("Greatest pitch of the legs", 600, 2500, assumed=True)
    pad_thickness: Length = param("Thickness of the pads, and of the plates on them", 16, 40, assumed=True)
    pad_screw: ThreadName = param("Screws that hold a drive base", assumed=True)
    foot_thread: ThreadName = param("Thread of a levelling foot", assumed=True)
    foot_rating: Force = param("Load that a foot may carry", 1000, 200_000)
    foot_stiffness: Stiffness = param("Stiffness of a foot on the floor", 1e3, 1e7, assumed=True)
    floor_gap: Length = param("Gap under the channels", 30, 100, assumed=True)
    deflection: Length = param("Most that the frame may sag under the full load", 0.05, 10, assumed=True)
    cover: Length = param("Sheet of the covers", 1, 3, assumed=True)
    material: MaterialName = param("Material of the frame and the table", assumed=True)

    @derived("mm")
    def sill(self) -> float:
        """Height of the channels' tops, where the legs stand"""
        return self.floor_gap + section(self.channel).width

    @derived("mm")
    def tie_top(self) -> float:
        """Height of the ties' tops, where the source stands"""
        return self.sill + section(self.tie).height

    @rule
    def joints(self) -> Iterator[Problem]:
        for key in ("side_rail", "cross_member", "leg", "channel", "tie", "drive_base"):
            if section(getattr(self, key)).hollow == (key == "channel"):
                yield Problem("is the wrong kind of section", key, "Use UPE for the channel, and tube for the rest.")
        rail, leg, channel = section(self.side_rail), section(self.leg), section(self.channel)
        if not rail.width == leg.width == channel.height:
            remedy = "Give the side rail, the leg and the channel's web the same width."
            yield Problem("its walls do not stand under the side rail's and on the channel's flanges", "leg", remedy)
        spare = rail.height - section(self.cross_member).height
        yield from needs("cross_member", "the side rail's height below it", spare, 0, "Use a higher side rail.")
        spare = leg.height - section(self.tie).width
        yield from needs("tie", "the leg's face beside it", spare, 0, "Use a narrower tie.")


class Source(Params):
    mass: Mass = param("Mass of the cutting source", 1, 300, assumed=True)
    size: tuple[Length, Length, Length] = param("Its size in X, Y and Z", 150, 1000, assumed=True)
