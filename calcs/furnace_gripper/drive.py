"""From the rollers to the motors."""

import math
from dataclasses import dataclass

from calcs.furnace_gripper._loads import design_torque, stroke
from params.furnace_gripper import FurnaceGripper
from params.furnace_gripper import standard as std
from partproof.core import Check, Plot, Published, Worked, at_least, at_most, check, material
from partproof.formulas import gears, hertz

STEEPEST_CAM = 30  # degrees of pressure angle; usual practice
LEAST_CONTACT_RATIO = 1.2


@dataclass(frozen=True)
class PinionDuty:
    """What each of the three pinions must give, for this torque on the cam."""

    p: FurnaceGripper
    cam_torque: float

    @property
    def ratio(self) -> float:
        return self.p.gears.wheel_teeth / self.p.gears.pinion_teeth

    @property
    def useful_torque(self) -> Worked:
        torque = self.cam_torque / (std.JAWS * self.ratio)
        return Worked(
            torque, "Torque on a pinion", "T / (3·i)", "N·mm", T=(self.cam_torque, "N·mm"), i=(self.ratio, "")
        )

    @property
    def torque(self) -> Worked:
        useful, efficiency = self.useful_torque, self.p.gears.efficiency
        return Worked(useful / efficiency, "Torque from a gearhead", "Tp / η", "N·mm", Tp=useful, η=(efficiency, ""))

    @property
    def speed(self) -> Worked:
        angle, time = self.p.cam.closed_angle, self.p.drive.closing_time
        return Worked(
            self.ratio * angle / (6 * time), "A pinion's speed", "i·φ / (6·t)", "rpm",
            i=(self.ratio, ""), φ=(angle, "°"), t=(time, "s"),
        )  # fmt: skip

    @property
    def power(self) -> Worked:
        torque, speed = self.useful_torque, self.speed
        return Worked(
            std.JAWS * torque * speed * math.pi / 30_000, "Power in all", "3·Tp·2π·n", "W", Tp=torque, n=speed
        )

    @property
    def allowed_radial_load(self) -> Worked:
        drive = self.p.drive
        return Worked(
            drive.radial_load * min(drive.radial_load_at / drive.pinion_at, 1), "Radial load allowed at the pinion",
            "F0·x0 / x", "N", F0=(drive.radial_load, "N"), x0=(drive.radial_load_at, "mm"), x=(drive.pinion_at, "mm"),
        )  # fmt: skip


@check
def roller_force(p: FurnaceGripper) -> Check:
    """Roller force and contact pressure"""
    steps, radius, steel = stroke(p), p.roller.diameter / 2, material(std.HARDENED)
    modulus = hertz.contact_modulus(steel, steel)
    contacts = [
        hertz.point_contact(
            step.roller_force,
            (radius, p.roller.crown_radius),
            (1 / p.cam.follower(step.position.cam_angle, radius)[2], hertz.FLAT),
            modulus,
        )
        for step in steps
    ]
    pressure, forces = max(contact.pressure for contact in contacts), [step.roller_force for step in steps]
    reach = max(contact.major - step.position.contact_shift for contact, step in zip(contacts, steps, strict=True))
    angles = [step.position.cam_angle for step in steps]
    return Check(
        [
            at_most("Contact pressure", pressure, p.limits.contact_pressure),
            at_most("Contact's reach from the roller's middle", reach, p.roller.width / 2, "mm"),
        ],
        values={"peak_force_N": max(forces), "pressure_MPa": pressure},
        plots=[Plot("Roller force", "Cam angle, °", "Force, N", angles, {"Closing": forces})],
        published=[Published("Peak roller force", max(forces), 1458.4, "N")],
        assumptions=["Friction in the pivots counts, and the jaw's weight acts in the worst direction."],
    )


