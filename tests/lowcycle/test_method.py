"""The method in projects. Lives are recomputed here from the fillet's stresses."""

import math

import attrs
import numpy as np
import pytest
from scipy.optimize import brentq

import drivelife
from drivelife import InputError, testing
from drivelife_lowcycle import root
from drivelife_lowcycle.strain_life import CyclicCurve, StrainLife, surface_cycle
from drivelife_lowcycle.variance import critical_plane
from support import load_tables, merged, rate_tables
from support.models import GEAR, NO_NOMINAL, PAIR, PLANETARY

MODE = "crack-initiation"
SMALL = {"teeth": 50, "module": 0.5, "face_width": 8}
CHOSEN = {
    "life": 0.05,
    "methods": {"gear": "lowcycle"},
    "materials": {"steel": {"steel": "14 NiCrMo 13-4"}},
}
BASE = merged(
    PAIR,
    CHOSEN,
    {"load": {"torque": 35, "speed": 3000}, "gears": {"pinion": SMALL, "wheel": SMALL}},
)
STEEL = StrainLife(tau_f=1761, b_0=-0.099, gamma_f=0.08, c_0=-0.56, G=80_000, sigma_y=2000)
LOADS_PER_HOUR = 3000 * 60


def checked(*changes, gear="pinion", **options):
    return rate_tables(merged(BASE, *changes, {"options": {"lowcycle": options}})).check(gear, MODE)


def blocking(*changes, **options):
    """The pinion's blocking findings, by code."""
    result = rate_tables(merged(BASE, *changes, {"options": {"lowcycle": options}}))
    return {f.code: f.message for f in result.findings if f.blocks and f.element == "pinion"}


def steel(**facts):
    return {"materials": {"steel": facts}}


def seat(diameter, bore=0, keyway=None):
    """The pinion, whose root circle is 23.75 mm, at 10 mm along a shaft."""
    key = {"shaft": "input", "position": keyway, "notch": {"kind": "keyway"}}
    return {
        "shafts": {"input": {"segments": [{"length": 40, "diameter": diameter, "bore": bore}]}},
        "methods": {"shaft": []},
        "gears": {"pinion": {"position": 10}},
        "sections": {} if keyway is None else {"key": key},
    }


def warned(check, text):
    return any(text in warning for warning in check.warnings)


@pytest.fixture(scope="module")
def fillet():
    """The stresses per N·m."""
    pair = drivelife.Analysis(load_tables(BASE)).train.pairs["stage"]
    stresses = root.solve(pair.pinion, pair)
    line_load = 1000 / (12.5 * math.cos(math.radians(20))) / 8
    names = ("moving", "moving_opposite", "single")
    return {name: line_load * getattr(stresses, name) for name in names}


def cycles(*histories, cyclic=None):
    stress = np.vstack([*histories, 0 * histories[0]])
    extremes = stress.min(axis=0), stress.max(axis=0)
    return STEEL.cycles(*surface_cycle(*extremes, E=210_000, nu=0.3, cyclic=cyclic)).min()


def test_single_load_life_by_hand(fillet):
    check, stress = checked(load_model="single"), 35 * fillet["single"].max()
    P = 1.3 * stress / 2 / 210_000 * (1 + stress / 2 / 2000)
    N = brentq(lambda N: 1761 / 80_000 * (2 * N) ** -0.099 + 0.08 * (2 * N) ** -0.56 - P, 1, 1e9)
    assert check.values["sigma_root"].value == pytest.approx(stress)
    assert check.values["N_i"].value == pytest.approx(N)
    assert check.life * LOADS_PER_HOUR == pytest.approx(N, rel=3e-3)


@pytest.mark.parametrize("torque", [10, 25, 35, 60, 110])
def test_the_curve_keeps_to_the_life_equation(fillet, torque):
    life = checked({"load": {"torque": torque}}).life
    assert life * LOADS_PER_HOUR == pytest.approx(cycles(torque * fillet["moving"]), rel=3e-3)


def test_the_neighbours_shorten_the_life():
    assert checked().life < 0.6 * checked(load_model="single").life


