"""By ISO and AGMA alike: facts that are missing, implausible or beyond the formulas."""

import pytest
from iso6336.projects import Rated, analyse, both, mounting, steel
from iso6336.test_gear_verdict import LIGHT, codes, either, given, on_shaft, pinion
from pytest import approx

from drivelife import InputError
from support import merged

AGMA = {"standard": "agma"}


def refusal(*changes):
    with pytest.raises(InputError) as error:
        Rated(*changes)
    return str(error.value)


def test_iso_names_all_that_a_gear_lacks():
    bare = both(accuracy=None, flank_roughness=None, root_roughness=None)
    soft = steel(kind="through-hardened", hardness=None)
    message = refusal(bare, soft, {"lubricant": {"viscosity_40": None}})
    lacking = (
        "pinion.accuracy wheel.accuracy pinion.flank_roughness wheel.flank_roughness "
        "pinion.root_roughness steel.hardness lubricant.viscosity_40"
    )
    assert [key for key in lacking.split() if key not in message] == []


def test_iso_asks_for_no_fact_whose_factor_is_given():
    bare = both(flank_roughness=None, root_roughness=None)
    message = refusal(bare, given({}, Z_R=1))
    assert "root_roughness: is missing. Give it" in message
    assert "flank_roughness" not in message


def test_agma_names_all_that_a_gear_lacks():
    message = refusal(AGMA, both(accuracy=None), steel(kind="nitrided", hardness=None))
    lacking = "pinion.accuracy wheel.accuracy steel.core_hardness"
    assert [key for key in lacking.split() if key not in message] == []


@pytest.mark.parametrize("mate", ["hardened", "tempered"])
def test_a_wheel_beyond_400_HB_is_rated_as_one_of_400_by_agma(mate):
    def safety(hardness):
        tempered = {"kind": "through-hardened", "quality": "MQ"}
        materials = {"wheel": tempered | {"hardness": hardness}}
        if mate == "tempered":
            materials["steel"] = tempered | {"hardness": "490 HB"}
        wheel = {"materials": materials, "gears": {"wheel": {"material": "wheel"}}}
        return Rated(AGMA, wheel, gear="wheel", mode="pitting").safety

    assert safety("399 HB") < safety("400 HB") == approx(safety("440 HB"))


@either
def test_hot_oil_blocks(by):
    assert not codes(by, {"lubricant": {"temperature": 140}})
    assert codes(by, {"lubricant": {"temperature": 200}}) == {"too-hot"}


@pytest.mark.parametrize(
    ("by", "symbol"),
    [({}, symbol) for symbol in ("K_V", "K_Hbeta")]
    + [(AGMA, symbol) for symbol in ("K_v", "K_s", "C_f")],
)
def test_a_load_factor_below_1_blocks(by, symbol):
    assert not codes(by, given(by, **{symbol: 1}))
    assert codes(by, given(by, **{symbol: 0.75})) == {"factor-below-1"}


@pytest.mark.parametrize(
    ("by", "symbol", "sound", "impossible"),
    [
        ({}, "Y_B", 1, 0.5),
        ({}, "Y_M", 0.7, 2),
        ({}, "sigma_Flim", 500, 4300),
        (AGMA, "K_T", 1, 0.5),
    ],
)
def test_a_given_value_that_no_gear_has_blocks(by, symbol, sound, impossible):
    assert not codes(by, given(by, **{symbol: sound}))
    assert codes(by, given(by, **{symbol: impossible})) == {"impossible-value"}


@either
def test_a_hollow_shaft_thins_a_rim_wherever_the_gear_sits(by):
    tube = {"shafts": {"input": {"segments": [{"length": 240, "diameter": 90, "bore": 82}]}}}
    assert codes(by, LIGHT, tube) == {"thin-rim"}


@either
def test_a_bearing_that_reaches_under_the_face_thins_the_rim(by):
    # The face starts at 35 mm, and no such bearing is narrower than 8 mm.
    def at(position):
        size = {"position": position, "bore": 50, "outside_diameter": 82}
        return merged(on_shaft(), {"bearings": {"a": size}})

    assert not codes(by, LIGHT, at(30))
    assert codes(by, LIGHT, at(33)) == {"thin-rim"}


@either
@pytest.mark.parametrize("size", [{"bore": 50, "pitch_diameter": 66}, {"bore": 74}])
def test_a_bearing_thins_the_rim_without_its_outside_diameter(by, size):
    inside = {"bearings": {"a": {"position": 60, **size}}}
    assert codes(by, LIGHT, merged(on_shaft(), inside)) == {"thin-rim"}


def test_the_rim_that_is_suggested_for_a_hollow_pinion_has_room():
    hollow = on_shaft(80, bore=40)
    assert "rim_thickness: 25 if it is one piece" in Rated(hollow).warnings  # (90 - 40) / 2
    assert not analyse(hollow, LIGHT, pinion(rim_thickness=25)).result.findings


@either
@pytest.mark.parametrize(
    ("usual", "extreme", "words"),
    [
        ({"tip_relief": 60}, {"tip_relief": 400}, "more than its teeth can deflect"),
        ({"web_width": 15, "rim_thickness": 15}, {"web_width": 2}, "the web's own strength"),
    ],
)
def test_a_fact_beyond_the_formulas_is_warned_of(by, usual, extreme, words):
    assert words not in Rated(by, pinion(**usual)).warnings
    assert words in Rated(by, pinion(**usual | extreme)).warnings


def test_a_bending_shaft_is_not_blamed_on_a_light_load():
    warnings = Rated(on_shaft(35)).warnings
    assert "stiffen the shaft" in warnings
    assert "too light" not in warnings


@either
@pytest.mark.parametrize(("life", "extended"), [(1, True), (1e6, False)])
def test_a_safety_above_the_static_one_is_warned_of(by, life, extended):
    bins = [{"torque": torque, "speed": 10, "share": 0.5} for torque in (500, 300)]
    load = {"life": life, "load": {"torque": None, "speed": None, "bins": bins}}
    fatigue, static = (Rated(by, load, mode=mode) for mode in ("pitting", "static-pitting"))
    assert (fatigue.safety > static.safety) == extended
    assert ("only extended" in fatigue.warnings) == extended


@either
@pytest.mark.parametrize(
    ("span", "offset", "diameter", "stiffer"),
    [(240, -55, 52, False), (400, 100, 50, False), (240, 0, 50, True), (240, 60, 70, True)],
)
def test_a_mounting_stiffer_than_the_shaft_is_warned_of(by, span, offset, diameter, stiffer):
    stated = mounting(bearing_span=span, offset=offset, shaft_diameter=diameter)
    assert ("than its pinion_mounting says" in Rated(by, on_shaft(), stated).warnings) == stiffer
