"""Machines that cannot be built, each beside the sound one that is most like it."""

import math

import numpy as np
import pytest
from core.machines import (
    bearing,
    double_planets,
    findings,
    gears,
    machine,
    planetary,
    shaft,
    train,
    two_stages,
)

import drivelife
from drivelife._mechanics.design_rules import design_findings
from support import merged
from support.toy import toy_project

# The pinion has a root circle of 90 mm and tips of 108 mm, and reaches from 75 to 125 mm.
PAIR = machine({"a": ("in", 25), "b": ("out", 75)}, {"a-b": 0})
IDLER = machine({"a": ("in", 25), "i": ("idle", 40), "b": ("out", 75)}, {"a-i": 0, "i-b": 0})


def check(tables, expected):
    assert findings(*tables) == set(filter(None, expected.split(", ")))


def both(**facts):
    return gears(a=facts, b=facts)


def mounting(span, offset, diameter=60):
    given = {"bearing_span": span, "offset": offset, "shaft_diameter": diameter}
    return {"meshes": {"a-b": {"pinion_mounting": given}}}


STUB = both(rack={"addendum": 0.5})
RING = machine({"a": ("in", 60), "b": ("out", -70)}, {"a-b": 0})
FULL_RING = gears(b={"tip_diameter": None})


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ([PAIR], ""),
        ([PAIR, STUB], "a-b contact-ratio"),
        ([PAIR, STUB, both(helix_angle=0.5)], "a-b contact-ratio"),
        ([PAIR, STUB, both(helix_angle=20)], "a-b contact-ratio?"),
        ([PAIR, gears(a={"teeth": 12, "profile_shift": 0.7})], ""),
        ([PAIR, gears(a={"teeth": 12, "profile_shift": 0.9}, b={"profile_shift": -0.6})],
         "a pointed-tips"),
        # Undercut makes room for the mate's tip; a root radius that is too large does not.
        ([PAIR, gears(a={"teeth": 12})], "a-b interference?"),
        ([PAIR, gears(a={"rack": {"dedendum": 1.05, "root_radius": 0.5}})], "a-b interference"),
        ([RING], ""),
        # Before its tangent point: sqrt(104² - 101.49²) = 22.7 mm < 72 mm sin 20° = 24.6 mm
        ([RING, FULL_RING, gears(a={"teeth": 18}, b={"teeth": 54})], "a-b interference"),
        # The rule of thumb: full-depth teeth of 20° need about ten more in the ring.
        ([RING, FULL_RING], "a-b interference?"),
        ([RING, FULL_RING, gears(b={"teeth": 64})], "a-b interference?, a-b tip-collision"),
        # The same holds for its cutter, whose addendum is longer.
        ([RING, gears(b={"cutter": {"teeth": 69}})], "b tip-collision"),
        ([RING, gears(b={"cutter": {"teeth": 65}})], "b tip-collision"),
        ([RING, gears(b={"cutter": {"teeth": 56}})], ""),
    ],
)  # fmt: skip
def test_teeth(tables, expected):
    check(tables, expected)


@pytest.mark.parametrize("mate", [75, -60])
@pytest.mark.parametrize("cutter", [None, {"teeth": 5000}])
def test_the_depth_of_a_tip_in_a_fillet_against_a_simulated_cut(mate, cutter):
    """The mate's tip corner is rolled through the gap, and the rack's rounding past each point."""
    m, z, rho, h_f, alpha = 4, 25, 0.5, 1.05, math.radians(20)
    r, r_2 = m * z / 2, m * mate / 2
    tip = r_2 + m
    # The gap is symmetric about the y axis while the mate's tooth points at the gear's centre.
    roll = np.linspace(-0.6, 0.6, 1201)
    pressure = math.acos(r_2 * math.cos(alpha) / tip)
    half = math.pi / 2 / mate + math.tan(alpha) - alpha - math.tan(pressure) + pressure
    corner = (1j * (r + r_2) - 1j * tip * np.exp(1j * (half - roll * z / mate))) / np.exp(1j * roll)
    width = math.pi / 4 - (h_f - rho) * math.tan(alpha) - rho / math.cos(alpha)
    roll = np.linspace(-0.6, 0.6, 2401)
    centre = (m * width - r * roll + 1j * (r - m * (h_f - rho))) / np.exp(1j * roll)
    depth = h_f - rho * (1 - math.sin(alpha))
    form = math.hypot(r * math.cos(alpha), r * math.sin(alpha) - m * depth / math.sin(alpha))
    corner = corner[(np.abs(corner) < form) & (corner.real > m * width)]
    expected = (np.abs(corner[:, None] - centre).min(axis=1) - m * rho).max()

    tool = {"rack": {"dedendum": h_f, "root_radius": rho}, "cutter": cutter}
    tables = machine({"a": ("in", z), "b": ("out", mate)}, {"a-b": 0})
    (found,) = design_findings(train(tables, FULL_RING, gears(a=tool)))
    stated = float(found.message.split("about ")[1].split()[0])
    assert stated == pytest.approx(expected, abs=0.007)  # stated to two digits


