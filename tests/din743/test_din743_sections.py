"""Sections with loads of their own, against DIN 743's equations written out here by hand."""

from math import exp, hypot, inf, log10, pi, sqrt

import numpy as np
import pytest
from pytest import approx

import drivelife
from drivelife_din743 import strength
from support import merged, rate_tables

# A bar of 60 mm with sigma_B = 800 and sigma_S = 600 MPa in the part, polished.
BAR = {
    "format": 1,
    "standard": "din",
    "materials": {"steel": {"tensile_strength": 800, "yield_strength": 600}},
    "shafts": {"bar": {"material": "steel", "segments": [{"length": 200, "diameter": 60}]}},
    "sections": {"cut": {"shaft": "bar", "position": 100, "roughness": 1}},
}
AREA, W = pi * 900, pi * 60**3 / 32_000
K2 = 1 - 0.2 * log10(8) / log10(20)
TAGS = ("zd", "b", "t")


def section(**keys):
    return {"sections": {"cut": keys}}


def notch(kind, **keys):
    return section(notch={"kind": kind, **keys})


def options(**given):
    return {"options": {"din743": given}}


def segments(*diameters, bore=0):
    each = [{"length": 200 / len(diameters), "diameter": d, "bore": bore} for d in diameters]
    return {"shafts": {"bar": {"segments": each}}}


def material(**keys):
    return {"materials": {"steel": {"tensile_strength": None, "yield_strength": None, **keys}}}


def stresses(axial=(0, 0), bending=(0, 0), torsion=(0, 0), **more):
    """Each is (mean, amplitude) in MPa, on the plain bar."""
    pairs = {"axial": (axial, AREA), "bending": (bending, W), "torsion": (torsion, 2 * W)}
    loads = {k: {"mean": m * size, "amplitude": a * size} for k, ((m, a), size) in pairs.items()}
    return section(loads=loads | more)


ALL = stresses((0, 10), (0, 10), (0, 10))


def rate(*changes):
    return rate_tables(merged(BAR, ALL, *changes))


def check(mode, *changes):
    return rate(*changes).check("cut", mode)


def values(mode, *changes):
    return {name: v.value for name, v in check(mode, *changes).values.items()}


def each(found, pattern):
    return [found[pattern.format(tag)] for tag in TAGS]


def blocking(*changes):
    return {f.code for f in rate(*changes).findings if f.blocks}


def resized(beta, specimen, d):
    K3 = [1 - 0.2 * log10(beta) * log10(x / 7.5) / log10(20) for x in (specimen, d)]
    return beta * K3[0] / K3[1]


def supported(alpha, G, sigma_S=600):
    return alpha / (1 + sqrt(G) * 10 ** -(0.33 + sigma_S / 712))


def test_a_plain_bar_under_all_three_loads():
    usage = [10 / 320, 10 / (400 * K2), 10 / (240 * K2)]
    assert check("fatigue").safety == approx(1 / hypot(usage[0] + usage[1], usage[2]))
    static = check("static")
    assert static.safety == approx(1 / hypot(10 / 600 + 10 / 720, 10 * sqrt(3) / 720))
    assert static.required == 1.2 and static.method == "din743-2012"


KEY, FIT, SPLINE = 3 * 0.8**0.38, 2.7 * 0.8**0.43, exp(4.2e-7 * 640_000) - 1
RHO = 10 ** -(0.514 + 0.912)
Q, Q_T = sqrt(1.5 / (0.3 + 2.9 * RHO)), sqrt(1.5 / (0.3 + RHO))
CIRCLIP = [0.9 * (1.27 + 1.17 * Q), 0.9 * (1.14 + 1.08 * Q), 1.48 + 0.45 * Q_T]
NARROW = 1.08 * (2 / 1.5) ** -0.2


