"""Sections that are too weak for the method's range, and what a steel's condition leaves of it."""

import math

import pytest
from fkm.bar import BENT, blocking, check, material, options, rate, section, shaft, values, warned
from pytest import approx

from support import merged

LIGHT = shaft(forces=[{"position": 0, "radial": 100}])


def tube(bore):
    return shaft(segments=[{"length": 400, "diameter": 40, "bore": bore}])


def step_to(diameter):
    segments = [{"length": 100, "diameter": 40}, {"length": 300, "diameter": diameter}]
    return merged(shaft(segments=segments), section(notch={"kind": "shoulder", "radius": 3}))


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (section(notch={"kind": "groove", "radius": 0.1, "depth": 5}), "sharp-notch"),
        (merged(tube(30), section(notch={"kind": "keyway"})), "thin-wall"),
        (tube(39), "thin-wall"),
        (options(K_f_b=0.3), "impossible-value"),
        (material(steel="S235", tensile_strength=1200, yield_strength=1000), "material-kind"),
        (section(roughness=300), "rough-surface"),
        (section(roughness=300, notch={"kind": "press-fit"}), "rough-surface"),
        (material(steel="42CrMo4", kind="structural-steel"), "material-kind"),
        (material(steel="S235", kind="case-hardened"), "material-kind"),
        (
            merged(material(steel="S235"), section(treatment="induction-hardened")),
            "material-kind",
        ),
        ({"materials": {"steel": {"hardness": "150 HB"}}}, "material-kind"),
    ],
)
def test_a_finding_fails_a_section_whose_checks_pass(change, code):
    result = rate(LIGHT, change)
    assert all(c.passed for c in result.checks) and len(result.checks) == 2
    assert blocking(result) == {code} and not result.passed
    assert rate(LIGHT, change, section(accept=[code])).passed


def test_a_measured_notch_factor_needs_no_formula():
    sharp = section(notch={"kind": "groove", "radius": 0.1, "depth": 2})
    assert not blocking(rate(LIGHT, sharp, tube(25), options(K_f=4)))


def K_d(d_eff, a_d):
    return (1 - 0.7686 * a_d * math.log10(d_eff / 7.5)) / (1 - 0.7686 * a_d * math.log10(16 / 7.5))


@pytest.mark.parametrize(("bar", "d_eff"), [(47, 40), (50, 45), (120, 120)])
def test_beside_a_large_step_the_bar_sets_the_size_factor(bar, d_eff):
    found = check("static", BENT, material(steel="42CrMo4"), step_to(bar))
    assert found.values["R_m"].value == approx(1100 * K_d(d_eff, 0.32))
    assert warned(found, "give d_eff") == (d_eff > 40)


def test_a_given_d_eff_holds_beside_a_large_step():
    found = check("static", BENT, material(steel="42CrMo4"), step_to(120), options(d_eff=40))
    assert found.values["R_m"].value == approx(1100 * K_d(40, 0.32)) and not found.warnings


@pytest.mark.parametrize(
    "hardened",
    [{"materials": {"steel": {"kind": "case-hardened"}}}, section(treatment="case-hardened")],
)
def test_a_case_hardening_steel_is_soft_unless_it_is_hardened(hardened):
    soft = check("static", BENT, material(steel="16MnCr5"))
    assert soft.values["R_m"].value == 470 and warned(soft, 'kind = "case-hardened"')
    found = values("static", BENT, material(steel="16MnCr5"), hardened)
    assert found["R_m"] == approx(1000 * K_d(40, 0.44))


def test_a_low_hardness_lowers_a_tabled_strength():
    tabled = values("static", BENT, material(steel="42CrMo4"))
    found = values("static", BENT, material(steel="42CrMo4", hardness="200 HV"))
    assert (found["R_m"], found["R_p"]) == approx((660, 660 * tabled["R_p"] / tabled["R_m"]))
    assert values("static", BENT, material(steel="42CrMo4", hardness="55 HRC")) == tabled


def test_a_low_tensile_strength_lowers_a_tabled_yield_strength():
    found = values("static", BENT, material(steel="42CrMo4", tensile_strength=770))
    assert found["R_p"] == approx(770 * 900 / 1100)


def test_a_keyway_in_mild_steel_keeps_the_factor_of_400_mpa():
    found = values("fatigue", BENT, material(steel="S235"), section(notch={"kind": "keyway"}))
    assert found["beta_sigma"] == approx(3 * 0.4**0.38)


def test_a_low_yield_strength_alone_lowers_the_tensile_strength():
    soft = material(steel="42CrMo4", yield_strength=350)
    assert values("static", soft)["R_m"] == approx(350 / 0.75 * 1100 / 900)
