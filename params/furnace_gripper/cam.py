"""The cam: a base circle, a concave and a convex arc up to the top circle, and two tighter arcs back down."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from scipy.optimize import brentq

from params.furnace_gripper.plane import Point, ahead, heading, swung
from params.furnace_gripper.standard import CAM_NECK, JAWS
from partproof.core import Angle, Length, Params, Problem, derived, needs, param, rule

LOBE = 360 / JAWS
LEAST_FALL = 25  # degrees


@dataclass(frozen=True)
class Flank:
    """Two arcs of one radius that join the base circle to the top circle smoothly."""

    radius: float
    concave_centre: Point
    convex_centre: Point

    @property
    def inflection(self) -> Point:
        return ahead(self.concave_centre, self.radius, heading(self.concave_centre, self.convex_centre))


class Cam(Params):
    base_radius: Length = param("Radius under the open jaw's roller", 20, 45)
    top_radius: Length = param("Radius under the closed jaw's roller", 25, 50)
    flank_radius: Length = param("Radius of the rise's two arcs", 10, 40)
    top_angle: Angle = param("Cam angle at which the rise ends", 40, 85)
    closed_angle: Angle = param("Cam angle of the closed gripper", 60, 90)
    overrun: Angle = param("Spare dwell past each end of the travel", 2, 10, assumed=True)

    @derived("°")
    def rise_start(self) -> float:
        """Cam angle at which the rise begins"""
        return self.top_angle - self._span(self.flank_radius)

    @property
    def rise(self) -> Flank:
        return self._flank(self.flank_radius, self.rise_start, self.top_angle)

    @property
    def fall(self) -> Flank:
        """The back of a lobe, which no roller rides on."""
        top, foot = self.closed_angle + self.overrun, LOBE - self.overrun
        radius = brentq(lambda trial: self._span(trial) - (foot - top), 1e-6, self.top_radius)
        return self._flank(radius, foot, top)

    def follower(self, angle: float, roller_radius: float) -> tuple[float, float, float]:
        """At this cam angle: the roller's distance from the axis, the pressure angle, and the cam's curvature."""
        if angle <= self.rise_start:
            return self.base_radius + roller_radius, 0, 1 / self.base_radius
        if angle >= self.top_angle:
            return self.top_radius + roller_radius, 0, 1 / self.top_radius
        rise = self.rise
        across = heading(rise.concave_centre, rise.convex_centre)
        change = heading((0, 0), ahead(rise.concave_centre, rise.radius - roller_radius, across))
        side, centre = (-1, rise.concave_centre) if angle < change else (1, rise.convex_centre)
        along, aside = swung(centre, -angle)
        reach = rise.radius + side * roller_radius
        pressure = math.asin(abs(aside) / reach)
        return along + side * reach * math.cos(pressure), math.degrees(pressure), side / rise.radius

    def _flank(self, radius: float, foot: float, top: float) -> Flank:
        return Flank(radius, swung((self.base_radius + radius, 0), foot), swung((self.top_radius - radius, 0), top))

    def _span(self, radius: float) -> float:
        """The angle that two arcs of this radius take from base to top; their centres are two radii apart."""
        far, near = self.base_radius + radius, self.top_radius - radius
        cosine = (far**2 + near**2 - 4 * radius**2) / (2 * far * near) if near > 0 else -1
        return math.degrees(math.acos(max(min(cosine, 1), -1)))

    @rule
    def lobes_fit_the_circle(self) -> Iterator[Problem]:
        yield from needs("base_radius", "the base radius", self.base_radius, CAM_NECK / 2 + 1, "Raise it.")
        yield from needs("top_radius", "the lift", self.top_radius - self.base_radius, 2, "Raise the top radius.")
        remedy = "Use a smaller flank_radius, less lift or a larger top_angle."
        yield from needs("flank_radius", "the angle at which the rise starts", self.rise_start, 0, remedy, "°")
        dwell = self.closed_angle - self.top_angle
        yield from needs("closed_angle", "the dwell that locks the gripper", dwell, 1, "Close further.", "°")
        fall = LOBE - self.closed_angle - 2 * self.overrun
        yield from needs("closed_angle", "the angle left for a lobe's back", fall, LEAST_FALL, "Close sooner.", "°")