@pytest.mark.parametrize(
    ("described", "specimen", "d", "betas"),
    [
        (notch("keyway"), 40, 60, [KEY, KEY, 0.56 * KEY + 0.1]),
        (notch("keyway", keys=2), 40, 60, [1.15 * KEY, 1.15 * KEY, 0.644 * KEY + 0.115]),
        (notch("press-fit"), 40, 60, [FIT, FIT, 0.65 * FIT]),
        *(
            (notch("spline", profile=name, depth=3), 29, 54, [1 + f * SPLINE for f in shares])
            for name, shares in (
                ("straight-sided", (0.45, 0.45, 1)),
                ("serrated", (0.65, 0.65, 1)),
                ("involute", (0.49, 0.49, 0.75)),
            )
        ),
        (notch("v-notch", depth=4), 15, 52, [1.946, 1.7234, 1.37872]),
        (notch("circlip-groove", depth=1.5, width=2.15, radius=0.3), 30, 57, CIRCLIP),
        (
            notch("circlip-groove", depth=1.5, width=2, radius=0.3),
            30,
            57,
            [NARROW * beta for beta in CIRCLIP],
        ),
        (notch("circlip-groove", depth=2, width=3), 30, 56, [4, 4, 2.5]),
    ],
)
def test_measured_notches(described, specimen, d, betas):
    found = values("fatigue", described)
    assert found["d"] == d
    assert each(found, "beta_{}") == approx([resized(beta, specimen, d) for beta in betas])


def test_roughness_counts_against_the_specimens():
    def K_F(Rz):
        return 1 - 0.22 * log10(Rz) * (log10(40) - 1)

    rough = section(roughness=50)
    found = values("fatigue", notch("v-notch", depth=4), rough)
    assert found["K_F_sigma"] == approx(K_F(50) / K_F(20))
    assert found["K_F_tau"] == approx((0.575 * K_F(50) + 0.425) / (0.575 * K_F(20) + 0.425))
    assert values("fatigue", notch("keyway"), rough)["K_F_sigma"] == 1


@pytest.mark.parametrize(("depth", "phi"), [(4, 1 / (4 * sqrt(2) + 2)), (10, 0)])
def test_a_round_groove(depth, phi):
    d, found = 60 - 2 * depth, values("fatigue", notch("groove", depth=depth, radius=2))
    alphas = [
        1 + 1 / sqrt(A * 2 / depth + 4 * B / d * (1 + 4 / d) ** 2)
        for A, B in ((0.22, 1.37), (0.2, 2.75), (0.7, 10.3))
    ]
    assert each(found, "beta_{}") == approx(list(map(supported, alphas, (1 + phi, 1 + phi, 0.5))))


def test_an_undercut_is_a_shoulder_down_to_its_root():
    cut = values("fatigue", segments(60, 70), notch("undercut", radius=1, depth=0.4))
    step = values("fatigue", segments(59.2, 70), notch("shoulder", radius=1))
    assert cut == approx(step) and cut["d"] == approx(59.2)


def test_a_cross_hole_has_net_sections():
    found = values("fatigue", notch("cross-hole", diameter=9))
    alphas = [2.85, 3.21 - 2.8 * sqrt(0.15), 2.023 - 1.125 * sqrt(0.15)]
    gradients = [2.3 / 4.5, 2.3 / 4.5 + 1 / 30, 1.15 / 4.5 + 1 / 30]
    assert each(found, "beta_{}") == approx(list(map(supported, alphas, gradients)))
    assert [found["sigma_zda"], found["sigma_ba"], found["tau_ta"]] == approx(
        [10 * AREA / (AREA - 540), 10 * W / (W - 5.4), 20 * W / (2 * W - 5.4)]
    )
    assert each(found, "gamma_F_{}") == [1, 1, 1]


def test_yield_points():
    groove = notch("groove", depth=4, radius=1)
    assert each(values("static", groove), "gamma_F_{}") == [1.15, 1.15, 1]
    assert list(strength.yield_increase([1.5, 1.6, 2, 2.1, 3, 3.1])) == [
        1,
        1.05,
        1.05,
        1.1,
        1.1,
        1.15,
    ]
    assert each(values("static", segments(60, bore=20)), "K2F_{}") == [1, 1.1, 1]
    for hard in (section(treatment="nitrided"), {"materials": {"steel": {"kind": "nitrided"}}}):
        found = values("static", groove, hard)
        assert each(found, "K2F_{}") == each(found, "gamma_F_{}") == [1, 1, 1]


def test_a_hard_layer():
    hard = notch("groove", depth=4, radius=2), section(treatment="case-hardened")
    found = values("fatigue", *hard)
    assert found["n_t"] == approx(1 + sqrt(0.5) * 10**-0.7) and found["K_V"] == 1
    assert values("fatigue", *hard, options(K_V=1.25))["K_tau"] == approx(found["K_tau"] / 1.25)
    assert any("sigma_B_Rand" in warning for warning in check("static", *hard).warnings)
    normal = found["alpha_zd"] * found["sigma_zda"] + found["alpha_b"] * found["sigma_ba"]
    principal = normal / 2 + hypot(normal / 2, found["alpha_t"] * found["tau_ta"])
    assert check("static", *hard, options(sigma_B_Rand=900)).safety == approx(900 / principal)
    spline = values("fatigue", notch("spline", profile="involute"), hard[1])
    assert each(spline, "beta_{}") == [1, 1, 1]


