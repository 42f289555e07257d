"""Preload, misalignment and implausible ratings, against closed forms and a sum over rollers."""

import math

import numpy as np
import pytest
from pytest import approx

import drivelife
from support import merged, rate_tables

TAPERED = {"kind": "tapered-roller", "C": 90_000, "C0": 100_000, "contact_angle": 15}


def shaft(bearing, *changes, diameter=80, **force):
    tables = {"format": 1, "standard": "iso", "life": 1000, "methods": {"shaft": []}}
    tables["load"] = {"shaft": "s", "torque": 0, "speed": 500}
    segments = [{"length": 400, "diameter": diameter}]
    tables["shafts"] = {"s": {"segments": segments, "forces": [{"position": 200, **force}]}}
    tables["bearings"] = {
        name: {"shaft": "s", "position": x, "locates": sign, **bearing}
        for name, x, sign in (("a", 0, "+"), ("b", 400, "-"))
    }
    return rate_tables(merged(tables, *changes))


def axial_loads(result):
    return [result.check(name, "life").values["F_a"].value for name in "ab"]


def preload(force):
    return {"bearings": {"b": {"preload": force}}}


@pytest.mark.parametrize(
    ("kind", "exponent"), [("tapered-roller", 10 / 9), ("angular-contact-ball", 1.5)]
)
def test_thrust_lifts_the_other_bearing_at_two_to_the_exponent_times_the_preload(kind, exponent):
    bearing, lifting = TAPERED | {"kind": kind, "contact_angle": 25}, 2**exponent * 2000
    assert axial_loads(shaft(bearing, preload(2000))) == approx([2000, 2000])
    held, _ = axial_loads(shaft(bearing, preload(2000), axial=0.98 * lifting))
    assert held > 0.98 * lifting + 1
    held, _ = axial_loads(shaft(bearing, preload(2000), axial=1.02 * lifting))
    assert held == approx(1.02 * lifting)


def test_a_preloaded_pair_under_both_loads_agrees_with_a_sum_over_its_rollers():
    alpha, cos = math.radians(15), np.cos(np.linspace(0, math.tau, 360, endpoint=False))

    def rollers(axial, radial):
        Q = np.maximum(axial * math.sin(alpha) + radial * math.cos(alpha) * cos, 0) ** (10 / 9)
        return Q.sum() * math.sin(alpha), Q @ cos * math.cos(alpha)

    def root(rising, low, high):
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if rising(middle) < 0 else (low, middle)
        return low

    def carried(axial):
        return rollers(axial, root(lambda radial: rollers(axial, radial)[1] - 9000, 0, 1e4))[0]

    mounted = root(lambda axial: rollers(axial, 0)[0] - 3000, 0, 1e4)
    shift = root(lambda x: carried(mounted + x) - carried(mounted - x) - 2500, 0, 1e3)
    expected = [carried(mounted + shift), carried(mounted - shift)]
    found = axial_loads(shaft(TAPERED, preload(3000), radial=18_000, axial=2500))
    assert found == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"a": {"preload": 1}}, "differs"),
        ({"a": {"locates": "none"}}, "one pair"),
        ({"a": dict.fromkeys(TAPERED)}, r"bearings\.a\.kind: is needed"),
    ],
)
def test_a_preload_that_cannot_be_is_refused(change, key):
    with pytest.raises(drivelife.InputError, match=key):
        shaft(TAPERED, preload(2000), {"bearings": change}, radial=1000)


@pytest.mark.parametrize("thrust", [500, -500])
def test_a_spring_loads_its_floating_bearing_and_the_locating_one(thrust):
    ball = {"kind": "deep-groove-ball", "C": 90_000, "C0": 60_000, "f0": 13}
    sprung = {"bearings": {"a": {"locates": "both"}, "b": {"locates": "none", "preload": 2000}}}
    assert axial_loads(shaft(ball, sprung, radial=3000, axial=thrust)) == approx([2500, 2000])


@pytest.mark.parametrize(("force", "parts"), [(300, True), (5000, False)])
def test_a_spring_must_hold_what_an_inclined_row_induces(force, parts):
    result = shaft(TAPERED, {"bearings": {"b": {"locates": "none", "preload": force}}}, radial=9000)
    assert {f.code for f in result.findings} == ({"weak-spring"} if parts else set())
    assert parts or axial_loads(result) == approx([5000, 5000])


@pytest.mark.parametrize("radial", [9000, {"channel": "F"}])
@pytest.mark.parametrize(
    ("speeds", "warned"), [((2, -2), True), ((2, 2), False), ((500, -500), False)]
)
def test_a_bearing_that_goes_slowly_to_and_fro_is_warned_of(speeds, warned, radial):
    force = {} if radial == 9000 else {"channels": {"F": "9 kN"}}
    bins = [{"torque": 0, "speed": speed, "share": 0.5, **force} for speed in speeds]
    result = shaft(TAPERED, {"load": {"torque": None, "speed": None, "bins": bins}}, radial=radial)
    assert any("to and fro" in w for w in result.check("a", "life").warnings) == warned
    steps = [{"radial": 9000, "speed": speed, "share": 0.5} for speed in speeds]
    alone = {
        "format": 1,
        "standard": "iso",
        "life": 1000,
        "bearings": {"a": TAPERED | {"loads": steps}},
    }
    assert any("to and fro" in w for w in rate_tables(alone).check("a", "life").warnings) == warned


def test_misalignment_warns_and_then_blocks():
    """Closed form: F L²/16 EI is 0.386 mrad for each kN."""
    per_N = 1000 * 400**2 / (16 * 206_000 * math.pi * 40**4 / 64)
    results = {F: shaft(TAPERED, diameter=40, radial=F) for F in (1000, 2000, 4000)}
    for force, result in results.items():
        check = result.check("a", "life")
        assert check.values["psi"].value == approx(per_N * force)
        assert any("tilts" in warning for warning in check.warnings) == (force > 1000)
        assert result.passed == (force < 4000)
    assert {finding.code for finding in results[4000].findings} == {"misaligned"}
    makers = {"options": {"bearings": {"psi_max": 2}}}
    assert shaft(TAPERED, makers, diameter=40, radial=4000).passed


@pytest.mark.parametrize("rating", [{"C": 2e7}, {"C0": 1e6}])
def test_a_rating_that_no_bearing_of_its_size_has_blocks(rating):
    small = TAPERED | {"bore": 30, "outside_diameter": 62, "C": 50_000, "C0": 44_000}
    assert shaft(small, diameter=30, radial=100).passed
    found = shaft(small | rating, diameter=30, radial=100).findings
    assert {finding.code for finding in found if finding.blocks} == {"load-rating"}
