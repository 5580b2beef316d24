"""The linear motors, on the masses that they really move."""

from collections.abc import Sequence

from calcs.gantry_cutter._masses import moved, on_nearer_side
from params.gantry_cutter import GantryCutter
from params.gantry_cutter.linear_axis import LinearMotor
from partproof.core import Check, Published, Worked, at_least, at_most, check
from partproof.formulas import ball_screws, linear_motors

SCREW_DIAMETER, SCREW_LEAD, SCREW_ENDS = 32, 50, 100  # the ball screw that might have driven Y
WHIRLING_SHARE = 0.8  # of the critical speed


@check
def x_motor(p: GantryCutter) -> Check:
    """X motor, with the head at its end of the beam"""
    masses = moved(p)
    share = on_nearer_side(p, masses.gantry)
    mass = Worked(share + masses.x_dragged, "Moved mass", "m_1 + m_2", "kg", m_1=share, m_2=(masses.x_dragged, "kg"))
    note = "The published friction leaves out the magnets' pull; with it, that design overheats"
    return _motor(p, p.x_axis.motor, mass, published=(2372, 1984, 97.88), note=note)


@check
def y_motor(p: GantryCutter) -> Check:
    """Y motor"""
    masses = moved(p)
    slide, dragged = (masses.y_slide.mass, "kg"), (masses.y_dragged, "kg")
    mass = Worked(slide[0] + dragged[0], "Moved mass", "m_1 + m_2", "kg", m_1=slide, m_2=dragged)
    return _motor(p, p.y_axis.motor, mass, published=(592.2, 495.5, 42.88), note="For an estimated 38 kg")


@check
def ball_screw_instead(p: GantryCutter) -> Check:
    """Why X and Y have no ball screw"""
    critical = ball_screws.critical_speed(SCREW_DIAMETER, p.travel.y + SCREW_ENDS)
    allowed, needed = WHIRLING_SHARE * critical, ball_screws.turning_speed(p.motion.speed, SCREW_LEAD)
    return Check(
        values={"allowed_speed_rpm": allowed, "needed_speed_rpm": needed},
        working=[critical],
        remarks=[
            f"A Ø{SCREW_DIAMETER} screw for Y may turn at {allowed:.0f} rpm; "
            f"with a lead of {SCREW_LEAD} mm it would need {needed:.0f} rpm"
        ],
        information=True,
    )


def _motor(p: GantryCutter, motor: LinearMotor, mass: Worked, published: Sequence[float], note: str) -> Check:
    motion, room = p.motion, p.service.room_temperature
    friction = linear_motors.friction_force(motion.friction, motor.pull, mass)
    peak = linear_motors.peak_force(mass, motion.acceleration, friction)
    rms = linear_motors.rms_force(peak, motion.duty)
    rise = linear_motors.temperature_rise(rms, motor.motor_constant, motor.thermal_resistance)
    winding = Worked(room + rise, "Winding temperature", "T_room + ΔT", "°C", T_room=(room, "°C"), ΔT=rise)
    peak_current, rms_current = (linear_motors.current(force, motor.force_constant) for force in (peak, rms))
    voltage = linear_motors.voltage(motion.speed, motor.back_emf, peak_current, motor.resistance)
    top_speed = linear_motors.top_speed(motor.voltage, motor.back_emf, peak_current, motor.resistance)
    ours = {"Peak force": peak, "RMS force": rms, "Temperature rise": rise}
    return Check(
        [
            at_most("Peak force", peak, motor.peak_force),
            at_most("RMS force", rms, motor.continuous_force),
            at_most("Winding temperature", winding, motor.temperature),
            at_most("Peak current", peak_current, motor.peak_current),
            at_most("RMS current", rms_current, motor.continuous_current),
            at_most("Voltage", voltage, motor.voltage),
            at_least("Top speed", top_speed, motion.speed),
        ],
        values={
            "moved_mass_kg": mass,
            "friction_N": friction,
            "peak_force_N": peak,
            "rms_force_N": rms,
            "temperature_rise_K": rise,
            "temperature_C": winding,
            "peak_current_A": peak_current,
            "rms_current_A": rms_current,
            "voltage_V": voltage,
            "top_speed_m_per_s": top_speed,
        },
        published=[
            Published(name, value, theirs, value.unit, note)
            for (name, value), theirs in zip(ours.items(), published, strict=True)
        ],
        assumptions=[
            f"The {motor.name} gives its peak force for {motion.duty:.0%} of the time.",
            "m_2 is the whole cable chain and one of the two bellows; their drag is not counted.",
        ],
    )