WK = 400 * K2
PSI = WK / (1600 - WK)


@pytest.mark.parametrize(
    ("load_case", "axial", "mean", "ADK"),
    [
        (1, 0, 200, WK - PSI * 200),
        (1, 0, 600, 720 - 600),
        (1, 0, 730, 0),
        (1, -100, 0, WK + PSI * 100),
        (1, -500, 0, 720 - 500),
        (1, -100, 300, WK - PSI * 200),
        (1, -300, 250, 720 - 550),
        (2, 0, 50, WK / (1 + PSI)),
        (2, 0, 400, 720 / 9),
        (2, -20, 0, WK / (1 - 0.4 * PSI)),
        (2, -400, 0, 720 / 9),
        (None, 0, 400, 720 / 9),
        (None, -20, 0, WK + PSI * 20),
    ],
)
def test_every_branch_of_the_endurable_amplitude(load_case, axial, mean, ADK):
    found = check("fatigue", stresses((axial, 0), (mean, 50)), options(load_case=load_case))
    assert found.safety == approx(ADK / 50, abs=1e-9)


@pytest.mark.parametrize(("axial", "sigma_mv"), [(-100, sqrt(20_000)), (-200, -100)])
def test_compression_offsets_a_mean_torsion(axial, sigma_mv):
    found = values("fatigue", stresses((axial, 0), torsion=(100, 20)), options(load_case=1))
    limit, tau_mv = 240 * K2, max(sigma_mv, 0) / sqrt(3)
    assert found["sigma_mv"] == approx(sigma_mv)
    assert found["tau_tADK"] == approx(limit - limit / (1600 - limit) * tau_mv)


def test_compression_adds_to_bending_against_yield():
    found = check("static", stresses((-300, 0), (0, 180)))
    assert found.safety == approx(1 / (300 / 600 + 180 / 720))


def test_a_steady_load_has_no_fatigue():
    assert check("fatigue", stresses(torsion=(100, 0))).safety == inf


@pytest.mark.parametrize(("cycles", "ratio"), [(1e8, 1), (1e5, 10), (1e3, 1e3), (10, 1e3)])
def test_finite_life(cycles, ratio):
    found = check("fatigue", stresses(bending=(0, 90), torsion=(0, 60), cycles=cycles), {"life": 1})
    usage = 90 / (WK * ratio ** (1 / 5)), 60 / (240 * K2 * ratio ** (1 / 8))
    assert found.safety == approx(1 / hypot(*usage))


@pytest.mark.parametrize(
    ("steel", "d", "sigma_B", "sigma_S"),
    [
        ("S355J2", 200, 470 * (1 - 0.23 * log10(2)), 355 * (1 - 0.26 * log10(6.25))),
        ("S275", 400, 410 * 0.89, 275 * 0.75),
        ("42CrMo4", 12, 1100, 900),
        ("42CrMo4", 350, 1100 * 0.67, 900 * 0.57),
        ("C45E +QT", 160, 700 * 0.74, 490 * 0.66),
        ("C45", 16, 620, 340),
        ("31CrMoV9", 300, 890, 712),
        ("16MnCr5", 64, 1000 * (1 - 0.41 * log10(4)), 695 * (1 - 0.41 * log10(4))),
        ("20MnCr5", 160, 720, 510),
        ("18CrNiMo7-6", 160, 1200 * 0.74, 850 * 0.74),
    ],
)
def test_strength_falls_with_size(steel, d, sigma_B, sigma_S):
    kind = "case-hardened" if steel[:2] in ("16", "20", "18") else None
    found = values("static", material(steel=steel, kind=kind), segments(d))
    assert [found["sigma_B"], found["sigma_S"]] == approx([sigma_B, sigma_S])