@check
def cam_torque(p: FurnaceGripper) -> Check:
    """Torque on the cam"""
    steps = stroke(p)
    peak, design = max(steps, key=lambda step: step.cam_torque), design_torque(p, steps)
    angles = [step.position.cam_angle for step in steps]
    available = p.drive.gearhead_torque * design / PinionDuty(p, design).torque
    swings = {
        "Inner arm": [step.position.inner for step in steps],
        "Outer arms": [step.position.outer for step in steps],
        "Pad": [step.position.pad for step in steps],
    }
    return Check(
        [
            at_most("Design torque", design, available),
            at_most("Pressure angle", max(step.position.pressure_angle for step in steps), STEEPEST_CAM, "°"),
        ],
        values={
            "peak_torque_Nmm": peak.cam_torque,
            "angle_of_peak_deg": peak.position.cam_angle,
            "design_torque_Nmm": design,
            "touch_angle_deg": p.touch_angle,
            "flat_angle_deg": p.flat_angle,
        },
        plots=[
            Plot(
                "Cam torque", "Cam angle, °", "Torque, N·m", angles, {"Closing": [s.cam_torque / 1000 for s in steps]}
            ),
            Plot("The three phases", "Cam angle, °", "Angle from closed, °", angles, swings),
        ],
        published=[
            Published("Peak torque", peak.cam_torque / 1000, 32.8, "N·m"),
            Published("Cam angle at the peak", peak.position.cam_angle, 38, "°"),
            Published("Design torque", design / 1000, 39, "N·m"),
            Published("End of the free swing", p.touch_angle, 12.7, "°"),
            Published("Pad lies flat", p.flat_angle, 35, "°"),
        ],
        assumptions=["The three rollers balance, but the cam's bushings are charged with one roller's whole force."],
    )


@check
def drive(p: FurnaceGripper) -> Check:
    """Motors, gearheads and the pinions' bearings"""
    duty, motor, bearing = PinionDuty(p, design_torque(p, stroke(p))), p.drive, std.PINION_BEARING
    whole, separating = (force(duty.torque, p.gears.pinion) for force in (gears.tooth_force, gears.separating_force))
    span = p.bearing_back + bearing.width / 2 - p.motor_face
    on_gearhead = Worked(
        whole * (1 - motor.pinion_at / span), "The gearhead's share of the tooth force", "Fn·(1 − x/l)", "N",
        Fn=whole, x=(motor.pinion_at, "mm"), l=(span, "mm"),
    )  # fmt: skip
    return Check(
        [
            at_most("Gearhead torque", duty.torque, motor.gearhead_torque),
            at_most("Motor torque", duty.torque / (motor.ratio * motor.efficiency), motor.motor_torque, "N·mm"),
            at_most("Motor speed", duty.speed * motor.ratio, motor.motor_speed, "rpm"),
            at_most("Radial load on the gearhead", on_gearhead, duty.allowed_radial_load),
            at_most("Load on the outboard bearing", whole, bearing.static_rating),
        ],
        values={
            "pinion_torque_Nmm": duty.torque,
            "pinion_speed_rpm": duty.speed,
            "power_W": duty.power,
            "tooth_force_N": whole,
        },
        published=[
            Published("Torque on a pinion", duty.useful_torque / 1000, 4.33, "N·m"),
            Published("A pinion's speed", duty.speed, 3.83, "rpm"),
            Published("Power", duty.power, 5.2, "W"),
            Published("Separating force", separating, 123.19, "N", "Published as the shaft's only load"),
        ],
        assumptions=[
            "The three motors are run at one current, and so share the torque equally.",
            "The pinion is a beam on the gearhead's face and on its own bearing, which is rated for the whole force.",
        ],
    )


@check
def gear_teeth(p: FurnaceGripper) -> Check:
    """Gear teeth: contact ratio, undercut and stresses"""
    pinion, wheel = p.gears.pinion, p.gears.wheel
    duty = PinionDuty(p, design_torque(p, stroke(p)))
    return Check(
        [
            at_least("Contact ratio", gears.contact_ratio(pinion, wheel), LEAST_CONTACT_RATIO),
            at_least("Pinion's profile shift", pinion.profile_shift, gears.least_shift(pinion)),
            at_least("Wheel's profile shift", wheel.profile_shift, gears.least_shift(wheel)),
            at_most("Root stress, pinion", gears.root_stress(duty.torque, pinion, wheel), p.limits.root_stress),
            at_most(
                "Root stress, wheel", gears.root_stress(duty.torque * duty.ratio, wheel, pinion), p.limits.root_stress
            ),
            at_most("Flank stress", gears.flank_stress(duty.torque, pinion, wheel), p.limits.flank_stress),
        ],
        assumptions=["The gears turn slowly, so the design torque's margin is the only load factor."],
    )
