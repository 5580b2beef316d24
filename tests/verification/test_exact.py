"""Cases that elasticity solves exactly: the true error must lie within the reported one."""

import math

import cadquery as cq
import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import jv, yv

from partproof.model import block, faces_at, on_cylinder, on_plane
from partproof.model.study import Acceleration, Displacement, Moment, Pressure, Sliding, Study, Temperature

YOUNG, POISSON = 210_000, 0.3
SHEAR = YOUNG / (2 * (1 + POISSON))
PLANES = {axis: on_plane(**{axis: 0}) for axis in "xyz"}
SYMMETRY = [Sliding(region=axis) for axis in "xyz"]


def von_mises(a, b, c):
    return math.sqrt(((a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2) / 2)


def quarter_tube(part_of, inner, outer, **properties):
    solid = cq.Solid.makeCylinder(outer, 6, angleDegrees=90).cut(cq.Solid.makeCylinder(inner, 6))
    regions = PLANES | {"top": on_plane(z=6), "inner": on_cylinder(2 * inner), "outer": on_cylinder(2 * outer)}
    return part_of(solid, regions, **properties)


def hold_peak(compare, result, target):
    compare("peak stress", result["values"]["max_von_mises_MPa"], target, 0.02, result["values"]["stress_error"])
    assert not result["singularities"]


@pytest.mark.parametrize("outer", [11, 20, 80])
def test_lame_cylinder(part_of, solved, compare, outer):
    loads = [Pressure(region="inner", pressure=30)]
    result = solved(Study(quarter_tube(part_of, 10, outer), supports=SYMMETRY, loads=loads, probes={"bore": (6, 8, 0)}))
    hoop = 30 * (outer**2 + 100) / (outer**2 - 100)
    hold_peak(compare, result, von_mises(hoop, -30, 0))
    probe = result["probes"]["bore"]
    moved = math.hypot(*probe["displacement_mm"])
    compare("growth", moved, 10 * (hoop + POISSON * 30) / YOUNG, 0.005, probe["displacement_error_mm"] / moved)
    stress = probe["von_mises_MPa"]
    compare("stress at a probe", stress, von_mises(hoop, -30, 0), 0.005, probe["stress_error_MPa"] / stress)


def test_lame_sphere(part_of, solved, compare):
    solid = cq.Solid.makeSphere(30, angleDegrees3=90).cut(cq.Solid.makeSphere(10, angleDegrees1=-90))
    part = part_of(solid, PLANES | {"inner": faces_at((6, 6.4, 4.8))})
    result = solved(Study(part, supports=SYMMETRY, loads=[Pressure(region="inner", pressure=100)]))
    hoop, values = 100 * (30**3 + 2 * 10**3) / (2 * (30**3 - 10**3)), result["values"]
    hold_peak(compare, result, hoop + 100)
    growth = 10 * ((1 - POISSON) * hoop + POISSON * 100) / YOUNG
    compare("growth", values["max_displacement_mm"], growth, 0.005, values["displacement_error"])


@pytest.mark.parametrize("radius", [0.3, 5])
def test_kirsch_hole_in_plane_strain(part_of, solved, compare, radius):
    """The far faces are moved as those of an endless plate under 100 MPa would be."""
    kappa = 3 - 4 * POISSON

    def moved(x, y):
        r, angle = np.hypot(x, y) / radius, np.arctan2(y, x)
        once, thrice = np.exp(1j * angle), np.exp(3j * angle)
        along = r * (kappa + 1) * once.real + 2 / r * ((1 + kappa) * once.real + thrice.real) - 2 / r**3 * thrice.real
        across = r * (kappa - 3) * once.imag + 2 / r * ((1 - kappa) * once.imag + thrice.imag) - 2 / r**3 * thrice.imag
        return 100 * radius / (8 * SHEAR) * np.array([along, across])

    solid = block((0, 30), (0, 30), (0, 3)).cut(cq.Solid.makeCylinder(radius, 3))
    part = part_of(solid, PLANES | {"top": on_plane(z=3), "far": faces_at((30, 9, 1), (9, 30, 1))})
    far = Displacement(region="far", x=lambda x, y, z: moved(x, y)[0], y=lambda x, y, z: moved(x, y)[1])
    result = solved(Study(part, supports=[*SYMMETRY, Sliding(region="top"), far]))
    hold_peak(compare, result, von_mises(300, 0, POISSON * 300))


def test_shaft_in_torsion(part_of, solved, compare):
    part = part_of(cq.Solid.makeCylinder(10, 60), {"bottom": on_plane(z=0), "top": on_plane(z=60)})
    loads = [Moment(region="bottom", moment=(0, 0, -1e5)), Moment(region="top", moment=(0, 0, 1e5))]
    result = solved(Study(part, loads=loads, inertia_relief=True))
    shear, values = 1e5 * 2 / (math.pi * 10**3), result["values"]
    hold_peak(compare, result, math.sqrt(3) * shear)
    compare("twist", values["max_displacement_mm"], shear / SHEAR * 30, 0.005, values["displacement_error"])


def test_spinning_tube_in_plane_strain(part_of, solved, compare):
    spin = Acceleration(acceleration=lambda x, y, z: (2000**2 * x / 1000, 2000**2 * y / 1000, 0))
    result = solved(Study(quarter_tube(part_of, 10, 50), supports=[*SYMMETRY, Sliding(region="top")], loads=[spin]))
    ratio = POISSON / (1 - POISSON)
    hoop = 7850e-12 * 2000**2 / 4 * ((3 + ratio) * 50**2 + (1 - ratio) * 10**2)
    hold_peak(compare, result, von_mises(hoop, 0, POISSON * hoop))


def test_heat_through_a_tube_and_its_stress(part_of, solved, compare):
    study = Study(
        quarter_tube(part_of, 10, 30, conductivity=50, expansion=12e-6),
        analysis="thermal",
        supports=[*SYMMETRY, Sliding(region="top")],
        loads=[Temperature(region="inner", temperature=120), Temperature(region="outer", temperature=20)],
        probes={"wall": (9, 12, 3)},
    )
    result = solved(study)
    probe, free = result["probes"]["wall"], YOUNG * 12e-6 * 100
    warmth = probe["temperature_C"]
    compare("temperature", warmth, 20 + 100 * math.log(2) / math.log(3), 0.005, probe["temperature_error_K"] / warmth)
    hoop = free / (2 * (1 - POISSON) * math.log(3)) * (1 - 2 * 900 / 800 * math.log(3))
    hold_peak(compare, result, von_mises(hoop, 0, POISSON * hoop - free))


def test_breathing_of_a_thick_tube(part_of, solved, compare):
    solid = cq.Solid.makeCylinder(50, 3, angleDegrees=10).cut(cq.Solid.makeCylinder(10, 3))
    side = 30 * math.cos(math.radians(10)), 30 * math.sin(math.radians(10)), 1
    part = part_of(solid, {"sides": faces_at((30, 1, 0), (30, 1, 3), (30, 0, 1), side)})
    values = solved(Study(part, analysis="modal", modes=1, supports=[Sliding(region="sides")]))["values"]
    modulus = 2 * SHEAR * (1 - POISSON) / (1 - 2 * POISSON)

    def determinant(wave):
        radial = [
            [modulus * wave * kind(0, wave * r) - 2 * SHEAR * kind(1, wave * r) / r for kind in (jv, yv)]
            for r in (10, 50)
        ]
        return np.linalg.det(radial)

    exact = brentq(determinant, 0.01, 0.06) * math.sqrt(modulus / 7850e-12) / (2 * math.pi)
    compare("frequency", values["frequencies_Hz"][0], exact, 0.005, values["frequency_error"])
