"""States and further speeds, against closed forms and against the same machine without them."""

import math

import numpy as np
import pytest
from machines import by_hand
from machines.boxes import (
    BASE,
    EPICYCLIC,
    SHIFTING,
    bar,
    bins,
    drive,
    forces,
    gear,
    mesh,
    rate,
    section,
)

from support import merged

HELIX = {"helix_angle": 20, "hand": "right"}, {"helix_angle": 20, "hand": "left"}
# First gear alone, with thrust and with mean stresses
FIXED = merged(
    SHIFTING,
    {
        "states": None,
        "options": {"fkm": None},
        "gears": {"high_pinion": None, "high_wheel": None, "pinion": HELIX[0], "wheel": HELIX[1]},
        "meshes": {"high": None},
        "bearings": {
            "lay_left": {"kind": "deep-groove-ball", "f0": 14, "locates": "both"},
            "output_left": {"locates": "both"},
        },
    },
)
TWINS = {"states": {"a": {"engaged": ["low"], "code": 1}, "b": {"engaged": ["low"], "code": 2}}}
STEPS = {"torque": 300, "speed": 1000, "share": 0.3}, {"torque": -180, "speed": 1000, "share": 0.7}
GEAR_CHANNEL = {"state": {"channel": "Gear"}}


def answers(rated):
    return {key: (c.safety, c.life, c.load_factor) for key, c in rated.items()}


def test_one_state_equals_no_states():
    one, record = {"states": {"only": {"engaged": ["low"]}}}, drive(1500)
    assert answers(rate(FIXED, one, bins(*STEPS))) == answers(rate(FIXED, bins(*STEPS)))
    assert answers(rate(FIXED, one, records=[record])) == answers(rate(FIXED, records=[record]))


@pytest.mark.parametrize(
    "load", [{}, {"reversals": 1e5, "load_changes": 1e6}, {"peak_torque": 700}], ids=str
)
def test_two_states_that_are_alike_equal_none_in_a_duty_cycle(load):
    steps = [step | {"state": state} for step, state in zip(STEPS, "ab", strict=True)]
    expected = rate(FIXED, bins(*STEPS, **load)).safeties()
    assert rate(FIXED, TWINS, bins(*steps, **load)).safeties() == pytest.approx(expected, rel=2e-3)


def test_at_rest_the_losses_may_fall_on_either_side():
    """A force opposes the teeth's, so the lower torque in the train is the worse."""
    pull = forces({"position": 280, "radial": -90_000, "direction": 90}, shaft="lay")
    steps = [{"torque": torque, "speed": 0, "share": 0.5} for torque in (400, 500)]
    twins = [step | {"state": state} for step, state in zip(steps, "ab", strict=True)]
    found, expected = rate(FIXED, pull, TWINS, bins(*twins)), rate(FIXED, pull, bins(*steps))
    for key in (("lay_left", "static"), ("lay_right", "static"), ("between", "static")):
        assert found[key].safety == pytest.approx(expected[key].safety)


def test_the_bending_of_a_shaft_at_rest_is_a_mean_stress_beside_its_torsion():
    steps = [{"torque": torque, "speed": 0, "share": 0.5} for torque in (400, 300)]
    twins = [step | {"state": state} for step, state in zip(steps, "ab", strict=True)]
    found, expected = (
        rated.value("between", "fatigue", "T_mv_t")
        for rated in (rate(FIXED, TWINS, bins(*twins)), rate(FIXED, bins(*steps)))
    )
    assert expected <= found < 1.1 * expected


def test_opposed_bearings_unload_a_shaft_between_drive_and_coast():
    opposed = {
        "gears": {"low_pinion": HELIX[1], "low_wheel": HELIX[0]},
        "bearings": {"lay_left": {"locates": "-"}, "lay_right": {"locates": "+"}},
        "sections": {"between": {"position": 320}, "middle": section("lay", 220)},
    }
    opposed["bearings"]["lay_right"] |= {"kind": "deep-groove-ball", "f0": 14}
    steps = [step | {"state": state} for step, state in zip(STEPS, "ab", strict=True)]
    plain, twins = rate(FIXED, opposed, bins(*STEPS)), rate(FIXED, opposed, TWINS, bins(*steps))
    for name in opposed["sections"]:
        found, expected = (rated.value(name, "fatigue", "S_a_zd") for rated in (twins, plain))
        assert found == pytest.approx(expected)