def test_what_is_stated_of_the_steel_counts():
    def sigma_B(*changes):
        return values("static", *changes)["sigma_B"]

    assert sigma_B(material(steel="16MnCr5")) == 470
    assert sigma_B(material(steel="42CrMo4", hardness="200 HV")) == approx(660)
    assert sigma_B(material(steel="42CrMo4"), options(d_eff=160)) == approx(1100 * 0.74)
    assert sigma_B(material(), options(sigma_B_dB=900, sigma_S_dB=700, d_eff=160)) == approx(666)
    softer = values("static", material(steel="42CrMo4", tensile_strength=550))
    assert softer["sigma_S"] == approx(450)
    assert sigma_B(material(steel="42CrMo4", yield_strength=350)) == approx(350 / 0.75 * 11 / 9)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ([segments(60, 80), notch("shoulder", radius=0.1)], "sharp-notch"),
        ([segments(60, 80), notch("cross-hole", diameter=5)], "sharp-notch"),
        ([notch("v-notch", depth=12)], "sharp-notch"),
        ([options(beta_b=0.7)], "impossible-value"),
        ([material(steel="S235", tensile_strength=1200, yield_strength=1000)], "material-kind"),
        ([notch("cross-hole", diameter=20)], "notch-not-covered"),
        ([segments(60, bore=10), notch("cross-hole", diameter=5)], "notch-not-covered"),
        ([segments(60, bore=40), notch("keyway")], "thin-wall"),
        ([segments(60, bore=58)], "thin-wall"),
        ([section(roughness=300)], "rough-surface"),
        ([section(temperature=200)], "too-hot"),
        ([section(temperature=-60)], "too-cold"),
        ([material(kind="nodular-iron")], "material-not-covered"),
        ([material(steel="S235", kind="case-hardened")], "material-kind"),
        ([material(steel="42CrMo4"), segments(600)], "too-large"),
    ],
)
def test_beyond_the_range_nothing_passes(changes, code):
    assert blocking(*changes) == {code}


def test_all_missing_facts_are_named_at_once():
    other = {"shaft": "bar", "position": 50, "notch": {"kind": "spline"}}
    with pytest.raises(drivelife.InputError) as raised:
        rate(
            material(tensile_strength=700),
            notch("groove"),
            {"sections": {"other": other | {"loads": {"torsion": {"mean": 1}}}}},
        )
    for fact in ("yield_strength", "cut.notch.depth", "cut.notch.radius", "other.notch.profile"):
        assert str(raised.value).count(fact) == 1


def test_a_notch_that_only_fkm_was_told_of_is_asked_for():
    told = section(options={"fkm": {"K_f": 2.5}})
    with pytest.raises(drivelife.InputError, match="beta_b and beta_t"):
        rate(told)
    assert each(values("fatigue", told, options(beta_b=2.5, beta_t=2)), "beta_{}") == [2.5, 2.5, 2]


@pytest.mark.parametrize(
    ("described", "message"),
    [
        (notch("circlip-groove"), "depth and width"),
        (notch("cross-hole", radius=3), "diameter"),
        (notch("undercut", radius=1, depth=0.3), "no step"),
        (notch("groove", radius=1, depth=1, width=2), "belongs to a circlip-groove"),
        (notch("v-notch", depth=30), "leaves no wall"),
    ],
)
@pytest.mark.parametrize("standard", ["din", "iso"])
def test_a_wrong_notch_is_refused(described, message, standard):
    with pytest.raises(drivelife.InputError, match=message):
        rate(described, {"standard": standard, "options": {"fkm": {"K_f": 2}}})


@pytest.mark.parametrize(
    ("described", "d"),
    [
        (notch("circlip-groove", depth=1.5, width=2.15), 57),
        (notch("v-notch", depth=4), 52),
        (notch("cross-hole", diameter=9), 60),
    ],
)
def test_fkm_rates_these_notches_only_with_a_given_factor(described, d):
    assert blocking(described, {"standard": "iso"}) == {"notch-not-covered"}
    found = values("fatigue", described, {"standard": "iso", "options": {"fkm": {"K_f": 3}}})
    assert found["d"] == d and found["K_f_b"] == 3


def test_fkm_rates_an_undercut_as_a_shoulder():
    fkm = {"standard": "iso"}
    cut = check("fatigue", fkm, segments(60, 70), notch("undercut", radius=1, depth=0.4))
    step = check("fatigue", fkm, segments(59.2, 70), notch("shoulder", radius=1))
    assert cut.safety == approx(step.safety)


def test_formulas_broadcast():
    ADK = strength.endurable_amplitude(2, [[10], [20]], [0, 20, 400], 200, 600, 0.1)
    assert approx(np.array([[200, 200 / 1.2, 600 / 41], [200, 200 / 1.1, 600 / 21]])) == ADK
