"""By ISO and AGMA alike: a weaker part never passes for a stronger one, and stated facts count."""

import math

import pytest
from iso6336.projects import Rated, analyse, both, steel
from pytest import approx

from drivelife.plugin import NotRatedError
from support import merged
from support.models import GEAR, PAIR, PLANETARY

BY = {"iso": {}, "agma": {"standard": "agma"}}
either = pytest.mark.parametrize("by", BY.values(), ids=BY)
LIGHT = {"load": {"torque": 30}}
D_F, DEPTH = 90, 9  # of the pinion


def pinion(**facts):
    return {"gears": {"pinion": facts}}


def given(by, **values):
    return {"options": {"agma" if by else "iso6336": values}}


def on_shaft(diameter=50, bore=0, notch=None, at=60):
    bearing = {"shaft": "input", "kind": "deep-groove-ball", "C": 1e5, "C0": 1e5}
    section = {"shaft": "input", "position": at, "notch": {"kind": notch}}
    return {
        "shafts": {"input": {"segments": [{"length": 240, "diameter": diameter, "bore": bore}]}},
        "gears": {"pinion": {"position": 60}},
        "meshes": {"stage": {"pinion_mounting": None}},
        "bearings": {
            "a": bearing | {"position": 0, "locates": "both"},
            "b": bearing | {"position": 240},
        },
        "sections": {"joint": section} if notch else {},
        "methods": {"shaft": [], "bearing": []},
    }


def codes(*changes, gear="pinion", base=PAIR):
    """Those of the gear's findings, without the searches for life and load factor."""
    analysis, found = analyse(*changes, base=base), set()
    (method,) = analysis.methods(gear)
    for mode in ("bending", "pitting"):
        case = analysis.case(gear, method)
        try:
            method.prove(case, mode)
        except NotRatedError as reason:
            found.add(reason.code)
        found |= {code for code, _ in case.trace.findings}
    return found - {None}


@either
@pytest.mark.parametrize(
    ("change", "code"),
    [
        (pinion(rim_thickness=4.4), "thin-rim"),
        (on_shaft(90, bore=82), "thin-rim"),
        (on_shaft(84, notch="press-fit"), "thin-rim"),
        (on_shaft(76, notch="keyway"), "thin-rim"),
        (merged(on_shaft(90, bore=82), pinion(rim_thickness=30)), "thin-rim"),
        (steel(hardness="200 HB"), "material-kind"),
        (steel(hardness="52 HRC"), "material-kind"),
        (steel(kind="induction-hardened", hardness="35 HRC"), "material-kind"),
        (steel(kind="nitrided", hardness="300 HV", core_hardness="280 HB"), "material-kind"),
        (steel(kind="through-hardened", hardness="150 HB"), "material-kind"),
        (steel(kind="through-hardened"), "material-kind"),
        (steel(kind="grey-iron", hardness="100 HB", tensile_strength=100), "material-kind"),
        (both(accuracy=12) | {"load": {"speed": 4000}}, "coarse-accuracy"),
    ],
)
def test_a_part_too_weak_for_the_range_blocks(by, change, code):
    assert not codes(by, LIGHT)
    assert codes(by, LIGHT, change) == {code}


@pytest.mark.parametrize(
    ("by", "change", "code"),
    [
        ("iso", both(root_roughness=60), "rough-root"),
        ("iso", both(rack={"root_radius": 0}, profile_shift=0.9, teeth=150), "sharp-fillet"),
        ("iso", both(accuracy=12) | given({}, dynamic_method="C"), "coarse-accuracy"),
        ("iso", on_shaft(84) | given({}, keyed_pinion=True), "thin-rim"),
        ("agma", given(True, Q_v=4), "coarse-accuracy"),
        ("agma", pinion(teeth=8), "contact-ratio"),
        ("agma", steel(kind="malleable-iron", youngs_modulus=170_000), "unknown-strength"),
    ],
)
def test_what_only_one_method_cannot_rate_blocks_there(by, change, code):
    assert code in codes(BY[by], change)


@either
def test_a_finding_fails_the_project_until_it_is_accepted(by):
    thin = merged(by, LIGHT, {"gears": {"pinion": {"rim_thickness": 4.4}, "wheel": {"method": []}}})
    assert not analyse(thin).result.passed
    assert analyse(thin, pinion(accept=["thin-rim"])).result.passed
    assert not codes(thin, given(by, **{"K_B" if by else "Y_B": 3}))


