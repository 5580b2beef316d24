"""Reference values: the published sizing of a gantry cutter's two motors, recomputed."""

import pytest

from partproof.formulas import linear_motors as motors


def near(*values):
    return pytest.approx(values, rel=5e-3)


def sized(peak, force_constant, motor_constant, resistance, back_emf, thermal_resistance, supply):
    rms, current = motors.rms_force(peak, 0.7), motors.current(peak, force_constant)
    return (
        peak,
        rms,
        motors.temperature_rise(rms, motor_constant, thermal_resistance),
        current,
        motors.current(rms, force_constant),
        motors.voltage(3, back_emf, current, resistance),
        motors.top_speed(supply, back_emf, current, resistance),
    )


LMS47, LMF34 = (186, 45.4, 11.2, 101, 0.36, 500), (130, 89.7, 1.4, 59.1, 0.2, 600)


def nearer_mass(beam):
    return motors.end_share(beam + 2 * 22.5, 0, 2300) + motors.end_share(38, 2300 / 2 - 200, 2300)


def test_y_motor():
    friction = motors.friction_force(0.005, 4071, 38)
    assert friction == pytest.approx(22.218, rel=1e-4)
    assert sized(motors.peak_force(38, 15, friction), *LMS47) == near(
        592.218, 495.485, 42.88, 3.184, 2.664, 338.66, 4.597
    )


def test_a_gantry_shares_its_inertia_by_the_lever_rule():
    nearer = nearer_mass(200)
    assert (15 * nearer, 15 * (200 + 45 + 38 - nearer)) == near(2358, 1887)
    assert motors.end_share(38, -950, 2300) == motors.end_share(38, 950, 2300)


def test_x_motor_with_the_published_friction():
    peak = motors.peak_force(nearer_mass(200), 15, 13.846)
    assert sized(peak, *LMF34) == near(2372, 1984, 97.88, 18.244, 15.264, 202.84, 9.72)


def test_with_the_magnets_pull_that_motor_is_overloaded():
    def with_pull(mass):
        return sized(motors.peak_force(mass, 15, motors.friction_force(0.005, 13_720, mass)), *LMF34)

    assert with_pull(nearer_mass(200))[:3] == near(2434, 2037, 103)
    assert with_pull(nearer_mass(180))[1:2] == near(1911)
    assert motors.friction_force(0.005, 0, nearer_mass(200)) == pytest.approx(7.71, rel=5e-3)


def test_top_speed_is_where_the_voltage_runs_out():
    assert motors.voltage(motors.top_speed(500, 101, 3, 11.2), 101, 3, 11.2) == pytest.approx(500)
