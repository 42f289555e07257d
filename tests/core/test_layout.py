"""The places of axes and the loads that follow from them, against plane geometry by hand."""

import cmath
import math
import random

import numpy as np
import pytest
from core.machines import (
    bearing,
    double_planets,
    findings,
    gears,
    machine,
    planetary,
    train,
    two_stages,
)
from pytest import approx

from drivelife._mechanics.design_rules import design_findings
from support import merged

T, TAN = 500.0, math.tan(math.radians(20))


def held(name):
    return bearing(name, name, 100)


def between(solved, gear):
    one, two = (e.angles[0] for e in solved.engagements(gear).values())
    return abs((one - two + 180) % 360 - 180)


def resultant(solved, name, torque=T, speed=1000):
    return float(solved.shaft(name).reactions(torque, speed).radial[name][0])


@pytest.mark.parametrize(
    ("inner", "outer", "found"),
    [
        (None, None, set()),
        (40, None, set()),
        (None, 0, set()),
        (40, 220, set()),
        (0, 0, {"p-r direction?"}),
        (90, 10, {"p-r direction?"}),
    ],
)
def test_sun_and_ring_are_opposite_on_a_planet_whatever_is_given(inner, outer, found):
    tables = merged(planetary(inner=inner, outer=outer), held("planets"))
    solved = train(tables)
    assert between(solved, "p") == approx(180)
    assert resultant(solved, "planets") == approx(2 * T / 0.048 / 3)
    assert not solved.shaft("planets").warnings
    assert findings(tables) == found


def test_double_planets_form_the_triangle_of_their_centre_distances():
    """The law of cosines for sides of 100, 80 and 140 mm; the worse mirror image is taken."""
    solved = train(double_planets(), held("first"), held("second"))
    corner = math.acos((100**2 + 80**2 - 140**2) / (2 * 100 * 80))
    outer = math.acos((140**2 + 80**2 - 100**2) / (2 * 140 * 80))
    assert between(solved, "p") == approx(math.degrees(corner))
    assert between(solved, "q") == approx(180 - math.degrees(outer))
    # An idler's two forces, with its mates an angle g apart: 2 F_t (sin g/2 ± tan α cos g/2)
    for name, angle in (("first", corner), ("second", math.pi - outer)):
        both = [resultant(solved, name, torque) for torque in (T, -T)]
        parts = math.sin(angle / 2), TAN * math.cos(angle / 2)
        expected = 2 * T / 0.06 / 3 * np.array([parts[0] - parts[1], parts[0] + parts[1]])
        assert sorted(both) == approx(expected)
    sums = [resultant(solved, "first", t) + resultant(solved, "second", t) for t in (T, -T)]
    assert sums[0] > sums[1]
    assert "direction" in solved.shaft("first").warnings[0]
    assert not design_findings(solved)


@pytest.mark.parametrize("side", [1, -1])
def test_two_rounded_directions_settle_the_mirror_image(side):
    solved = train(double_planets(directions=(0, side * 78, None)))
    place = cmath.rect(140, side * math.acos((100**2 + 140**2 - 80**2) / (2 * 100 * 140)))
    assert solved.solved.layout.orbit("second") == approx(place, abs=1)
    assert not solved.shaft("second").warnings
    assert not design_findings(solved)


def test_wrong_directions_of_double_planets_give_way_to_the_triangle():
    tables = double_planets(directions=(0, 0, 0))
    assert between(train(tables), "p") == approx(math.degrees(math.acos(-0.2)))
    assert findings(tables) == {"p-q direction", "q-r direction"}


def test_each_of_double_planets_is_thrown_out_along_its_own_orbit():
    masses = {"shafts": {"first": {"mass": 2}, "second": {"mass": 2}}}
    solved = train(double_planets(), masses, held("first"), held("second"))
    carrier = 1000 * 30 / (90 - 30) * math.pi / 30
    for name, radius in (("first", 0.1), ("second", 0.14)):
        assert resultant(solved, name, 0) == approx(2 * radius * carrier**2)