def test_two_states_that_are_alike_equal_none_in_a_record():
    record = drive(3000)
    record["Gear"] = np.maximum(record["Gear"], 1)
    found = rate(FIXED, TWINS, records=[record], **GEAR_CHANNEL).safeties()
    assert found == pytest.approx(rate(FIXED, records=[record]).safeties(), rel=2e-3)


def test_a_section_behind_the_shifting_equals_that_shaft_alone():
    record, common = drive(3000), {"options": {"fkm": None}, "life": 100}
    time, torque, speed, state = record.values()
    ratio = np.where(state == 1, 50 / 20, 33 / 37) * 59 / 21
    loss = (np.where(state == 1, 0.97, 0.98) * 0.96) ** np.sign(torque)
    own = {"time [s]": time, "torque [Nm]": torque * ratio * loss, "speed [rpm]": speed / ratio}
    alone = BASE | {
        "load": {"shaft": "output"},
        "shafts": {"output": bar(55, coupling=[280, 400])},
        "sections": {"stub": section("output", 380)},
    }
    found = rate(SHIFTING, common, records=[record], **GEAR_CHANNEL).safeties("stub")
    assert found == pytest.approx(rate(alone, common, records=[own]).safeties("stub"), rel=2e-3)


def steady(states, torque=200.0, each=50):
    """A record of 1 s in each of the states, at one torque and speed."""
    codes = np.repeat(np.array(states, dtype=float), each)
    time = np.arange(len(codes)) / each
    return {"time [s]": time, "torque [Nm]": torque + 0 * time, "speed [rpm]": 1200 + 0 * time} | {
        "Gear": codes
    }


def stub_amplitude():
    torques = 200 * 59 / 21 * 0.96 * np.array([2.5 * 0.97, 33 / 37 * 0.98])
    return np.ptp(torques) / 2 * 16_000 / (math.pi * 55**3)


def test_each_shift_is_half_a_torsion_cycle_behind_it():
    record = steady([1, 2] * 3)
    rated = rate(SHIFTING, records=[record], **GEAR_CHANNEL)
    assert rated.value("stub", "fatigue", "T_a_t") == pytest.approx(stub_amplitude())
    cycles = 3 * 2000 * 3600 / record["time [s]"][-1]
    assert rated.value("stub", "fatigue", "N_t") == pytest.approx(cycles)


def test_shifts_between_records_and_between_bins_are_not_lost():
    records = [(steady([0]), {"state": state, "share": 0.5}) for state in ("first", "second")]
    steps = [{"torque": 200, "speed": 1200, "share": 0.5, "state": s} for s in ("first", "second")]
    changes = {"load": {"load_changes": 2e5}}
    for rated in (rate(SHIFTING, changes, records=records), rate(SHIFTING, changes, bins(*steps))):
        assert rated.value("stub", "fatigue", "T_a_t") == pytest.approx(stub_amplitude())
        assert rated.value("stub", "fatigue", "N_t") >= 1e5 * (1 - 1e-9)


def test_a_peak_acts_in_every_state():
    steps = [{"torque": 100, "speed": 1200, "share": 0.5, "state": s} for s in ("first", "second")]
    lossless = {"meshes": {name: {"efficiency": 1} for name in SHIFTING["meshes"]}}
    rated = rate(SHIFTING, lossless, bins(*steps, peak_torque=500))
    for name, teeth in (("low_pinion", 20), ("high_pinion", 37)):
        stress = by_hand.toy_stress(500_000 / (2 * teeth), math.pi * 4 * teeth * 1200 / 60_000)
        assert rated.value(name, "static-bending", "sigma") == pytest.approx(stress)
    largest = 500 * 2.5 * 59 / 21 * 16_000 / (math.pi * 55**3)
    assert rated.value("stub", "static", "T_max_t") == pytest.approx(largest)