def test_neuber_applies_where_a_cyclic_curve_is_given(fillet):
    heavy = {"load": {"torque": 70}}
    check = checked(heavy, K_prime=3000, n_prime=0.15)
    expected = cycles(
        70 * fillet["moving"], cyclic=CyclicCurve(E=210e3, K_prime=3000, n_prime=0.15)
    )
    assert check.life * LOADS_PER_HOUR == pytest.approx(expected, rel=3e-3)
    assert not warned(check, "exceeds the yield")
    assert not blocking(heavy, K_prime=3000, n_prime=0.15)
    assert "under this load the elastic stress exceeds" in blocking(heavy)["root-yields"]
    assert warned(checked({"life": 0.001}), "at the load limit the elastic stress exceeds")


@pytest.mark.parametrize("plane", ["stress", "strain"])
def test_the_variance_method_gives_the_cycle_that_is_rated(plane):
    from drivelife_lowcycle._study import Study

    project = load_tables(merged(BASE, {"options": {"lowcycle": {"plane": plane}}}))
    critical = Study.of(drivelife.Analysis(project), "pinion").critical
    assert critical.plane_angle == pytest.approx(45)
    assert critical_plane(critical.strain).gamma_a == pytest.approx(critical.gamma_a)
    assert critical.plane.sigma_n_max == pytest.approx(critical.sigma_n_max)
    # Hooke's law for the sum of the two strains in the section
    dilatation = {"stress": 0.7, "strain": 1.3 * 0.4}[plane] / 210_000
    assert critical.strain[:, :2].sum(axis=1) == pytest.approx(dilatation * critical.stress)


def test_a_spectrum_adds_up_by_miners_rule(fillet):
    shares = {45: 0.1, 35: 0.3, 20: 0.6}
    bins = [{"torque": t, "speed": 3000, "share": share} for t, share in shares.items()]
    check = checked(NO_NOMINAL, {"load": {"bins": bins}})
    damage = sum(share / cycles(t * fillet["moving"]) for t, share in shares.items())
    assert check.life * LOADS_PER_HOUR == pytest.approx(1 / damage, rel=3e-3)
    assert check.values["N_i"].value == pytest.approx(cycles(45 * fillet["moving"]))


def test_a_record_rates_as_its_duty_cycle(tmp_path):
    time = np.arange(2000) * 0.01
    rows = np.stack([time, np.where(time < 5, 45, 30), 3000 + 0 * time], 1)
    path = tmp_path / "run.csv"
    np.savetxt(path, rows, delimiter=",", header="time [s],torque [N m],speed [rpm]", comments="")
    bins = [{"torque": t, "speed": 3000, "share": s} for t, s in ((45, 0.25), (30, 0.75))]
    record, table = (
        checked(NO_NOMINAL, {"load": load})
        for load in ({"series": [{"file": str(path)}]}, {"bins": bins})
    )
    assert record.safety == pytest.approx(table.safety, rel=1e-3)


def test_running_backwards_harms_the_compressed_fillet_too(fillet):
    bins = [{"torque": 35 * sign, "speed": 3000 * sign, "share": 0.5} for sign in (1, -1)]
    check = checked(NO_NOMINAL, {"load": {"bins": bins, "reversals": 0}})
    damage = sum(0.5 / cycles(35 * fillet[name]) for name in ("moving", "moving_opposite"))
    assert check.life * LOADS_PER_HOUR == pytest.approx(1 / damage, rel=3e-3)


@pytest.mark.parametrize("required", [1, 1.3])
def test_an_idler_bears_the_reversed_cycle(fillet, required):
    idler = {
        "load": {"output": "third", "torque": 25},
        "required": {MODE: required},
        "shafts": {"third": {}},
        "gears": {"last": {**GEAR, **SMALL, "shaft": "third"}},
        "meshes": {"second": {"gears": ["wheel", "last"]}},
    }
    check, both = checked(idler, gear="wheel"), (fillet["moving"], fillet["moving_opposite"])
    expected = cycles(*(25 * required * stress for stress in both))
    assert check.life * LOADS_PER_HOUR == pytest.approx(expected, rel=3e-3)
    assert check.values["N_i"].value == pytest.approx(cycles(*(25 * stress for stress in both)))


