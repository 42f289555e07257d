"""Loads and facts that a slightly different input must not lose."""

import pytest
from core.machines import bearing, findings, machine, train

import drivelife
from drivelife.plugin import SectionSpectra
from support import load_tables, merged, rate_tables
from support.models import PAIR

AXLE = {
    "format": 1,
    "standard": "iso",
    "life": 20_000,
    "load": {"shaft": "s", "torque": 600, "speed": 30},
    "materials": {"steel": {"steel": "42CrMo4"}},
    "shafts": {
        "s": {
            "material": "steel",
            "segments": [{"length": 600, "diameter": 70}],
            "coupling": [0, 300],
        }
    },
    "sections": {"key": {"shaft": "s", "position": 300, "notch": {"kind": "keyway"}}},
    "bearings": {name: {"shaft": "s", "position": x} for name, x in (("a", 50), ("b", 550))},
}


def fatigue(*changes):
    return rate_tables(merged(AXLE, *changes)).check("key", "fatigue")


def case(*changes):
    analysis = drivelife.Analysis(load_tables(merged(AXLE, *changes)))
    return analysis.case("key", analysis.methods("key")[0])


def table(*rows, **keys):
    bins = [dict(zip(("torque", "speed", "hours"), row, strict=True)) for row in rows]
    return {"load": {"torque": None, "speed": None, "bins": bins, **keys}}


def test_a_force_at_rest_comes_and_goes_with_the_changes_of_load():
    # 65 kN in the middle of 500 mm bend it by 8125 N·m, and 10 kN by 1250 N·m, which rotate.
    tables = table((0, 0, 1e4), (0, 30, 1e4), load_changes=4e6)
    for own, force in zip(tables["load"]["bins"], ("65 kN", "10 kN"), strict=True):
        own["channels"] = {"F": force}
    pushed = {"shafts": {"s": {"forces": [{"position": 300, "radial": {"channel": "F"}}]}}}
    swings = [c for c in SectionSpectra(case(tables, pushed)).cycles() if c.load == "bending"]
    amplitude = max(c.amplitude[c.count == 2e6].max(initial=0) for c in swings)
    assert amplitude == pytest.approx((8125 + 1250) / 2)


@pytest.mark.parametrize(("position", "loaded"), [(301, True), (370, True), (371, False)])
def test_a_keyway_near_its_coupling_carries_the_torque(position, loaded):
    shaft = train(AXLE, {"sections": {"key": {"position": position}}}).shaft("s")
    assert abs(shaft.torsion(position, [600], [30])[0]) == 600 * loaded


def test_rare_peaks_reverse_a_shaft_only_as_often_as_they_have_time_for():
    rows = (600, 300, 1e4), (-600, 300, 9999), (1500, 300, 0.5), (-1500, 300, 0.5)
    cycles = case(table(*rows, reversals=4e6, load_changes=4e6)).torque_cycles()
    assert cycles.count[cycles.high - cycles.low == 3000].sum() == pytest.approx(1800 / 0.1)
    assert cycles.count[cycles.low * cycles.high < 0].sum() == pytest.approx(2e6)


def test_an_application_factor_does_not_hide_that_starts_are_left_out():
    check = fatigue({"load": {"application_factor": 1.1, "load_changes": 4e6}})
    assert any("starts, stops" in warning for warning in check.warnings)


@pytest.mark.parametrize(("gap", "width"), [(60, 220), (120, 160), (0, 220)])
def test_double_helical_gears_mesh_only_where_their_helices_overlap(gap, width):
    split = {"double_helical": True, "helix_angle": 25, "face_width": 220}
    gears = {"gears": {"a": split | {"gap": 60}, "b": split | {"gap": gap}}}
    pair = machine({"a": ("in", 25), "b": ("out", 75)}, {"a-b": 0})
    assert train(pair, gears).pairs["a-b"].b == pytest.approx(width)


@pytest.mark.parametrize(("hot", "warned"), [(19, False), (45, False), (190, True)])
def test_an_oil_that_hardly_thins_out_is_warned_of(hot, warned):
    result = rate_tables(merged(PAIR, {"lubricant": {"viscosity_40": 220, "viscosity_100": hot}}))
    assert any("viscosity_100" in warning for warning in result.warnings) == warned


def test_an_application_factor_under_options_is_said_to_miss_the_bearings():
    held = {"bearings": {n: {"shaft": "input", "position": x} for n, x in (("a", -90), ("b", 190))}}
    result = rate_tables(merged(PAIR, held, {"options": {"iso6336": {"K_A": 1.5}}}))
    assert any("teeth alone" in warning for warning in result.checks[0].warnings)


@pytest.mark.parametrize(("position", "warned"), [(301, True), (320, False)])
def test_a_keyway_close_to_a_step_is_warned_of(position, warned):
    segments = [{"length": 300, "diameter": 80}, {"length": 300, "diameter": 70}]
    near = {"shafts": {"s": {"segments": segments}}, "sections": {"key": {"position": position}}}
    assert any("joint effect" in w for w in rate_tables(merged(AXLE, near)).warnings) == warned


@pytest.mark.parametrize(("locates", "codes"), [("none", set()), ("both", {"a-b double-helical"})])
def test_one_of_two_double_helical_gears_must_float(locates, codes):
    split = {"double_helical": True, "helix_angle": 25}
    pair = machine({"a": ("in", 25), "b": ("out", 75)}, {"a-b": 0})
    held = bearing("x", "in", 20, locates="both"), bearing("y", "out", 20, locates=locates)
    assert findings(pair, {"gears": {"a": split, "b": split}}, *held) == codes