@either
@pytest.mark.parametrize(("rim", "found"), [(3, {"thin-rim"}), (10, {"thin-rim"}), (20, set())])
def test_a_ring_whose_bending_is_not_rated_needs_a_full_rim(by, rim, found):
    ring = {"gears": {"ring": {"cutter": None, "rim_thickness": rim}}}
    assert codes(by, ring, gear="ring", base=PLANETARY) == found


@either
@pytest.mark.parametrize("shaft", [on_shaft(90, bore=76), on_shaft(76, notch="spline")])
def test_the_shaft_sets_the_rim(by, shaft):
    rated = Rated(by, shaft)
    assert rated["K_B" if by else "Y_B"] == approx(1.6 * math.log(2.242 * DEPTH / 7))
    assert "a rim of only 7 mm" in rated.warnings


@either
def test_a_bearing_in_a_planet_sets_its_rim(by):
    bearing = {"shaft": "planets", "position": 0, "kind": "cylindrical-roller", "C": 1e5}
    changes = {"bearings": {"pin": bearing | {"outside_diameter": 96}}}
    rated = Rated(by, changes, gear="planet", base=PLANETARY)
    assert rated["K_B" if by else "Y_B"] == approx(1.6 * math.log(2.242 * DEPTH / 7))


@either
def test_a_gear_without_a_joint_is_one_piece_with_its_shaft_and_says_so(by):
    assert "one piece" in Rated(by, on_shaft(84)).warnings
    assert "one piece" not in Rated(by, on_shaft(84), pinion(rim_thickness=45)).warnings
    assert "one piece" not in Rated(by, on_shaft(D_F)).warnings
    assert not codes(by, on_shaft(84, notch="keyway", at=150))


@either
@pytest.mark.parametrize("kind", ["case-hardened", "induction-hardened", "nitrided"])
@pytest.mark.parametrize("mode", ["bending", "pitting"])
def test_a_softer_surface_is_never_stronger(by, kind, mode):
    symbol = {"bending": ("sigma_Flim", "s_at"), "pitting": ("sigma_Hlim", "s_ac")}[mode][bool(by)]
    facts = {"kind": kind, "quality": "ME", "core_hardness": "300 HB"}
    roots = {"options": {"agma": {"hardening_pattern": "A"}}}
    strengths = [
        Rated(by, roots, steel(**facts, hardness=f"{HV} HV"), mode=mode)[symbol]
        for HV in (150, 250, 400, 470, 490, 560, 620, 700)
    ]
    assert strengths == sorted(strengths) and strengths[0] < strengths[-1]


def test_a_contradicted_kind_has_the_strength_of_its_hardness():
    # The lines of through hardened steel, MQ and grade 2
    soft = steel(hardness="250 HV")
    assert Rated(soft, mode="pitting")["sigma_Hlim"] == approx(1.313 * 250 + 373)
    assert Rated(soft)["sigma_Flim"] == approx(0.425 * 250 + 187)
    assert Rated(BY["agma"], steel(hardness="200 HB"), mode="pitting")["s_ac"] == approx(719)


@pytest.mark.parametrize(
    ("quality", "core", "sigma_Flim", "s_at"),
    [("ME", 20, 312, 380), ("MQ", 20, 312, 380), ("ML", 20, 312, 380), ("ME", 27, 425, 450)],
)
def test_a_soft_core_counts_at_any_quality(quality, core, sigma_Flim, s_at):
    material = steel(quality=quality, core_hardness=f"{core} HRC")
    iso, agma = Rated(material), Rated(material, BY["agma"])
    assert (iso["sigma_Flim"], agma["s_at"]) == (sigma_Flim, s_at)
    assert "core" in iso.warnings and "core" in agma.warnings


@either
@pytest.mark.parametrize("mode", ["bending", "pitting"])
def test_an_undercut_pinion_is_rated_as_if_the_idle_tip_were_not_there(by, mode):
    gears = merged(
        both(pressure_angle=14.5), {"gears": {"pinion": {"teeth": 24}, "wheel": {"teeth": 96}}}
    )
    # The chamfer ends where the pinion's involute starts; test_active_profile.py confirms that.
    chamfered = {"gears": {"wheel": {"tip_chamfer": 1.1174}}}
    for gear in ("pinion", "wheel"):
        whole, short = (Rated(by, gears, c, gear=gear, mode=mode) for c in ({}, chamfered))
        assert whole.safety == approx(short.safety, rel=1e-4)
        assert whole["m_p" if by else "eps_alpha"] == approx(1.79, abs=0.005)