def stepped(count):
    """24 · 20 + 74 · 30 = 2700 teeth, over gcd(30, 20), leave 270 to divide."""
    teeth = {"s": ("in", 24), "p": ("set", 30), "q": ("set", 20), "r": ("housing", -74)}
    tables = machine(teeth, {"s-p": None, "q-r": None}, {"set": ("out", count)})
    return merged(tables, gears(q={"position": 160}))


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ([planetary(count=4)], ""),  # 24 + 84 divides by 4
        ([planetary(count=5)], "planets planet-assembly"),
        ([planetary(count=6)], "planets planet-assembly"),  # 108 mm apart, with tips of 128 mm
        ([planetary(ring=87)], "planets planet-assembly"),
        ([planetary(), gears(p={"profile_shift": -0.03})], "planets planet-assembly?"),
        ([stepped(3)], ""),
        ([stepped(4)], "set planet-assembly"),
        ([double_planets(ring=90, count=4)], ""),  # here the difference must divide
        ([double_planets(ring=91, count=3)], "first planet-assembly"),
        ([double_planets(ring=114)], "second planet-assembly"),  # 100 + 80 mm do not reach 188
        ([double_planets(count=6)], "p overlap"),  # the next set stands 67 mm away
        ([double_planets(ring=72)], "p overlap, q overlap"),
    ],
)
def test_planets(tables, expected):
    check(tables, expected)


@pytest.mark.parametrize(
    ("teeth", "module", "helix", "shifts", "tips", "distance"),
    [
        ((19, 17, 56), 45, 0, (0.617, 0.802, -0.501), (978.808, 905.47, 2475.118), 863),
        ((18, 36, 93), 21, 0, (0.389, 0.504, 0.117), (432.838, 815.663, 1906.081), 584),
        ((21, 39, 99), 10, 7.5, (0, 0, 0), (None,) * 3, None),
    ],
)
def test_published_wind_stages_can_be_built(teeth, module, helix, shifts, tips, distance):
    """NREL's 5 MW reference gearbox, and the teeth of its 750 kW one."""
    facts = {
        name: {"module": module, "helix_angle": helix, "profile_shift": x, "tip_diameter": tip}
        for name, x, tip in zip("spr", shifts, tips, strict=True)
    }
    meshes = {"meshes": {name: {"centre_distance": distance} for name in ("s-p", "p-r")}}
    assert findings(planetary(*teeth), gears(**facts), meshes) <= {"p-r interference?"}


SOLID = shaft("in", (300, 60))
TAPERED = {"kind": "tapered-roller", "contact_angle": 15}
SECTION = {"sections": {"mid": {"shaft": "in", "position": 100}}}
SPLIT = {"double_helical": True, "helix_angle": 25, "gap": 60}


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ([PAIR, shaft("in", (300, 90))], ""),
        ([PAIR, shaft("in", (75, 60), (50, 100), (100, 60))], ""),  # the pinion's body
        ([PAIR, shaft("in", (75, 60), (50, 100), (100, 60)), SECTION], "a root-circle?"),
        ([PAIR, shaft("in", (300, 100))], "a root-circle?"),
        ([PAIR, shaft("in", (300, 110))], "a root-circle"),
        ([PAIR, shaft("in", (300, 100, 92))], "a root-circle"),
        ([PAIR, shaft("in", (300, 88, 60))], ""),
        ([PAIR, shaft("in", (300, 88, 76))], ""),
        ([PAIR, shaft("in", (300, 88, 82))], ""),  # a method finds it too thin
        ([PAIR, shaft("in", (300, 88, 76)), gears(a={"rim_thickness": 7})], ""),
        ([PAIR, shaft("in", (300, 88, 76)), gears(a={"rim_thickness": 12})], "a rim-thickness"),
        ([PAIR, gears(a={"rim_thickness": 50})], "a rim-thickness"),
        ([RING, shaft("out", (300, 80))], ""),
        ([PAIR, SOLID, bearing("x", "in", 20, 60, 110)], ""),
        ([PAIR, SOLID, bearing("x", "in", 20, 50, 110)], "x bearing-seat"),
        ([PAIR, SOLID, bearing("x", "in", 20, outside_diameter=55)], "x bearing-seat"),
        ([PAIR, SOLID, bearing("x", "in", 20, 65, 110)], "x bearing-seat?"),
        ([PAIR, shaft("in", (300, 80, 62)), bearing("x", "in", 20, 30, 62)], ""),
        # A pressure centre may lie over the next segment, or under the gear.
        ([PAIR, shaft("in", (30, 50), (270, 60)), bearing("x", "in", 34, 50, 90)],
         "x bearing-seat"),
        ([PAIR, shaft("in", (30, 50), (270, 60)), bearing("x", "in", 34, 50, 90, **TAPERED)], ""),
        ([PAIR, SOLID, bearing("x", "in", 76, 60, 95, **TAPERED, locates="-")], ""),
        ([PAIR, SOLID, bearing("x", "in", 76, 60, 95, **TAPERED, locates="+")],
         "a overlap, b overlap"),
        ([PAIR, SOLID, bearing("x", "in", 110, 60, 85)], "a overlap"),
        ([PAIR, bearing("x", "in", 85), bearing("y", "in", 115)], "a overlap"),
        ([PAIR, bearing("x", "in", 20, 60, 110), bearing("y", "in", 42, 60, 110)], ""),
        ([PAIR, bearing("x", "in", 20, 60, 110), bearing("y", "in", 28, 60, 110)], "y overlap"),
        ([IDLER, bearing("x", "idle", 100, 50, 90)], ""),
        ([planetary(), bearing("x", "planets", 100, 40, 80)], ""),
        ([planetary(), bearing("x", "planets", 100, 60, 95)], ""),
        ([planetary(), bearing("x", "planets", 100, 60, 110)], "p overlap"),
        ([two_stages(), gears(c={"position": 150})], ""),
        ([two_stages(), gears(c={"position": 149})], "c overlap, b overlap"),
        ([two_stages(), both(**SPLIT), gears(c={"position": 100})], ""),
        ([PAIR, mounting(60, 0)], ""),
        ([PAIR, mounting(45, 0)], "a-b face-span"),
        ([PAIR, mounting(200, 95)], "a-b face-span"),
        ([PAIR, mounting(40, 80)], ""),
        ([PAIR, mounting(200, 0, 120)], "a-b root-circle"),
    ],
)  # fmt: skip
def test_parts_on_one_shaft(tables, expected):
    check(tables, expected)


