"""Forces that vary, temperatures, and elements alone, against the lever rule and ISO 281."""

import math

import numpy as np
import pytest
from machines import by_hand
from machines.boxes import (
    AXLE,
    BASE,
    EPICYCLIC,
    ROLLER,
    bar,
    bins,
    forces,
    rate,
    roller,
    section,
    support,
    wander,
)

from support import merged

NOMINAL = {"load": {"torque": 500, "speed": 100}}
MODULUS = math.pi * 50**3 / 32_000  # N·m per MPa


def life(load, speed=100, C=60_000, exponent=10 / 3):
    return (C / load) ** exponent * 1e6 / (60 * speed)


def test_a_chain_pull_follows_the_application_factor_and_the_peak():
    load = {"load": {"application_factor": 1.75, "peak_torque": 1500}}
    rated = rate(AXLE, NOMINAL, load, forces({"radial": 8000, "at_torque": 500}))
    near = rated["near", "life"]
    assert near.life == pytest.approx(life(1.5 * 8000 * 1.75))
    assert near.load_factor == pytest.approx((near.life / 2000) ** 0.3, rel=1e-5)
    assert rated["near", "static"].safety == pytest.approx(70_000 / (1.5 * 8000 * 3))
    assert rated.value("seat", "fatigue", "S_a_b") == pytest.approx(640 * 1.75 / MODULUS)
    assert rated.value("seat", "static", "S_max_b") == pytest.approx(640 * 3 / MODULUS)
    assert not any("at_torque" in warning for warning in near.warnings)
    constant = rate(AXLE, NOMINAL, load, forces({"radial": 8000}))["near", "life"]
    assert constant.life == pytest.approx(life(1.5 * 8000))
    assert any("at_torque" in warning for warning in constant.warnings)


def test_a_chain_pulls_the_same_way_when_the_torque_reverses():
    steps = [{"torque": T, "speed": 100, "share": 0.5} for T in (500, -500)]
    rated = rate(AXLE, bins(*steps), forces({"radial": 8000, "at_torque": 500}, {"radial": -3000}))
    assert rated["near", "life"].life == pytest.approx(life(1.5 * 5000))


def test_a_moment_acts_as_a_force_from_further_out():
    rated = rate(AXLE, NOMINAL, forces({"radial": 4000, "moment": 600}))
    assert rated["near", "life"].life == pytest.approx(life(6000 + 3000))
    assert rated["far", "life"].life == pytest.approx(life(2000 + 3000))
    assert rated.value("seat", "fatigue", "S_a_b") == pytest.approx((320 + 600) / MODULUS)


def test_a_force_that_turns_with_the_shaft_is_a_mean_stress():
    both = forces({"radial": 8000, "turning": True}, {"radial": 2000, "direction": 70})
    rated = rate(AXLE, {"load": {"torque": 0, "speed": 100}}, both)
    assert rated.value("seat", "fatigue", "S_a_b") == pytest.approx(160 / MODULUS)
    assert rated.value("seat", "fatigue", "S_mv_b") == pytest.approx(640 / MODULUS)
    assert rated.value("seat", "static", "S_max_b") == pytest.approx(800 / MODULUS)
    assert rated["near", "static"].safety == pytest.approx(70_000 / 15_000)


BY_BIN = [
    {"torque": 500, "speed": n, "share": 0.5, "channels": {"F": F}}
    for n, F in ((100, "5 kN"), (300, "-9 kN"))
]


@pytest.mark.parametrize("peak", [None, 1500])
def test_a_peak_that_raises_no_channel_is_warned_of(peak):
    rated = rate(AXLE, bins(*BY_BIN, peak_torque=peak), forces({"radial": {"channel": "F"}}))
    for check in (rated["near", "static"], rated["seat", "static"]):
        assert any("channels of force" in w for w in check.warnings) == bool(peak)


def test_reversals_reach_a_shaft_that_has_a_channel_of_force():
    rated = rate(AXLE, bins(*BY_BIN, reversals=1e7), forces({"radial": {"channel": "F"}}))
    assert rated.value("seat", "fatigue", "T_a_t") == pytest.approx(500 / (2 * MODULUS))