# The input drives the sun. The output is the carrier, or for reverse the ring.
AUTOMATIC = merged(
    EPICYCLIC,
    {
        "load": {"output": "output"},
        "shafts": {"output": bar(50, coupling=400)},
        "sections": {"tail": section("output", 200)},
        "clutches": {
            "ring_brake": {"shafts": ["annulus", "housing"]},
            "carrier_brake": {"shafts": ["carrier", "housing"]},
            "lock": {"shafts": ["carrier", "annulus"]},
            "forward": {"shafts": ["carrier", "output"], "positions": [0, 0]},
            "back": {"shafts": ["annulus", "output"], "positions": [0, 0]},
        },
        "states": {
            "low": {"engaged": ["ring_brake", "forward"], "code": 1},
            "direct": {"engaged": ["lock", "forward"], "code": 2},
            "reverse": {"engaged": ["carrier_brake", "back"], "code": -1},
            "neutral": {"engaged": ["forward"], "code": 0},
        },
    },
)


def sun_stress(torque, rolling):
    return by_hand.toy_stress(1000 * torque / 3 / 48, math.pi * 96 * rolling / 60_000)


def test_a_planetary_automatic():
    """By Willis, the sun rolls at 7/9 of its speed in low and at all of it in reverse."""
    duty = {"low": (300, 0.3), "direct": (500, 0.5), "reverse": (350, 0.1), "neutral": (0, 0.1)}
    steps = [{"state": s, "torque": T, "speed": 1800, "share": p} for s, (T, p) in duty.items()]
    rated = rate(AUTOMATIC, bins(*steps, load_changes=2e6))
    torque, rolling, hours = np.array([[300, 350], [1400, 1800], [600, 200]])
    damage = 3 * 60 * rolling * hours * sun_stress(torque, rolling) ** 6
    held = 1e6 * sun_stress(500, 0) ** 6
    assert rated["sun", "pitting"].safety == pytest.approx(by_hand.toy_safety(damage.sum() + held))
    shares = dict(zip(("low", "reverse"), damage / damage.sum(), strict=True))
    assert rated["sun", "pitting"].damage_by_state == pytest.approx(
        shares | {"direct": 0, "neutral": 0}
    )
    # Locked as a block, the teeth and the planets' bearings still carry the largest torque.
    assert rated.value("sun", "static-bending", "sigma") == pytest.approx(sun_stress(500, 0))
    assert rated["pin", "static"].safety == pytest.approx(70_000 / (500_000 / 3 / 48))
    assert rated["pin", "static"].damage_by_state["direct"] == 1
    life = (
        by_hand.bearing_life(60_000, 1000 * torque / 144, rolling * 0.8, 3600 * hours) * 2000 / 800
    )
    assert rated["pin", "life"].life == pytest.approx(life)
    amplitude = (4.5 * 300 + 3.5 * 350) / 2 * 16_000 / (math.pi * 50**3)
    assert rated.value("tail", "fatigue", "T_a_t") == pytest.approx(amplitude)