def split(*directions):
    """A rhombus with sides of 130 mm."""
    return machine(
        {"a": ("in", 25), "l": ("left", 40), "r": ("right", 40), "b": ("out", 25)},
        dict(zip(("a-l", "a-r", "l-b", "r-b"), directions, strict=True)),
    )


@pytest.mark.parametrize("last", [(None, None), (-50, None), (None, 50), (-50, 50)])
def test_the_last_meshes_of_a_loop_follow(last):
    solved = train(split(50, -50, *last))
    assert solved.solved.layout.directions == approx({"a-l": 50, "a-r": 310, "l-b": 310, "r-b": 50})
    assert not any(solved.shaft(name).warnings for name in ("in", "left", "right", "out"))
    assert not design_findings(solved)


@pytest.mark.parametrize("wrong", range(4))
def test_one_wrong_direction_in_a_loop_is_named_and_replaced(wrong):
    # In a rhombus, turning the opposite side instead would close it too; a kite has no such twin.
    kite = gears(b={"teeth": 40})
    angle = math.degrees(math.asin(130 * math.sin(math.radians(50)) / 160))
    directions = [50, -50, -angle, angle]
    right = directions[wrong]
    directions[wrong] += 25
    name = ("a-l", "a-r", "l-b", "r-b")[wrong]
    assert findings(split(*directions), kite) == {f"{name} direction"}
    assert train(split(*directions), kite).solved.layout.directions[name] == approx(right % 360)


def test_a_loop_without_directions_closes_leaves_room_and_warns():
    solved = train(split(None, None, None, None))
    at = solved.solved.layout.centre
    assert [abs(at(a) - at(b)) for a in ("in", "out") for b in ("left", "right")] == approx(
        [130] * 4
    )
    assert abs(at("left") - at("right")) >= 168 and abs(at("in") - at("out")) >= 108
    assert "direction" in solved.shaft("left").warnings[0]
    assert not design_findings(solved)


def reverted(second, teeth):
    """Two stages whose ends a planetary stage holds on one axis."""
    ends = {"s": ("in", 24), "p": ("planets", 30), "r": ("drum", -84)}
    stages = dict(zip("abcd", zip(("in", "lay", "lay", "drum"), teeth, strict=True), strict=True))
    tables = machine(
        ends | stages, {"a-b": 30, "c-d": second, "s-p": None, "p-r": None}, {"planets": ("out", 3)}
    )
    places = {"c": 200, "d": 0, "s": 300, "r": 100}
    return merged(tables, gears(**{name: {"position": x} for name, x in places.items()}))


def test_a_reverted_train_comes_back_to_its_axis():
    solved = train(reverted(None, (20, 60, 24, 56)))
    assert solved.solved.layout.directions["c-d"] == approx(210)
    assert not solved.shaft("lay").warnings
    assert not design_findings(solved)
    assert findings(reverted(30, (20, 60, 24, 56))) == {"c-d direction"}
    assert findings(reverted(None, (20, 60, 24, 58))) == {"c-d centre-distance"}


def test_two_meshes_between_two_shafts_need_one_centre_distance_and_one_place():
    def twice(c, d, position, **more):
        teeth = {"a": ("in", 20), "b": ("out", 60), "c": ("in", c), "d": ("out", d)}
        places = gears(c={"position": 200}, d={"position": position, **more})
        return findings(machine(teeth, {"a-b": None, "c-d": None}), places)

    assert twice(20, 60, 200) == set()
    assert twice(21, 63, 200) == {"c-d centre-distance"}
    assert twice(20, 60, 220) == {"c-d face-offset"}
    assert twice(20, 60, 220, face_offset=20) == set()


def test_an_idler_in_a_ring_stands_between_its_mates():
    tables = machine(
        {"s": ("in", 24), "i": ("idle", 30), "r": ("out", -84)}, {"s-i": None, "i-r": None}
    )
    assert between(train(tables), "i") == approx(180)
    assert not findings(tables)


def shuffled(tables, rng):
    def mixed(table):
        return dict(rng.sample(list(table.items()), len(table)))

    def turned(mesh):
        back = {"direction": mesh["direction"] + 180} if "direction" in mesh else {}
        return mesh | back | {"gears": mesh["gears"][::-1]} if rng.random() < 0.5 else mesh

    meshes = {name: turned(mesh) for name, mesh in mixed(tables["meshes"]).items()}
    return tables | {key: mixed(tables[key]) for key in ("shafts", "gears")} | {"meshes": meshes}


