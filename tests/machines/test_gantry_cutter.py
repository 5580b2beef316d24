"""The gantry cutter's parts, assembly and hand calculations, without the pipeline."""

import random
from dataclasses import replace

import pytest

from assemblies.gantry_cutter.gantry import gantry
from assemblies.gantry_cutter.machine import gantry_cutter
from calcs.gantry_cutter import guides, motors, table, z_axis
from params.gantry_cutter import GantryCutter
from partproof.core import InputError, load_params, thread
from partproof.fit import check_fit
from partproof.model import Member, store
from partproof.model.features import FlatPattern
from partproof.model.topology import bounds

RESIZED = {"travel.x": 3000, "travel.y": 1500}
MAIN_DIMENSIONS = (
    "travel.x", "travel.y", "travel.z", "cross_beam.plate_thickness", "cross_beam.rib_thickness", "cross_beam.depth",
    "cross_beam.rib_pitch", "side_plate.thickness", "x_axis.guide.block_spacing", "table.grate_length",
    "table.grate_width", "table.slat_pitch", "table.slat_angle", "frame.leg_pitch",
)  # fmt: skip


def params(changes=None):
    return load_params(GantryCutter, "params/gantry_cutter.toml", changes)


def using(made, function, p):
    """Calls the function, taking parts from `made` and adding new ones to it."""

    def supply(kind, script, _, make):
        if script.__name__ not in made:
            made[script.__name__] = make()
        return made[script.__name__]

    token = store.supplier.set(supply)
    try:
        return function(p)
    finally:
        store.supplier.reset(token)


@pytest.fixture(scope="module")
def made():
    """The default machine's parts, for parameters that change none of them."""
    parts = {}
    using(parts, gantry_cutter, params())
    return parts


@pytest.fixture(scope="module")
def resized():
    return using({}, gantry_cutter, params(RESIZED))


def draws(count):
    chance, default = random.Random(6), params()
    for _ in range(count):
        changes = {}
        for key in MAIN_DIMENSIONS:
            value = default
            for name in key.split("."):
                value = getattr(value, name)
            changes[key] = round(value * chance.uniform(0.8, 1.2), 1)
        yield changes


def test_stated_sizes(made):
    p, machine = params(), made["gantry_cutter"]
    counts = machine.counts()
    assert p.service.hours == 18_750
    assert [counts[name] for name in ("tub", "flap", "fine_grate", "cutting_grate")] == [4, 8, 8, 8]
    assert made["fine_grate"].box[1][:2] == (248, 498)
    assert list(machine.poses)[:5] == ["centre", "front_left", "front_right", "rear_left", "rear_right"]
    [screw] = machine.under("gantry/z_body/ball_screw")
    assert screw.part.box[1][2] - screw.part.box[0][2] == 370
    tips = max(bounds(leaf.solid)[1, 2] for leaf in machine.under("table/slat"))
    assert tips == pytest.approx(880)


def test_only_the_flaps_under_the_head_are_open(made):
    for pose, tub in (("front_left", 750), ("rear_right", -750)):
        [flaps] = [
            instance.item for instance in made["gantry_cutter"].poses[pose].instances if instance.name == "flaps"
        ]
        assert [round(flap.matrix[0, 3]) for flap in flaps.instances if flap.item.name == "flap_open"] == [tub, tub]


def test_weldments_have_cut_lists_and_bent_parts_flat_patterns(made):
    parts = [item for item in made.values() if hasattr(item, "process")]
    assert len(parts) >= 30
    for part in parts:
        assert bool(part.features_of(Member)) == (part.process == "welded"), part.name
        assert bool(part.features_of(FlatPattern)) == (part.process == "bent"), part.name


def test_the_frames_mass_follows_from_its_cut_list(made):
    areas = {
        "RHS 150×100×5": 2400,
        "RHS 150×50×4": 1536,
        "SHS 100×100×5": 1900,
        "RHS 100×50×4": 1136,
        "UPE 100": 1207.5,
    }
    areas |= {"Plate 20×100": 2000, "Plate 20×85": 1700}
    volume = sum(areas[line.section] * line.length * line.count for line in made["frame"].features_of(Member))
    assert made["frame"].mass == pytest.approx(volume * 7.85e-6, rel=0.005)


def test_every_screw_through_a_carriage_fills_its_blocks_thread(made):
    """A standard length must not leave a short thread half used."""
    leaves = made["gantry_cutter"].under("gantry/y_slide", "gantry/z_slide", "gantry/x_carriage")
    screws = [leaf for leaf in leaves if leaf.part.name.startswith("Cap screw")]
    blocks = [leaf for leaf in leaves if leaf.part.name.startswith("Block")]
    assert len(blocks) == 10
    for block in blocks:
        for hole in block.part.holes["screws"]:
            mouth = block.matrix @ (*hole.at, 1)
            tips = [leaf.matrix @ (0, 0, leaf.part.box[0][2], 1) for leaf in screws]
            assert min(abs(tip - mouth).sum() for tip in tips) >= thread(hole.thread).diameter - 1e-6