def test_teeth_that_turn_as_a_block_bear_each_swing_of_the_torque():
    record = steady([2] * 8)
    record["torque [Nm]"] = 400.0 * (np.arange(400) // 25 % 2)
    rated = rate(AUTOMATIC, records=[record], **GEAR_CHANNEL)
    cycles = 8 * 2000 * 3600 / record["time [s]"][-1]
    expected = by_hand.toy_safety(cycles * sun_stress(400, 0) ** 6)
    assert rated["sun", "bending"].safety == pytest.approx(expected, rel=2e-3)


# The wheel is driven by one pinion forward, and by another through an idler in reverse.
REVERSING = BASE | {
    "load": {"shaft": "input", "output": "output"},
    "shafts": {"input": {}, "idle": {}, "output": {}},
    "gears": {
        "ahead": gear("input", 30, 100),
        "astern": gear("input", 20, 100),
        "idler": gear("idle", 25, 100),
        "wheel": gear("output", 60, 100),
    },
    "meshes": {
        "ahead-wheel": mesh("ahead", "wheel"),
        "astern-idler": {"gears": ["astern", "idler"]},
        "idler-wheel": {"gears": ["idler", "wheel"]},
    },
    "states": {
        "forward": {"engaged": ["ahead-wheel"], "code": 1},
        "reverse": {"engaged": ["idler-wheel"], "code": -1},
    },
}


@pytest.mark.parametrize("drag", [0, -5])
def test_teeth_reverse_between_states(drag):
    """Each stay is a few turns long. A little drag puts a load on both flanks in each state."""
    record = steady([1, -1] * 20)
    time, torque, speed, state = record.values()
    speed /= 2
    torque[np.arange(len(time)) % 50 >= 40] = drag
    rated = rate(REVERSING, records=[record], **GEAR_CHANNEL)
    radius = np.where(state > 0, 60, -40)
    stress = by_hand.toy_stress(1000 * torque / radius, math.tau * radius * speed / 60_000)
    turns = speed * abs(radius) / 120 / 60 * by_hand.durations(time)
    expected = by_hand.gear_safeties(turns, [(0, stress)], 2000 * 3600 / time[-1], teeth=60)
    assert rated["wheel", "bending"].safety == pytest.approx(expected["bending"], rel=2e-3)
    assert rated["wheel", "pitting"].safety == pytest.approx(expected["pitting"], rel=2e-3)


def test_a_torque_without_reversals_still_reverses_what_the_states_turn_round():
    steps = [{"state": s, "torque": 200, "speed": 600, "hours": 1000} for s in REVERSING["states"]]
    none, unknown = (rate(REVERSING, bins(*steps), {"load": {"reversals": n}}) for n in (0, None))
    assert none["wheel", "bending"].safety == unknown["wheel", "bending"].safety
    assert any("one state turns" in warning for warning in none.result.warnings)


@pytest.mark.parametrize("reversals", [None, 2e7])
def test_teeth_reverse_between_the_states_of_a_duty_cycle(reversals):
    """A rare shock does not lend its height to the other reversals."""
    steps = [{"state": s, "torque": 200, "speed": 600, "hours": 1000} for s in REVERSING["states"]]
    steps.append({"state": "reverse", "torque": 400, "speed": 600, "hours": 1e-6})
    rated = rate(REVERSING, bins(*steps), {"load": {"reversals": reversals}})
    ahead, astern = (by_hand.toy_stress(2e5 / r, math.tau * r / 100) for r in (60, 40))
    meshings = 600 / 3 * 60 * 1000
    paired = min(meshings, (reversals or math.inf) / 2)
    damage = paired * (astern + 0.5 * ahead) ** 6 + (meshings - paired) * astern**6
    damage += (1.5 * meshings - paired) * (0.5 * ahead) ** 6
    assert rated["wheel", "bending"].safety == pytest.approx(by_hand.toy_safety(damage), rel=2e-3)


# Double planets, and a ring of twice the sun's teeth: both wheels get half of its torque.
DIFFERENTIAL = BASE | {
    "load": {"shaft": "crown", "output": "left"},
    "shafts": {
        "crown": {},
        "left": bar(40, coupling=0, carrier_position=300),
        "right": bar(40, coupling=0),
        "inner": {"carrier": "left", "count": 3, "load_sharing": 1},
        "outer": {"carrier": "left", "count": 3, "load_sharing": 1},
    },
    "gears": {
        "sun": gear("right", 54, 300),
        "first": gear("inner", 18, 50),
        "second": gear("outer", 18, 50),
        "ring": gear("crown", -108, 50),
    },
    "meshes": {
        "-".join(gears): {"gears": list(gears)}
        for gears in (("sun", "first"), ("first", "second"), ("second", "ring"))
    },
    "sections": {"left_neck": section("left", 100), "right_neck": section("right", 100)},
}


def test_a_differential_halves_the_torque_and_rolls_only_in_bends():
    steps = [
        {"torque": 3000, "speed": 333.3, "speeds": {"right": 333.3}, "share": 0.8},
        {"torque": 2000, "speed": 200, "speeds": {"right": 230}, "share": 0.1},
        {"torque": 2000, "speed": 200, "speeds": {"right": 170}, "share": 0.1},
    ]
    rated = rate(DIFFERENTIAL, bins(*steps, load_changes=0))
    for name in ("left_neck", "right_neck"):
        stress = 1500 * 16_000 / (math.pi * 40**3)
        assert rated.value(name, "static", "T_max_t") == pytest.approx(stress)
    stress = by_hand.toy_stress(1e6 / 3 / 108, math.pi * 216 * 60 / 60_000)
    expected = by_hand.toy_safety(3 * 60 * 60 * 400 * stress**6)
    assert rated["sun", "pitting"].safety == pytest.approx(expected)
    unordered = rate(DIFFERENTIAL, bins(*steps))["sun", "bending"]
    assert unordered.safety < rated["sun", "bending"].safety
    assert any("load_changes" in warning for warning in unordered.warnings)


def test_a_differential_that_runs_straight_loads_the_same_teeth_each_time():
    steps = [
        {"torque": torque, "speed": 333.3, "speeds": {"right": 333.3}, "share": 0.5}
        for torque in (3000, 0)
    ]
    rated = rate(DIFFERENTIAL, bins(*steps, load_changes=2e6))
    stress = by_hand.toy_stress(1.5e6 / 3 / 108, 0)
    assert rated["sun", "bending"].safety == pytest.approx(by_hand.toy_safety(1e6 * stress**6))


def test_a_power_split_whose_load_shaft_stands_is_not_idle():
    step = {"torque": 300, "speed": 0, "speeds": {"annulus": 900}, "share": 1}
    stress = sun_stress(300, 700)
    expected = by_hand.toy_safety(3 * 700 * 60 * 2000 * stress**6)
    assert rate(EPICYCLIC, bins(step))["sun", "pitting"].safety == pytest.approx(expected)
    nominal = {"load": {"torque": 300, "speed": 0, "speeds": {"annulus": 900}}}
    assert rate(EPICYCLIC, nominal)["sun", "pitting"].safety == pytest.approx(expected)


def test_a_state_in_which_only_a_further_shaft_could_drive_is_warned_of():
    hybrid = {
        "load": {"shaft": "engine"},
        "shafts": {"engine": {}},
        "clutches": {"main": {"shafts": ["engine", "input"]}},
        "states": {"both": {"engaged": ["main"]}, "electric": {}},
    }
    steps = [
        {
            "state": state,
            "torque": torque,
            "speed": 5 * torque,
            "speeds": {"annulus": 900},
            "share": 0.5,
        }
        for state, torque in (("both", 300), ("electric", 0))
    ]
    warnings = rate(EPICYCLIC, hybrid, bins(*steps)).result.warnings
    assert any("'electric'" in warning and "idle" in warning for warning in warnings)


def test_shares_of_power_and_a_given_factor_vary_by_bin():
    take_off = {
        "shafts": {"pump": {}},
        "gears": {"pump_gear": gear("pump", 30, 80), "drive": gear("input", 30, 80)},
        "meshes": {"pump_mesh": mesh("drive", "pump_gear", direction=180)},
        "options": {"toy": {"K_V": {"channel": "K_V"}}},
    }
    steps = [
        {"output": {"output": 1 - part, "pump": part}, "channels": {"K_V": K_V}}
        | {"torque": 300, "speed": 1000, "share": 0.5}
        for part, K_V in ((0.2, 1.5), (0.3, 1.1))
    ]
    rated = rate(FIXED, take_off, bins(*steps))
    part = np.array([0.2, 0.3])  # of the power that leaves
    part /= part + (1 - part) / (0.97 * 0.96)
    stress = part * [1.5, 1.1] * by_hand.toy_stress(300_000 / 60, 0)
    expected = by_hand.toy_safety(6e7 * np.sum(stress**6))
    assert rated["drive", "pitting"].safety == pytest.approx(expected)


@pytest.mark.parametrize("peak", [None, -700])
@pytest.mark.parametrize("recorded", [False, True])
def test_reversals_of_a_torque_of_one_sign_hold_however_the_state_is_given(recorded, peak):
    """They rate as with the reverse load written out."""
    code, load = SHIFTING["states"]["first"]["code"], {"reversals": 1e7, "peak_torque": peak}
    steps = [{"state": "first", "torque": 200, "speed": 1200, "share": 1}]
    if recorded:
        found = rate(SHIFTING, {"load": load}, records=[steady([code] * 2)], **GEAR_CHANNEL)
    else:
        other = {"state": "second", "torque": 1, "speed": 1200, "hours": 1e-3}
        found = rate(SHIFTING, bins(*steps, other, **load))
    back = {"state": "first", "torque": -200, "speed": 1200, "hours": 1e-3}
    written = rate(SHIFTING, bins(*steps, back, **load))
    for check in written.result.checks:
        if check.mode in ("bending", "fatigue") and check.safety < 20:
            assert found[check.element, check.mode].safety == pytest.approx(check.safety, rel=0.01)
    assert any("load.reversals" in warning for warning in found.result.warnings)
