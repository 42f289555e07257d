"""Stated facts that no machine can have together, each beside a sound one."""

import pytest
from core.machines import (
    bearing,
    double_planets,
    findings,
    machine,
    planetary,
    shaft,
    train,
    two_stages,
)

from support import merged, rate_tables

# The pinion has a root circle of 90 mm and tips of 108 mm, and reaches from 75 to 125 mm.
PAIR = machine({"a": ("in", 25), "b": ("out", 75)}, {"a-b": 0})
KEYED = {"sections": {"key": {"shaft": "in", "position": 100, "notch": {"kind": "keyway"}}}}
CARBURISED = {"kind": "case-hardened", "quality": "MQ"}
CORED = {"core_hardness": "30 HRC"}
TEMPERED = {"kind": "through-hardened", "hardness": "300 HB"}


@pytest.mark.parametrize(
    ("sound", "change"),
    [
        ({"youngs_modulus": 190_000}, {"youngs_modulus": 70_000}),
        ({"kind": "grey-iron", "youngs_modulus": 80_000}, {"kind": "nodular-iron"}),
        ({"density": 7800}, {"density": 2700}),
        (CORED | {"tensile_strength": 600, "yield_strength": 440}, {"tensile_strength": 300}),
        (CARBURISED | {"tensile_strength": 1000}, {"tensile_strength": 650}),
        (CARBURISED | {"steel": "18CrNiMo7-6"}, {"steel": "42CrMo4"}),
        (CARBURISED | {"steel": "E9310"}, {"steel": "S235JR"}),
        (CARBURISED | {"steel": "C15E"}, {"steel": "AlMgSi1"}),
        ({"kind": "through-hardened-carbon", "steel": "C45"}, {"kind": "through-hardened"}),
        ({"kind": "structural-steel", "steel": "S235"}, {"kind": "through-hardened"}),
        (CARBURISED | {"steel": "AISI 8620"}, {"steel": "AISI 4140"}),
        (CARBURISED | {"steel": "SCM420"}, {"steel": "SCM440"}),
        (CARBURISED | {"steel": "1.6587"}, {"steel": "1.6582"}),
        (CARBURISED | {"steel": "1.7131"}, {"steel": "1.7225"}),
        (CARBURISED | {"steel": "1.1141"}, {"steel": "3.2315"}),
        ({"kind": "through-hardened-carbon", "steel": "1.0503"}, {"kind": "through-hardened"}),
        ({"kind": "nodular-iron", "steel": "0.7060"}, {"steel": "0.6025"}),
        ({"kind": "nitrided", "steel": "1.8519"}, {"steel": "1.7225"}),
        ({"kind": "nitrided", "steel": "31CrMo12"}, {"steel": "42CrMo4"}),
        ({"kind": "through-hardened-cast", "steel": "G42CrMo4"}, {"kind": "through-hardened"}),
        ({"kind": "grey-iron", "steel": "GG-25"}, {"kind": "nodular-iron"}),
        ({"kind": "grey-iron", "steel": "EN-GJL-250"}, {"kind": "induction-hardened"}),
        ({"kind": "induction-hardened", "core_hardness": "160 HB"}, {"core_hardness": "120 HB"}),
        ({"kind": "nitrided", "core_hardness": "280 HB"}, {"core_hardness": "120 HB"}),
        (TEMPERED | {"tensile_strength": 750}, {"tensile_strength": 400}),
        (TEMPERED | {"yield_strength": 500}, {"yield_strength": 250}),
        (TEMPERED | {"core_hardness": "250 HB"}, {"core_hardness": "150 HB"}),
    ],
)
def test_a_material_that_contradicts_itself(sound, change):
    assert not findings(PAIR, {"materials": {"steel": sound}})
    found = findings(PAIR, {"materials": {"steel": sound | change}})
    assert found == {"a material-kind", "b material-kind"}


@pytest.mark.parametrize(("Ra", "expected"), [(0.8, set()), (6.3, {"a roughness"})])
def test_a_flanks_rz_is_well_above_its_ra(Ra, expected):
    assert findings(PAIR, {"gears": {"a": {"flank_roughness": 4, "flank_Ra": Ra}}}) == expected