def test_the_history_of_both_flanks_never_runs_backwards():
    """Its second half starts where the first ends, give or take rounding."""
    from drivelife_lowcycle._fillet import CriticalPoint, Fillet
    from drivelife_lowcycle._material import Steel

    pair = drivelife.Analysis(load_tables(BASE)).train.pairs["stage"]
    stresses, material = root.solve(pair.pinion, pair), Steel(STEEL, 210_000, 0.3, None)
    for stretch in np.linspace(1, 1.1, 30):
        fillet = Fillet(
            attrs.evolve(stresses, position=stretch * stresses.position), material, True
        )
        assert (np.diff(CriticalPoint.of(fillet, 1000, 1000, False).time) >= 0).all()


def test_load_factors_raise_the_load_but_not_the_root_stress():
    plain = checked()
    raised = checked({"load": {"application_factor": 1.25}}, K_V=1.1, K_Fbeta=1.2, K_Falpha=1.05)
    assert raised.safety == pytest.approx(plain.safety / (1.25 * 1.1 * 1.2 * 1.05))
    assert raised.values["sigma_root"] == plain.values["sigma_root"]
    assert warned(plain, "K_V, K_Fbeta, K_Falpha: taken as 1")
    assert not warned(raised, "taken as 1")


def test_a_wider_gear_gains_one_module_on_each_side():
    assert checked({"gears": {"pinion": {"face_width": 20}}}).values["b"].value == 9


def test_beside_iso_neither_changes_the_other():
    both, iso = (
        rate_tables(merged(BASE, {"methods": {"gear": names}}))
        for names in (["iso6336-2019", "lowcycle"], "iso6336-2019")
    )
    assert both.check("pinion", "bending") == iso.check("pinion", "bending")
    assert both.check("pinion", MODE) == checked()


def test_helical_gears_are_listed_before_their_steel_is_asked_for():
    helical = {"gears": {name: {"helix_angle": 15} for name in ("pinion", "wheel")}}
    result = rate_tables(merged(BASE, helical, steel(steel=None, hardness=None)))
    assert not result.checks
    assert [o.element for o in result.not_rated if "helical" in o.reason] == ["pinion", "wheel"]


def test_a_planetary_stage_is_rated_but_for_its_ring():
    result = rate_tables(merged(PLANETARY, CHOSEN))
    assert [o.element for o in result.not_rated if "internal" in o.reason] == ["ring"]
    sun, planet = (result.check(gear, MODE).values for gear in ("sun", "planet"))
    assert sun["F_bn"].value == pytest.approx(500e3 / 3 / (48 * math.cos(math.radians(20))))
    assert sun["sigma_peak"].value == pytest.approx(1.1 * sun["sigma_root"].value)
    assert planet["Y_M"].value < 0.7 < sun["Y_M"].value


def test_42crmo4_has_its_axial_constants_in_shear():
    soft = steel(kind="through-hardened", steel="42CrMo4", hardness="300 HB")
    check = checked(soft)
    values = [
        check.values[symbol].value for symbol in ("tau_f", "b_0", "gamma_f", "c_0", "sigma_y")
    ]
    assert values == pytest.approx([1050.8, -0.08, 1.1258, -0.76, 990.1], rel=1e-4)
    assert "Glodež" in check.values["sigma_f"].source
    assert "300 HB suggests only 82 %" in blocking(soft)["material-range"]
    assert "not case-hardened" in blocking(steel(steel="42CrMo4"))["material-range"]


def test_own_constants_need_no_table():
    own = {"tau_f": "1.761 GPa", "b_0": -0.099, "gamma_f": 0.08, "c_0": -0.56, "G": 80_000}
    facts = {"yield_strength": 2000, "youngs_modulus": 210_000, "options": {"lowcycle": own}}
    check = checked(steel(steel=None, hardness=None, **facts))
    assert check.life == pytest.approx(checked().life)
    assert check.values["tau_f"].origin == check.values["sigma_y"].origin == "given"
    assert checked(sigma_f=1732.05).values["tau_f"].value == pytest.approx(1000, rel=1e-5)


def test_an_estimate_from_hardness_is_flagged():
    check = checked(steel(steel="18CrNiMo7-6"))
    assert check.values["sigma_f"].value == 4.25 * 654 + 225
    assert warned(check, "only an estimate from 60 HRC")
    assert not warned(checked(), "estimate")


def test_cast_iron_gets_no_estimate():
    with pytest.raises(KeyError, match="cast iron"):
        checked(steel(steel=None, kind="grey-iron"))