def test_travel_resizes_the_whole_machine(made, resized):
    def measured(machine):
        counts, parts = machine.counts(), {leaf.part.name: leaf.part for leaf in machine.leaves()}
        ribs = next(line.count for line in parts["cross_beam"].features_of(Member) if line.name == "Cross rib")
        stators = [counts[f"Stator for {motor}, 240 long"] for motor in ("LMF34", "LMS47")]
        rail_screws = len(parts["drive_base"].holes["rail_screws"])
        return [counts["tub"], counts["slat"], counts["Levelling foot M20, 16 kN"], ribs, *stators, rail_screws]

    assert measured(made["gantry_cutter"]) == [4, 72, 6, 5, 20, 10, 124]
    assert measured(resized) == [6, 120, 8, 3, 30, 8, 184]
    assert using({"gantry_cutter": resized}, table.reach, params(RESIZED)).verdict == "pass"


@pytest.mark.slow
def test_the_resized_machine_fits(resized):
    fit = check_fit(resized)
    assert fit.verdict == "pass", fit.reason


def test_moved_masses_come_from_the_assembly(made):
    p = params()
    x, y = (using(made, check, p).values for check in (motors.x_motor, motors.y_motor))
    whole = using(made, gantry, p)(0, 0).mass
    assert whole / 2 + 0.35 * y["moved_mass_kg"] < x["moved_mass_kg"] < whole / 2 + 0.6 * y["moved_mass_kg"]
    assert x["peak_force_N"] == pytest.approx(x["moved_mass_kg"] * (15 + 0.005 * 9.80665) + 0.005 * 13_720)

    thicker, rest = params({"cross_beam.plate_thickness": 10}), dict(made)
    del rest["cross_beam"], rest["chain_shelf"], rest["y_chain_bracket"]
    heavier = using(rest, motors.x_motor, thicker).values
    added = rest["cross_beam"].mass - made["cross_beam"].mass
    assert added > 10
    assert heavier["peak_force_N"] - x["peak_force_N"] == pytest.approx(added / 2 * 15.05, rel=0.01)
    assert using(rest, guides.x_guide, thicker).values["life_h"] < using(made, guides.x_guide, p).values["life_h"]


@pytest.mark.parametrize(
    ("check", "changes", "unmet"),
    [
        (motors.x_motor, {"motion.acceleration": 30}, "RMS force"),
        (motors.y_motor, {"motion.acceleration": 30}, "RMS force"),
        (motors.x_motor, {"service.room_temperature": 45}, "Winding temperature"),
        (guides.x_guide, {"motion.mean_speed": 3}, "Life"),
        (guides.y_guide, {"motion.mean_speed": 3}, "Life"),
        (z_axis.z_guide, {"motion.acceleration": 60}, "Moment about the rail"),
        (z_axis.z_screw, {"head.mass": 15}, "Life"),
        (z_axis.z_motor, {"z_axis.stroke_time": 0.3}, "Torque"),
        (table.grates, {"table.load": "3 t"}, "Stress in the middle comb"),
    ],
)
def test_each_check_can_fail(made, check, changes, unmet):
    result = using(made, check, params(changes))
    assert result.verdict == "fail"
    assert f"Not met: {unmet}" in result.reason


def test_a_head_that_stops_short_of_the_slats_fails(made):
    machine = made["gantry_cutter"]
    short = replace(machine, poses={name: machine.poses[name] for name in ("centre", "front_left", "front_right")})
    assert "Not met: Length of the slats' bed" in using({"gantry_cutter": short}, table.reach, params()).reason


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("travel.z", 250),
        ("cross_beam.height", 200),
        ("x_axis.guide.block_spacing", 200),
        ("y_axis.guide.rail_spacing", 150),
        ("y_axis.guide.size", "HGH25"),
        ("frame.leg", "SHS 80x80x5"),
        ("frame.channel", "RHS 100x55x4"),
        ("frame.tie", "tube"),
        ("extraction.flap_length", 440),
        ("source.size", [900, 600, 450]),
    ],
)
def test_what_cannot_be_built_is_refused_by_a_rule(key, value):
    with pytest.raises(InputError) as refusal:
        params({key: value})
    assert all(problem.key and problem.remedy for problem in refusal.value.problems)


@pytest.mark.parametrize("count", [2, pytest.param(15, marks=pytest.mark.slow)])
def test_drawn_machines_are_built_or_clearly_refused(count):
    built = 0
    for changes in draws(count):
        try:
            machine = using({}, gantry_cutter, p := params(changes))
        except InputError as refusal:
            assert all(problem.key and problem.remedy for problem in refusal.problems), changes
        else:
            assert using({"gantry_cutter": machine}, table.reach, p).verdict == "pass", changes
            built += 1
    assert built >= 0.8 * count


@pytest.mark.slow
@pytest.mark.parametrize("changes", list(draws(3)))
def test_drawn_machines_fit(changes):
    fit = check_fit(using({}, gantry_cutter, params(changes)))
    assert fit.verdict == "pass", fit.reason