def test_agma_keeps_to_its_tables_for_an_undercut_wheel_but_rates_the_real_contact():
    teeth = {"pinion": {"profile_shift": 0.25}, "wheel": {"profile_shift": -0.25}}
    gears = merged(BY["agma"], both(teeth=17), {"gears": teeth})
    pair = analyse(gears).train.pairs["stage"]
    chamfer = pinion(tip_chamfer=(pair.pinion.d_a - pair.d_Na(pair.pinion)) / 2)
    whole, short = Rated(gears, gear="wheel"), Rated(gears, chamfer, gear="wheel")
    assert whole["K_u"] > 1 and whole.safety == approx(short.safety)


@either
def test_a_tool_radius_that_cannot_fit_gives_way_to_a_full_one(by):
    full = (math.pi / 4 - 1.25 * math.tan(math.radians(25))) / math.tan(math.radians(32.5))
    usual = Rated(by, both(pressure_angle=25))
    stated = Rated(by, both(pressure_angle=25, rack={"root_radius": full}))
    assert usual.safety == approx(stated.safety)
    assert "does not fit" in usual.warnings and not stated.warnings


@either
@pytest.mark.parametrize("factor", [None, 1.75])
@pytest.mark.parametrize(("K_A", "torque"), [(1.25, 3000), (7, 3500)])
def test_a_static_check_takes_the_peak_or_the_load_with_k_a_if_higher(by, factor, K_A, torque):
    load = {"load": {"peak_torque": 3000, "application_factor": factor}}
    option = given(by, **{"K_o" if by else "K_A": K_A})
    for mode in ("static-bending", "static-pitting"):
        plain = Rated(by, {"load": {"torque": torque}}, mode=mode)
        assert Rated(by, load, option, mode=mode).safety == approx(plain.safety)


@either
def test_an_application_factor_never_lengthens_a_life(by):
    load = {"load": {"torque": 1500}}
    lives = [
        Rated(by, load, {"load": {"application_factor": K_A}}, mode="pitting").proof.life
        for K_A in (None, 1.05, 1.2)
    ]
    assert lives[0] > lives[1] > lives[2]
    below_1 = given(by, **{"K_o" if by else "K_A": 0.8})
    assert Rated(by, load, below_1, mode="pitting").proof.life == approx(lives[0])


@either
@pytest.mark.parametrize("mode", ["bending", "pitting"])
def test_the_order_of_two_equal_gears_does_not_matter(by, mode):
    soft = {"kind": "through-hardened", "quality": "MQ", "hardness": "250 HB"}
    gears = {
        "pinion": {"profile_shift": 0.3},
        "wheel": {"teeth": 25, "profile_shift": -0.1, "material": "soft", "tip_chamfer": 0.3},
    }
    changes = merged(by, {"gears": gears, "materials": {"soft": soft}})
    swapped = {"meshes": {"stage": {"gears": ["wheel", "pinion"]}}}
    for gear in gears:
        one, two = (Rated(changes, c, gear=gear, mode=mode).safety for c in ({}, swapped))
        assert one == approx(two)


@either
def test_what_tilts_the_faces_unseen_is_warned_of(by):
    pull = {"shafts": {"input": {"forces": [{"position": 230, "radial": 9000, "direction": 90}]}}}
    assert "a radial force bends" in Rated(by, on_shaft(), pull).warnings
    bearing = {"shaft": "output", "kind": "deep-groove-ball", "C": 1e5}
    overhung = {
        "gears": {"wheel": {"position": 60}},
        "bearings": {"c": bearing | {"position": 130}, "d": bearing | {"position": 200}},
    }
    assert "'wheel' is overhung" in Rated(by, on_shaft(), overhung).warnings
    assert "leaves out" not in Rated(by, on_shaft(diameter=70)).warnings


@pytest.mark.parametrize(("notch", "K_prime"), [(None, -0.6), ("keyway", -1), ("press-fit", -1)])
def test_a_fitted_pinion_does_not_stiffen_its_shaft(notch, K_prime):
    # ISO 6336-1, figure 13 e
    assert Rated(on_shaft(notch=notch))["K_prime"] == K_prime