@pytest.mark.parametrize(
    ("segments", "part", "expected"),
    [
        ([(60, 50), (10, 70), (60, 60), (100, 50)], KEYED, set()),
        ([(60, 50), (10, 70), (60, 60), (10, 70)], KEYED, {"a trapped"}),
        ([(60, 50), (10, 70), (60, 60), (10, 70)], {}, set()),  # one piece with its shaft
        ([(10, 40), (40, 50), (250, 60)], bearing("x", "in", 30, 50, 90), set()),
        ([(10, 70), (40, 50), (250, 50)], bearing("x", "in", 30, 50, 90), set()),
        ([(10, 70), (40, 50), (20, 60), (200, 50)], bearing("x", "in", 30, 50, 90), {"x trapped"}),
    ],
)
def test_a_part_must_reach_its_seat_from_one_end(segments, part, expected):
    assert findings(PAIR, shaft("in", *segments), part) == expected


@pytest.mark.parametrize(("bore", "expected"), [(40, False), (20, True), (0, True)])
def test_a_pilot_may_reach_into_the_bore_under_a_gear(bore, expected):
    # The wheel starts at 175 mm, and the input shaft ends at 180 mm.
    output = shaft("out", (185, 60, bore), (100, 60))
    found = findings(two_stages(0, 180), shaft("in", (180, 30)), output)
    assert ("d overlap" in found) == expected


@pytest.mark.parametrize(
    ("start", "diameter", "expected"),
    [(125, 130, set()), (120, 100, set()), (120, 130, {"b overlap"})],
)
def test_a_wheel_must_clear_a_collar_that_is_above_its_pinions_tips(start, diameter, expected):
    assert findings(PAIR, shaft("in", (start, 60), (10, diameter), (100, 60))) == expected


@pytest.mark.parametrize(("mass", "expected"), [(2.5, set()), (0.25, {"planets planet-mass"})])
def test_a_planet_weighs_more_than_its_teeth(mass, expected):
    # By hand: 30 teeth of about 6.3 x 9 x 50 mm weigh 0.67 kg.
    assert findings(planetary(), {"shafts": {"planets": {"mass": mass}}}) == expected


@pytest.mark.parametrize(
    ("facts", "sides", "expected"),
    [
        ({}, "++", {"x overlap"}),
        ({}, "+-", {"x overlap?"}),
        ({"contact_angle": 30}, "+n", {"x overlap?"}),
        ({"Y2": 1.6}, "+n", {"x overlap"}),
    ],
)
def test_tapered_bearings_of_two_shafts_collide_about_one_position(facts, sides, expected):
    # The shafts are 200 mm apart.
    locates = [{"n": "none"}.get(side, side) for side in sides]
    one = bearing("x", "in", -100, 100, 210, kind="tapered-roller", locates=locates[0], **facts)
    kind = "cylindrical-roller" if "n" in sides else "tapered-roller"
    two = bearing("y", "out", -100, 100, 210, kind=kind, locates=locates[1])
    assert findings(PAIR, one, two) == expected


@pytest.mark.parametrize(("second", "blocked"), [(1.4, False), (1.1, True), (None, True)])
def test_planets_in_mesh_share_their_load_alike(second, blocked):
    shafts = {"first": {"load_sharing": 1.4}, "second": {"load_sharing": second}}
    assert ("second load-sharing" in findings(double_planets(), {"shafts": shafts})) == blocked


@pytest.mark.parametrize(
    ("load", "given", "blocked"),
    [
        ({}, False, False),
        ({"power_direction": "out"}, False, True),
        ({"torque": -100}, False, True),
        ({"torque": -100}, True, False),
    ],
)
def test_a_layout_that_was_chosen_for_the_other_sign_of_torque_blocks(load, given, blocked):
    tables = double_planets(directions=(0, None, None) if given else (None,) * 3)
    if given:
        tables["meshes"]["p-q"]["direction"] = train(tables).solved.layout.directions["p-q"]
    pins = [bearing(name, "first", x) for name, x in (("x", 90), ("y", 110))]
    result = rate_tables(merged(tables, *pins, {"load": load, "methods": {"gear": []}}))
    assert ("assumed-direction" in {finding.code for finding in result.findings}) == blocked