@pytest.mark.parametrize(
    ("change", "text"),
    [
        ({"life": 10}, "required life has more than 1e5 cycles"),
        ({"load": {"torque": 15}}, "predicted life has more than 1e5 cycles"),
        ({"load": {"peak_torque": 50}}, "peak torque of 50 N·m adds no damage"),
        (steel(core_hardness="30 HRC"), "core_hardness has no effect"),
        (seat(14, keyway=10), "taken as solid"),
        (seat(20, bore=16), "taken as solid"),
        ({"gears": {"wheel": {"tip_relief": 10}}}, "no relief"),
        ({"gears": {"pinion": {"rim_thickness": 2}}}, "taken as solid"),
        ({"gears": {"pinion": {"grinding_stock": 0.02}}}, "notch"),
        ({"gears": {"pinion": {"rack": {"root_radius": 0.6}}}}, "0.472"),
        ({"gears": {"pinion": {"rack": {"root_radius": 0.49}}}}, "round tip of 0.472"),
        ({"gears": {g: {"pressure_angle": 14.5} for g in ("pinion", "wheel")}}, "2 or more"),
        (steel(shot_peened=True), "peening"),
    ],
)
def test_what_the_model_leaves_out_is_warned_of(change, text):
    assert warned(checked(change), text)
    assert not warned(checked(), text)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"gears": {"pinion": {"rim_thickness": 1}}}, "thin-rim"),
        (seat(18, keyway=10), "thin-rim"),
        (seat(23, bore=22), "thin-rim"),
        ({"gears": {"pinion": {"teeth": 10, "profile_shift": 0.8}}}, "tooth-form"),
        ({"gears": {"pinion": {"teeth": 400, "rack": {"root_radius": 0}}}}, "tooth-form"),
        ({"gears": {g: {"pressure_angle": 35} for g in ("pinion", "wheel")}}, "tooth-form"),
        (steel(steel=None, kind="grey-iron", hardness="200 HB"), "material-range"),
        (steel(steel=None, kind="structural-steel", hardness="120 HB"), "material-range"),
        ({"required": {MODE: 1.5}}, "root-yields"),
        ({"load": {"peak_torque": 500}}, "peak-cracks-root"),
        ({"load": {"torque": 5, "application_factor": 4, "peak_torque": 500}}, "peak-cracks-root"),
    ],
)
def test_a_gear_too_weak_for_the_model_does_not_pass(change, code):
    assert code in blocking(change)


def test_a_sound_gear_has_no_finding():
    assert not blocking(seat(18, keyway=30), {"load": {"peak_torque": 50}})


@pytest.mark.parametrize("sign", [1, -1], ids=["same flank", "other flank"])
def test_a_rare_load_beyond_the_yield_strength_is_found(sign):
    bins = [
        {"torque": 35, "speed": 3000, "share": 1},
        {"torque": 50 * sign, "speed": 3000, "cycles": 1},
    ]
    assert "root-yields" in blocking(NO_NOMINAL, {"load": {"bins": bins}})


@pytest.mark.parametrize(
    ("change", "options", "key"),
    [
        (steel(steel=None, hardness=None), {}, "materials.steel"),
        ({}, {"K_prime": 3000}, "options.lowcycle.n_prime"),
        ({}, {"b_0": 0.099}, "options.lowcycle.b_0"),
        ({}, {"refinement": 50}, "options.lowcycle.refinement"),
    ],
)
def test_bad_input_names_its_key(change, options, key):
    with pytest.raises(InputError) as error:
        checked(change, **options)
    assert error.value.key == key
    assert error.value.remedy


@pytest.mark.parametrize("rule", testing.RULES)
def test_conforms_with_neuber_and_a_required_safety(rule):
    change = {"required": {MODE: 1.2}, "options": {"lowcycle": {"K_prime": 3000, "n_prime": 0.15}}}
    rule(load_tables(merged(BASE, change)), "lowcycle")


@pytest.mark.parametrize("torque", [1e-9, 1e9])
def test_extreme_loads_find_the_same_load_limit(torque):
    limit = checked({"load": {"torque": torque}}).load_factor * torque
    assert limit == pytest.approx(35 * checked().load_factor, rel=1e-6)
