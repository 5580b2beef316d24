"""The four kinds of spring."""

from collections.abc import Iterator

from params.furnace_gripper.standard import HOOK_NECK, SPRING_WIRE
from partproof.core import (
    Angle,
    Force,
    Length,
    Number,
    Params,
    Problem,
    Stiffness,
    Worked,
    derived,
    material,
    needs,
    param,
    rule,
)
from partproof.formulas import springs

SHEAR_MODULUS = material(SPRING_WIRE).shear_modulus or 0
LEAST_INDEX = 3  # mean diameter over wire diameter; tighter coils cannot be wound
DEAD_COILS = 2


class CompressionSpring(Params):
    wire_diameter: Length = param("Wire diameter", 0.2, 6)
    mean_diameter: Length = param("Mean coil diameter", 3, 40)
    active_coils: Number = param("Active coils; the ends are closed and ground", 2, 30)
    free_length: Length = param("Free length", 5, 120)
    fitted_length: Length = param("Length in the closed gripper", 4, 80)

    @derived("N/mm")
    def rate(self) -> Worked:
        """Spring rate"""
        return springs.rate(self.wire_diameter, self.mean_diameter, self.active_coils, SHEAR_MODULUS)

    @derived("N")
    def fitted_force(self) -> Worked:
        """Force in the closed gripper"""
        return self.force(self.fitted_length)

    @derived("mm")
    def solid_length(self) -> Worked:
        """Length with all coils touching"""
        return springs.solid_length(self.wire_diameter, self.active_coils + DEAD_COILS)

    @property
    def outside(self) -> float:
        return self.mean_diameter + self.wire_diameter

    @property
    def inside(self) -> float:
        return self.mean_diameter - self.wire_diameter

    def force(self, length: float) -> Worked:
        return springs.force(self.rate, self.free_length, length)

    @rule
    def can_be_wound_and_fitted(self) -> Iterator[Problem]:
        thinner = "Use a thinner wire."
        yield from needs("wire_diameter", "the coil", self.mean_diameter, LEAST_INDEX * self.wire_diameter, thinner)
        shorter = "Use a thinner wire or fewer coils, or raise fitted_length."
        yield from needs("wire_diameter", "the fitted length", self.fitted_length, 1.02 * self.solid_length, shorter)
        yield from needs("free_length", "the free length", self.free_length, self.fitted_length, "Lengthen it.")


class SecondarySpring(CompressionSpring):
    angle: Angle = param("Of its line, from the radial", 5, 25)
    axial_lever: Length = param("A point on its line: ahead of the pivot", 10, 40)
    radial_lever: Length = param("That point: outward from the pivot", 20, 50)


class TensionSpring(Params):
    wire_diameter: Length = param("Wire diameter", 0.3, 1)
    outside_diameter: Length = param("Outside diameter", 3, 5)
    rate: Stiffness = param("Spring rate", 0.2, 6)
    fitted_length: Length = param("Inside the hooks, in the closed gripper", 30, 50)
    fitted_force: Force = param("Force in the closed gripper", 2, 60)
    angle: Angle = param("From the axis, in the closed gripper", 0, 10)

    @property
    def mean_diameter(self) -> float:
        return self.outside_diameter - self.wire_diameter

    @derived("mm")
    def free_length(self) -> float:
        """Free length, with no initial tension"""
        return self.fitted_length - self.fitted_force / self.rate

    @derived()
    def active_coils(self) -> Worked:
        """Coils that give the rate"""
        return springs.active_coils(self.wire_diameter, self.mean_diameter, self.rate, SHEAR_MODULUS)

    def force(self, length: float) -> Worked:
        return springs.force(self.rate, self.free_length, length, initial_tension=0)

    @rule
    def hooks_and_coils_fit(self) -> Iterator[Problem]:
        eye = self.mean_diameter - self.wire_diameter
        yield from needs("outside_diameter", "the hook's eye", eye, HOOK_NECK, "Widen the coil.")
        closed = (self.active_coils + 1) * self.wire_diameter + 2 * eye
        yield from needs("fitted_force", "the free length", self.free_length, closed, "Lower it, or raise the rate.")