@pytest.mark.parametrize(
    "tables",
    [
        planetary(),
        planetary(inner=0, outer=0),
        double_planets(),
        double_planets(directions=(0, 0, 0)),
        two_stages(None, None),
        two_stages(None, 70),
        split(None, None, None, None),
        split(30, 200, 0, 170),
        split(40, None, None, None),
        reverted(30, (20, 60, 24, 58)),
    ],
)
def test_no_order_in_the_file_changes_the_layout(tables):
    def outcome(tables):
        solved = train(tables)
        angles = {(g, m): e.angles for g in solved.gears for m, e in solved.engagements(g).items()}
        return np.exp(1j * np.radians(np.concatenate([angles[key] for key in sorted(angles)])))

    rng, expected = random.Random(1), outcome(tables)
    for _ in range(4):
        other = shuffled(tables, rng)
        assert outcome(other) == approx(expected)
        assert findings(other) == findings(tables)


@pytest.mark.parametrize("seed", range(25))
def test_a_loop_that_was_drawn_closes_whichever_directions_are_left_out(seed):
    """Two paths of idlers, laid out first and then described with rounded directions."""
    rng = random.Random(seed)
    z = {name: rng.randint(36, 44) for name in "lrmn"} | {"a": 30, "b": 50}
    at = {"a": 0j}
    for parent, name, angle in (("a", "l", 60), ("a", "r", -60), ("l", "m", 5), ("r", "n", -5)):
        step = cmath.rect(2 * (z[parent] + z[name]), math.radians(angle + rng.uniform(-5, 5)))
        at[name] = at[parent] + step
    apart, towards = cmath.polar(at["n"] - at["m"])
    near, far = (2 * (z["b"] + z[name]) for name in "mn")
    opening = math.acos((near**2 + apart**2 - far**2) / (2 * near * apart))
    at["b"] = at["m"] + cmath.rect(near, towards + opening)
    meshes = {
        f"{one}-{two}": round(math.degrees(cmath.phase(at[two] - at[one])))
        for one, two in ("al", "ar", "lm", "rn", "mb", "nb")
    }
    meshes |= dict.fromkeys(rng.sample(sorted(meshes), seed % 5))
    shafts = {"a": "in", "b": "out"}
    assert not findings(machine({n: (shafts.get(n, n), teeth) for n, teeth in z.items()}, meshes))


@pytest.mark.parametrize("order", ["a-b", "b-a"])
@pytest.mark.parametrize(("worse", "better"), [("in", "out"), ("out", "in")])
def test_of_two_equal_gears_the_worse_mounting_counts(order, worse, better):
    solved = train(
        machine({"a": ("in", 30), "b": ("out", 30)}, {order: None}),
        *(bearing(f"w{x}", worse, x) for x in (160, 300)),
        *(bearing(f"b{x}", better, x) for x in (0, 200)),
    )
    mounting = solved.mounting(order)
    assert (mounting.bearing_span, mounting.offset) == (140, 130)
    assert solved.pairs[order].pinion.gear.shaft == worse


@pytest.mark.parametrize("given", [None, 0, -40, 200])
@pytest.mark.parametrize("mesh", ["a-b", "b-a"])
@pytest.mark.parametrize("teeth", [(20, 60), (60, 20), (20, -90), (-90, 20)])
def test_a_lone_pair_points_from_its_first_axis_to_its_second(teeth, mesh, given):
    shafts = {"a": "in", "b": "out"}
    parts = {name: (shafts[name], z) for name, z in zip("ab", teeth, strict=True)}
    layout = train(machine(parts, {mesh: given})).solved.layout
    first, second = (layout.centre(shafts[name]) for name in mesh.split("-"))
    length = 2 * abs(sum(teeth))
    assert second - first == approx(cmath.rect(length, math.radians(layout.directions[mesh])))
    assert 0 <= layout.directions[mesh] < 360