def test_forces_by_bin_and_their_load_factor():
    rated = rate(AXLE, bins(*BY_BIN), forces({"radial": {"channel": "F"}}, {"radial": 1000}))

    def expected(factor):
        return 2 / (
            1 / life(1.5 * (5000 * factor + 1000)) + 1 / life(1.5 * (9000 * factor - 1000), 300)
        )

    assert rated["near", "life"].life == pytest.approx(expected(1))
    assert expected(rated["near", "life"].load_factor) == pytest.approx(2000, rel=1e-5)
    assert rated.value("seat", "fatigue", "S_a_b") == pytest.approx(640 / MODULUS)


def test_a_turning_force_that_changes_by_bin_bends_to_and_fro():
    turning = forces({"radial": {"channel": "F"}, "turning": True, "direction": 33})
    rated = rate(AXLE, bins(*BY_BIN, load_changes=2e5), turning)
    assert rated.value("seat", "fatigue", "S_a_b") == pytest.approx(560 / MODULUS, rel=2e-3)
    assert rated.value("seat", "fatigue", "N_b") == pytest.approx(1e5)


def record(size=2000, speed=100.0, **channels):
    time = np.arange(size) / 10
    return {"time [s]": time, "torque [Nm]": 500 + 0 * time, "speed [rpm]": speed + 0 * time} | {
        f"{name} [{'°C' if name == 'oil' else 'N'}]": own for name, own in channels.items()
    }


@pytest.mark.parametrize("speed", [0, 3000])
def test_one_sample_of_a_high_force_is_not_lost(speed):
    """It lies beyond the first block of samples."""
    force = 3000 + 500 * np.sin(np.arange(35_000) / 3000)
    force[33_001] = -20_000
    data = record(35_000, speed, F=force)
    rated = rate(AXLE, forces({"radial": {"channel": "F"}, "direction": 17}), records=[data])
    assert rated["near", "static"].safety == pytest.approx(70_000 / 30_000)
    assert rated.value("seat", "static", "S_max_b") == pytest.approx(1600 / MODULUS)
    amplitude = 1600 if speed == 3000 else 0.08 * np.ptp(force) / 2
    assert rated.value("seat", "fatigue", "S_a_b") == pytest.approx(amplitude / MODULUS, rel=2e-3)


def test_many_turns_in_one_sample_are_all_counted():
    force = 8000 + 2000 * wander(2, 2000, 400)
    data = record(speed=2345, F=force)
    rated = rate(AXLE, {"life": 5}, forces({"radial": {"channel": "F"}}), records=[data])
    turns = 2345 / 60 * by_hand.durations(data["time [s]"])
    limit = rated.limits("seat", "b")
    usage = by_hand.fkm_usage((0.08 * force / MODULUS, turns), 5 * 3600 / 199.9, limit, 5)
    found = rated.value("seat", "fatigue", "S_a_b") / rated.value("seat", "fatigue", "S_BK_b")
    assert found == pytest.approx(usage, rel=2e-3)


def test_an_axial_channel_gives_cycles_of_its_own():
    force = 20_000 + 30_000 * wander(3, 2000)
    locating = {"bearings": {"near": {"kind": "deep-groove-ball", "f0": 14, "locates": "both"}}}
    rated = rate(AXLE, locating, forces({"axial": {"channel": "F"}}), records=[record(F=force)])
    area = math.pi * 50**2 / 4
    assert rated.value("seat", "fatigue", "S_a_zd") == pytest.approx(np.ptp(force) / 2 / area)


WARM = merged(
    AXLE,
    forces({"radial": 8000}),
    {
        "options": {"bearings": None},
        "lubricant": {"viscosity_100": 19, "cleanliness": "normal"},
        "bearings": {b: {"bore": 50, "outside_diameter": 90, "Cu": 8000} for b in ("near", "far")},
    },
)


