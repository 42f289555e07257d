"""At and beyond the method's range: warnings, refusals, and no NaN."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from iso6336.projects import MODES, SOFT_WHEEL, Rated, analyse, both, mounting, options, steel

from drivelife import InputError
from drivelife.plugin import Contact, NotRatedError
from drivelife_iso6336._tables import table
from support.models import PLANETARY


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"load": {"speed": 9500}}, "main resonance"),
        ({"load": {"torque": 5, "speed": 2000}}, "held to 2"),
        ({"load": {"speed": 4000}} | options(dynamic_method="C"), "method C is for slow gears"),
        ({"meshes": {"stage": {"pinion_mounting": None}}}, "midway"),
        (mounting(offset=80), "ends at 0.3"),
        (both(helix_angle=35), "helix angle is 35"),
        (both(pressure_angle=25), "does not fit on the tool"),
        (both(rack={"addendum": 0.5}), "contact ratio is 0.9"),
        (both(rack={"root_radius": 0}, profile_shift=0.9, teeth=150), "q_s"),
        (both(grinding_stock=0.1), "notch"),
        (both(root_roughness=60), "Rz = 40"),
        (both(accuracy=12), "ISO 1328-1"),
        (both(profile_shift=-0.4, teeth=60), "add up to -0.8"),
        (steel(hardness="56 HRC"), "too little for MQ"),
        (steel(quality=None), "taken as ML"),
        (steel(kind="nitrocarburized", hardness="500 HV") | options(Y_NT_static=0.9), "held to it"),
        ({"life": 1e6}, "1e10"),
        (options(K_V=0.9), "below 1"),
        (options(K_A=1.5) | {"load": {"application_factor": 1.2}}, "replaces"),
        ({"gears": {"wheel": options(relief_suits_load=True)}}, "differ in relief_suits_load"),
    ],
)
def test_leaving_the_range_is_a_warning(changes, words):
    assert words in Rated(changes).warnings


def test_an_ordinary_pair_has_no_warning():
    assert not any(Rated(SOFT_WHEEL, gear="wheel", mode=mode).warnings for mode in MODES)


def test_limited_pitting_needs_a_curve():
    nitrided = steel(kind="nitrided", hardness="700 HV")
    assert "no effect" in Rated(nitrided, options(limited_pitting=True), mode="pitting").warnings


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        (both(accuracy=None), "gears.pinion.accuracy"),
        (both(root_roughness=None), "gears.pinion.root_roughness"),
        (both(root_roughness="16 mm"), "gears.pinion.root_roughness"),
        (both(flank_roughness=None), "gears.pinion.flank_roughness"),
        (both(web_width=10), "gears.pinion.rim_thickness"),
        ({"lubricant": None}, "lubricant.viscosity_40"),
        (steel(kind=None), "materials.steel.kind"),
        (steel(kind="through-hardened", hardness=None), "materials.steel.hardness"),
        (mounting(offset=20, shaft_diameter=None), "meshes.stage.pinion_mounting.shaft_diameter"),
        (options(Z_NT_at_1e10=1.1), "options.iso6336.Z_NT_at_1e10"),
        (options(t_g=0.1), "options.iso6336.t_g"),
        (options(d_i=95), "options.iso6336.d_i"),
        (options(M=-1), "options.iso6336.M"),
        (options(sigma_Hlim=217_000), "options.iso6336.sigma_Hlim"),
        (options(nu=3), "options.iso6336.nu"),
        (options(sigma_F=100), "options.iso6336.sigma_F"),
    ],
)
def test_bad_input_names_its_key_and_remedy(changes, key):
    with pytest.raises(InputError) as error:
        _ = analyse(changes).result
    assert error.value.key == key and error.value.remedy


@pytest.mark.parametrize(
    ("ring", "words"), [({"cutter": None}, "give cutter"), ({"rim_thickness": 6}, "more than 7 mm")]
)
def test_a_ring_whose_root_is_out_of_reach_keeps_its_pitting_check(ring, words):
    changes = {"gears": {"ring": ring | {"method": "iso6336-2019"}}, "methods": {"gear": []}}
    result = analyse(changes, base=PLANETARY).result
    assert [check.mode for check in result.checks] == ["pitting", "static-pitting"]
    assert [o.mode for o in result.not_rated if words in o.reason] == ["bending", "static-bending"]


def test_a_sun_is_warned_of_the_resonance_whose_factor_it_takes():
    speeds, told = range(4000, 20_000, 2000), []
    for speed in speeds:
        result = analyse({"load": {"speed": speed}}, base=PLANETARY).result
        ring, sun = (" ".join(result.check(g, "pitting").warnings) for g in ("ring", "sun"))
        told.append("'outer' runs at or near" in sun)
        assert told[-1] == ("'outer' runs at or near" in ring)
    assert any(told) and not all(told)


@settings(max_examples=60)
@given(
    st.sampled_from(["iso", "iso-2006"]),
    st.sampled_from(list(table("kind"))),
    st.fixed_dictionaries(
        {
            "module": st.sampled_from([0.3, 4, 60]),
            "pressure_angle": st.sampled_from([14.5, 20, 30]),
            "helix_angle": st.sampled_from([0, 5, 45]),
            "accuracy": st.integers(0, 12),
            "cutter": st.sampled_from([None, {"teeth": 20, "tip_radius": 0.1}]),
        }
    ),
    st.tuples(st.integers(7, 40), st.floats(-0.3, 0.8)),
    st.sampled_from([{"teeth": 41}, {"teeth": 500}, {"teeth": 120, "internal": True}]),
)
def test_any_gear_gets_finite_stresses_or_a_reason(standard, kind, facts, pinion, wheel):
    gears = {"pinion": {"teeth": pinion[0], "profile_shift": pinion[1]}, "wheel": wheel}
    material = steel(kind=kind, hardness="700 HV")
    try:
        analysis = analyse({"standard": standard, "gears": gears}, both(**facts), material)
    except InputError:
        assume(False)
    torque, speed = np.meshgrid([0, 1e-20, 1, 1e3, 1e25], [0, 1e-3, 1e3, 1e6])
    for gear in gears:
        (method,) = analysis.methods(gear)
        for mode in MODES[:2]:
            contact = Contact(analysis.case(gear, method), "stage", torque.ravel(), speed.ravel())
            try:
                stress = method.evaluate(contact, mode).stress
            except NotRatedError as reason:
                assert "; " in str(reason) or "ends at" in str(reason)
            else:
                assert list(stress > 0) == list(torque.ravel() > 0)