# The first wheel's tips have a radius of 164 mm, and the second centre distance is 160 mm.
LARGE = two_stages(teeth=(20, 80, 24, 56))
UNPLACED = gears(**{name: {"position": None} for name in "abcd"})


def side_by_side(first, second):
    teeth = {"a": ("in", 20), "l": ("left", 40), "r": ("out", 40)}
    tables = machine(teeth, {"a-l": first, "a-r": second})
    return merged(tables, {"load": {"output": {"left": 0.5, "out": 0.5}}})


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ([two_stages(), shaft("out", (300, 70))], ""),  # 124 + 35 mm
        ([two_stages(), shaft("out", (300, 74))], "b overlap"),
        ([LARGE, shaft("out", (300, 60))], "b overlap"),
        ([LARGE, shaft("out", (300, 60)), gears(d={"position": 40})], ""),  # it starts beyond
        ([LARGE, bearing("x", "out", 0), bearing("y", "out", 300)], "b overlap"),
        ([LARGE, UNPLACED], "b overlap?"),
        ([PAIR, bearing("x", "in", 20, 60, 150), bearing("y", "out", 20, 120, 240)], ""),
        ([PAIR, bearing("x", "in", 20, 60, 170), bearing("y", "out", 20, 120, 240)], "x overlap"),
        ([PAIR, bearing("x", "in", 20, outside_diameter=170),
          bearing("y", "out", 20, outside_diameter=240)], "x overlap"),
        ([PAIR, bearing("x", "in", 20, 60, pitch_diameter=115), bearing("y", "out", 20, 120, 240)],
         "x overlap"),
        # On one axis, the input must end before the output's wheel, or run through it.
        ([two_stages(0, 180), shaft("in", (160, 40)), shaft("out", (300, 60)),
          gears(d={"position": 30})], ""),
        ([two_stages(0, 180), shaft("in", (300, 40)), shaft("out", (300, 60)),
          gears(d={"position": 30})], "d overlap"),
        ([two_stages(0, 180), shaft("in", (300, 40)), shaft("out", (300, 60, 44)),
          gears(d={"position": 30})], ""),
        # Tips of 168 mm on a circle of 120 mm need 2 asin(0.7) = 88.9°.
        ([side_by_side(0, 90)], ""),
        ([side_by_side(0, 88)], "l overlap"),
        ([side_by_side(None, None)], "l overlap?"),
        ([side_by_side(0, 30), gears(a={"face_width": 110})], ""),
    ],
)  # fmt: skip
def test_parts_on_different_shafts(tables, expected):
    check(tables, expected)


def test_a_finding_fails_the_project_until_it_is_accepted_and_is_no_warning():
    light = {"load": {"torque": 100}}
    result = drivelife.rate(toy_project(PAIR, STUB, light))
    assert all(check.passed for check in result.checks) and not result.passed
    assert not any("contact ratio" in w for check in result.checks for w in check.warnings)
    accepted = {"meshes": {"a-b": {"accept": ["contact-ratio"]}}}
    assert drivelife.rate(toy_project(PAIR, STUB, light, accepted)).passed