def test_damage_adds_over_the_temperatures_of_a_channel():
    cool, hot = (rate(WARM, NOMINAL, {"lubricant": {"temperature": t}}) for t in (40, 90))
    key, channel = ("near", "life"), {"temperature": {"channel": "oil"}}
    assert cool[key].life > 2 * hot[key].life
    expected = pytest.approx(2 / (1 / cool[key].life + 1 / hot[key].life))
    data = record(oil=np.repeat([40.0, 90.0], 1000))
    assert rate(WARM, {"lubricant": channel}, records=[data])[key].life == expected
    steps = [NOMINAL["load"] | {"share": 0.5, "channels": {"oil": t}} for t in (40, "363.15 K")]
    own = {"lubricant": {"temperature": 40}, "bearings": {"near": channel}}
    rated = rate(WARM, own, bins(*steps))
    assert rated[key].life == expected
    assert rated["far", "life"].life == pytest.approx(cool["far", "life"].life)


def test_a_bearing_between_two_shafts_turns_at_their_difference_and_loads_its_seat():
    pilot = {
        "load": {"speeds": {"inner": -300}},
        "shafts": {
            "inner": bar(20, 200, forces=[{"position": 50, "radial": 8000, "direction": 0}])
        },
        "bearings": {
            "pilot": roller("inner", 200, seat="axle", seat_position=0),
            "outer_end": support("inner", 0),
        },
    }
    rated = rate(AXLE, {"load": {"torque": 0, "speed": 100}}, pilot)
    assert rated["pilot", "life"].life == pytest.approx(life(2000, 400))
    assert rated["near", "life"].life == pytest.approx(life(3000))
    assert rated.value("seat", "fatigue", "S_a_b") == pytest.approx(160 / MODULUS)


def test_a_bearing_alone():
    steps = [{"radial": F, "speed": n, "share": 0.5} for F, n in ((9000, 100), (5000, -400))]
    rated = rate(BASE, {"bearings": {"b": ROLLER | {"loads": steps}}})
    hours = 2 / (1 / life(9000) + 1 / life(5000, 400))
    assert rated["b", "life"].life == pytest.approx(hours)
    assert rated["b", "life"].load_factor == pytest.approx((hours / 2000) ** 0.3, rel=1e-5)
    static = rated["b", "static"]
    assert static.safety == pytest.approx(70 / 9)
    assert static.load_factor == pytest.approx(static.safety / static.required, rel=1e-5)


def test_a_section_alone_equals_one_in_a_shaft_under_the_same_loads():
    usual = {"options": {"fkm": None}}
    loads = {"bending": {"amplitude": 640}, "torsion": {"mean": 500}}
    tables = {
        "shafts": {"axle": bar(50)},
        "sections": {"seat": section("axle", 80) | {"loads": loads}},
    }
    alone = rate(BASE, usual, tables)
    within = rate(AXLE, usual, NOMINAL, forces({"radial": 8000}))
    assert alone.safeties("seat") == pytest.approx(within.safeties("seat"))
    for check in alone.values():
        assert check.load_factor == pytest.approx(check.safety / check.required, rel=1e-5)


def test_supports_need_no_catalogue_and_are_not_rated():
    bare = {"bearings": {"near": support("axle", 100), "far": support("axle", 300)}}
    rated = rate(
        AXLE | bare, NOMINAL, forces({"radial": 8000}), {"sections": {"seat": {"position": 200}}}
    )
    assert {name for name, _ in rated} == {"seat"}
    assert {omission.element for omission in rated.result.not_rated} == {"near", "far", "axle"}
    assert rated.value("seat", "fatigue", "S_a_b") == pytest.approx(400 / MODULUS)


@pytest.mark.parametrize("efficiency", [1, 0.95])
def test_the_pins_of_a_driving_carrier_bear_its_whole_torque(efficiency):
    meshes = {name: {"efficiency": efficiency} for name in ("inner", "outer")}
    load = {"shaft": "carrier", "output": "input", "torque": 900, "speed": 100}
    held = {"gears": {"ring": {"shaft": "housing"}}, "shafts": {"annulus": None}}
    rated = rate(EPICYCLIC, held, {"meshes": meshes, "load": load})
    radius = EPICYCLIC["gears"]["sun"]["module"] * (24 + 30) / 2000
    assert rated.value("pin", "life", "F_r") == pytest.approx(900 / (3 * radius) / 2)
