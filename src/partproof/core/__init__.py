"""Units, parameters, materials, ISO tables and the Check. Loads quickly, and has no CAD in it."""

from partproof.core import sizes
from partproof.core.check import Check, Plot, Published, Requirement, Verdict, at_least, at_most, check
from partproof.core.errors import InputError, PartproofError, Problem, ToolError
from partproof.core.iso import Thread, fit_limits, thread
from partproof.core.materials import Material, MaterialName, material
from partproof.core.paramfile import load_params
from partproof.core.params import Params, derived, needs, param, rule
from partproof.core.units import (
    GRAVITY,
    Acceleration,
    Angle,
    Area,
    Conductivity,
    Density,
    Expansion,
    Film,
    Force,
    Frequency,
    Length,
    Mass,
    Number,
    Power,
    Speed,
    Stiffness,
    Stress,
    Temperature,
    Time,
    Torque,
    TurningSpeed,
    Unit,
)
from partproof.core.worked import Worked

__all__ = [
    "GRAVITY", "Acceleration", "Angle", "Area", "Check", "Conductivity", "Density", "Expansion", "Film",
    "Force", "Frequency", "InputError", "Length", "Mass", "Material", "MaterialName", "Number", "Params",
    "PartproofError", "Plot", "Power", "Problem", "Published", "Requirement", "Speed", "Stiffness", "Stress",
    "Temperature", "Thread", "Time", "ToolError", "Torque", "TurningSpeed", "Unit", "Verdict", "Worked",
    "at_least", "at_most", "check", "derived", "fit_limits", "load_params", "material", "needs", "param",
    "rule", "sizes", "thread",
]  # fmt: skip