def test_a_hollow_or_iron_pinion_twists_more():
    fixed = given({}, K_V=1)
    middle = merged(fixed, pinion(position=120))
    solid = Rated(on_shaft(90), middle)["f_sh"]
    assert Rated(on_shaft(90, bore=60), middle)["f_sh"] == approx(solid / (1 - 0.6**4))
    assert Rated(on_shaft(90), middle, steel(youngs_modulus=103_000))["f_sh"] == approx(2 * solid)


def disc(teeth, width):
    """The inertia in kg·mm² of a steel disc out to the middle of its teeth."""
    return math.pi / 32 * 7.83e-6 * width * (4 * teeth - 1) ** 4


def test_a_stepped_planet_has_the_inertia_of_both_steps():
    gears = {
        "small": {**GEAR, "shaft": "planets", "teeth": 21, "face_width": 40},
        "ring": {"teeth": 75, "tip_diameter": 294},
    }
    changes = {"gears": gears, "meshes": {"outer": {"gears": ["small", "ring"]}}}
    r_b = 42 * math.cos(math.radians(20))
    rated = Rated(changes, gear="small", base=PLANETARY)
    assert rated["m_red"] == approx((disc(21, 40) + disc(30, 50)) / 40 / r_b**2)


def test_a_cluster_gear_has_its_whole_inertia_and_a_loose_one_is_warned_of():
    def rated(*positions):
        gears = {
            "wheel": {"position": positions[0]},
            "second": {**GEAR, "shaft": "output", "teeth": 25, "position": positions[1]},
            "last": {**GEAR, "shaft": "slow", "teeth": 75},
        }
        changes = {
            "load": {"output": "slow", "speed": 6000, "torque": 100},
            "shafts": {"slow": {}},
            "gears": gears,
            "meshes": {"next": {**PAIR["meshes"]["stage"], "gears": ["second", "last"]}},
        }
        return Rated(changes, gear="second")

    cluster, apart, unknown = rated(50, 105), rated(50, 250), rated(None, None)
    r_b = 50 * math.cos(math.radians(20))
    assert cluster["m_star"] == approx((disc(25, 50) + disc(75, 50)) / 50 / r_b**2)
    halfway = rated(50, 150)["m_star"]
    assert halfway == approx((disc(25, 50) + disc(75, 50) / 2) / 50 / r_b**2)
    assert cluster["K_V"] > 1.1 * apart["K_V"] == 1.1 * unknown["K_V"]
    assert "inertia of 'wheel'" in unknown.warnings and "inertia" not in cluster.warnings


def test_only_the_edition_of_2019_holds_k_v_to_2():
    rattling = merged(both(accuracy=9), {"load": {"torque": 100, "speed": 4500}})
    old = Rated(rattling, {"standard": "iso-2006"})
    assert Rated(rattling)["K_V"] == 2 and "flanks may separate" in old.warnings
    unlimited = 1 + old["N"] * (0.32 * old["B_p"] + 0.34 * old["B_f"] + 0.23 * old["B_k"])
    assert old["K_V"] == approx(unlimited) and unlimited > 2


@pytest.mark.parametrize(
    ("by", "change", "mode", "words"),
    [
        ("iso", both(flank_roughness=0.4), "pitting", "if the figure is Ra"),
        ("iso", LIGHT, "pitting", "line load of 12 N/mm is too light"),
        ("iso", {"lubricant": {"temperature": 150}}, "pitting", "150 °C"),
        ("iso", steel(kind="flame-hardened", hardness="54 HRC"), "bending", "taken as hardened"),
        ("iso", steel(core_hardness="20 HRC"), "pitting", "soft core"),
        ("agma", both(accuracy=11), "bending", "tip_load = true"),
        ("agma", both(root_roughness=100), "bending", "enters no formula"),
        ("agma", both(flank_roughness=40), "pitting", "enters no formula"),
        (
            "agma",
            steel(kind="through-hardened", hardness="200 HB", yield_strength=150),
            "static-bending",
            "yield_strength",
        ),
    ],
)
def test_a_fact_that_reaches_no_formula_or_is_doubtful_is_named(by, change, mode, words):
    assert words in Rated(BY[by], change, mode=mode).warnings
