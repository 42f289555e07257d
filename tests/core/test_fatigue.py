"""S-N curves, Miner's rule and the root finder, against closed forms."""

import doctest
import inspect
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivelife import fatigue
from drivelife._base.numerics import largest_passing
from drivelife.fatigue import SNCurve, StressSpectrum

# k = 5 between 1e3 and 1e6 cycles
CURVE = SNCurve([1e3, 1e6], [100 * 1000**0.2, 100])


def test_docstring_example():
    failed, attempted = doctest.testmod(inspect.getmodule(fatigue.SNCurve))
    assert attempted and not failed


@pytest.mark.parametrize(
    ("rule", "life"), [("original", math.inf), ("elementary", 1e6 * 2**5), ("haibach", 1e6 * 2**9)]
)
def test_variants_differ_only_below_the_knee(rule, life):
    curve = CURVE.with_rule(rule)
    assert curve.life([50, 200]) == pytest.approx([life, 1e6 / 2**5])


def test_variant_replaces_the_curve_beyond_its_knee():
    curve = SNCurve([1e3, 1e6, 1e10], [100 * 1000**0.2, 100, 85], knee=1e6)
    assert curve.life(90) < 1e10
    assert curve.with_rule("original").life(90) == math.inf


@given(st.floats(3, 14))
def test_strength_inverts_life(exponent):
    curve = SNCurve([1e3, 1e5, 1e7], [900, 500, 400], slope=30)
    assert curve.life(curve.strength(10**exponent)) == pytest.approx(10**exponent)


def test_each_bin_may_have_its_own_strength():
    curve = CURVE.scaled(np.array([1, 2]))
    assert curve.life([200, 400]) == pytest.approx([1e6 / 32] * 2)
    assert curve.take(1).strength(1e6) == pytest.approx(200)


@given(st.lists(st.tuples(st.floats(1, 1e3), st.floats(1e4, 1e9)), min_size=1), st.floats(0.3, 1))
def test_elementary_safety_has_a_closed_form(bins, limit):
    stress, cycles = np.array(bins).T
    spectrum = StressSpectrum(stress, cycles, CURVE.with_rule("elementary"))
    expected = (limit * 1e6 / np.sum(cycles * (stress / 100) ** 5)) ** 0.2
    assert fatigue.safety([spectrum], limit) == pytest.approx(expected, rel=1e-9)


def test_safety_stops_where_a_long_bin_reaches_the_endurance_limit():
    spectrum = StressSpectrum([60, 50], [10, 1e9], CURVE)
    assert fatigue.safety([spectrum]) == pytest.approx(2, rel=1e-9)


def test_few_cycles_get_no_more_than_the_static_strength():
    assert fatigue.safety([StressSpectrum([100], [5], CURVE)]) == pytest.approx(1000**0.2)


def test_fixed_strength_is_held_against_the_largest_stress_that_occurs():
    spectrum = StressSpectrum([10, 40, 90], [1e9, 1, 0], SNCurve.fixed(100))
    assert fatigue.safety([spectrum]) == pytest.approx(2.5)


def test_no_load_is_unlimited():
    spectrum = StressSpectrum([0, 100], [1e6, 0], CURVE.with_rule("haibach"))
    assert (fatigue.damage([spectrum]), fatigue.safety([spectrum])) == (0, math.inf)


@pytest.mark.parametrize(
    ("cycles", "stresses"),
    [([1, 2], [1, 2]), ([2, 1], [2, 1]), ([1, 2], [2, math.nan]), ([1, 2], [1]), ([1], [0])],
)
def test_impossible_curves_are_refused(cycles, stresses):
    with pytest.raises(ValueError, match="S-N curve"):
        SNCurve(cycles, stresses)


@given(st.floats(-30, 30), st.sampled_from(["line", "cubic", "step"]))
def test_root_finder_ends_on_the_passing_side(root, shape):
    def excess(x):
        distance = math.log(x) - root
        return {"line": distance, "cubic": distance**3, "step": math.copysign(math.inf, distance)}[
            shape
        ]

    found = largest_passing(excess, tolerance=1e-8)
    assert -1.1e-8 <= math.log(found) - root <= 1e-14


def test_root_finder_reports_no_root():
    assert largest_passing(lambda _: -1e-12, tolerance=1e-8) == math.inf
    assert largest_passing(lambda _: math.inf, tolerance=1e-8) == 0


@pytest.mark.parametrize("affine", [False, True])
@pytest.mark.parametrize("zero", [1e-3, 0.9, 1.000001, 7.0, 1e5])
@pytest.mark.parametrize(
    "rising",
    [lambda x: x, lambda x: x**3.3, lambda x: (0.7 * x + 0.3) ** 0.5, lambda x: min(x**2, 3 * x)],
)
def test_a_strict_search_ends_just_on_the_passing_side(rising, zero, affine):
    # Each function rises, and is 1 at 1.
    found = largest_passing(
        lambda x: math.log(rising(x / zero)), tolerance=1e-8, strict=True, affine=affine
    )
    assert zero * (1 - 4e-8) <= found <= zero * (1 + 1e-15)


def test_few_cycles_do_not_rise_above_a_vertical_first_line():
    curve = SNCurve([1e3, 1e3, 1e6], [1000, 800, 250])
    assert fatigue.safety([StressSpectrum([500, 400], [10, 10], curve)]) == pytest.approx(2)
