"""How long the jaws may hold a hot stopper."""

import math

from calcs.furnace_gripper._holding import face_area
from params.furnace_gripper import FurnaceGripper
from partproof.core import Check, Plot, check
from parts.furnace_gripper.jaw import jaw_pad, jaw_plate

SPECIFIC_HEAT = 900  # J/(kg·K), the usual handbook value for aluminium alloys


@check
def heating_time(p: FurnaceGripper) -> Check:
    """How fast a jaw heats up"""
    heat, parts = p.heat, (jaw_pad(p), jaw_plate(p))
    conductance = heat.contact_film * 2 * face_area(p) * 1e-6
    front = sum((high[0] - low[0]) * (high[2] - low[2]) for low, high in (part.box for part in parts))
    final = heat.stopper + heat.radiation * front * 1e-6 / conductance
    lag = SPECIFIC_HEAT * sum(part.mass for part in parts) / conductance

    def time_to(temperature: float) -> float:
        return lag * math.log((final - heat.air) / (final - temperature)) if temperature < final else math.inf

    times = [lag * step / 20 for step in range(41)]
    curve = [final - (final - heat.air) * math.exp(-time / lag) for time in times]
    limits = {"gripper_limit_s": heat.gripper_limit, "bushing_limit_s": heat.bushing_limit}
    return Check(
        values={"time_constant_s": lag} | {key: time_to(limit) for key, limit in limits.items()},
        plots=[Plot("Pad and jaw plate", "Time, s", "Temperature, °C", times, {"Mean": curve})],
        remarks=[
            f"The jaw reaches {limit:g} °C after {time_to(limit):.0f} s"
            if limit < final
            else f"It stays under {limit:g} °C"
            for limit in limits.values()
        ],
        assumptions=[
            "Pad and jaw plate are one lump that starts cold and loses no heat, so the real times are longer."
        ],
        information=True,
    )
