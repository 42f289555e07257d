"""Whole ratings against by_hand: safeties within 0.2 %, and bearing lives within 0.5 %.

Only a section's strengths are taken from the result; they do not depend on the load.
"""

import math
from functools import cache

import numpy as np
import pytest
from machines import by_hand
from machines.boxes import (
    BASE,
    EPICYCLIC,
    ROLLER,
    SHIFTING,
    bar,
    drive,
    forces,
    rate,
    roller,
    section,
    wander,
)

from drivelife._rating import rotating_bending
from support import records_folder

SAFETY, LIFE = 2e-3, 5e-3


def fatigue_safety(rated, name, diameter, loads, repeats):
    limits = {tag: rated.limits(name, tag) for tag in loads}
    return by_hand.fkm_safety(diameter, loads, repeats, limits)


def assert_bearing(rated, name, load, speed, seconds, C=ROLLER["C"]):
    life = by_hand.bearing_life(C, load, speed, seconds)
    assert rated[name, "life"].life == pytest.approx(life, rel=LIFE)


class Shifted:
    """Torques are those that each mesh puts on its gear."""

    def __init__(self, life):
        data = drive()
        time, torque, speed, self.state = data.values()
        self.rated = rate(SHIFTING, {"life": life}, records=[data], state={"channel": "Gear"})
        self.seconds = by_hand.durations(time)
        self.repeats = life * 3600 / self.seconds.sum()
        low, high, pulls = self.state == 1, self.state == 2, torque > 0
        ratio = np.where(low, 50 / 20, 33 / 37)
        lay = torque * ratio * np.where(low, 0.97, 0.98) ** np.where(pulls, 1, -1)
        self.output = lay * 59 / 21 * 0.96 ** np.where(pulls, 1, -1)
        self.lay, self.lay_speed = lay, -speed / ratio * (low | high)
        # Teeth, speed, and the force of whichever gear drives
        first = 1000 * np.where(pulls, torque, lay / ratio) / np.where(low, 40, 74)
        final = 1000 * np.where(pulls, lay / 42, self.output / 118)
        self.gears = {
            "low_pinion": (20, speed, first * low),
            "low_wheel": (50, self.lay_speed, first * low),
            "high_pinion": (37, speed, first * high),
            "pinion": (21, self.lay_speed, final),
            "wheel": (59, self.lay_speed * 21 / 59, final),
        }
        self.forces = [
            (80, by_hand.tooth_force(-lay * low, 100, -1)),
            (160, by_hand.tooth_force(-lay * high, 66, -1)),
            (280, by_hand.tooth_force(lay, 42, 1)),
        ]
        self.left, self.right = by_hand.reactions(self.forces, 20, 360)


shifted = cache(Shifted)


@pytest.mark.parametrize("name", ["low_pinion", "low_wheel", "high_pinion", "pinion", "wheel"])
def test_gears_of_a_shifting_record(name):
    box = shifted(2000)
    teeth, speed, force = box.gears[name]
    stress = by_hand.toy_stress(force, math.pi * 4 * teeth * speed / 60_000)
    expected = by_hand.gear_safeties(speed / 60 * box.seconds, [(0, stress)], box.repeats)
    assert box.rated.safeties(name) == pytest.approx(expected, rel=SAFETY)


def test_bearings_of_a_shifting_record():
    box = shifted(2000)
    for name, load in (("lay_left", box.left), ("lay_right", box.right)):
        assert_bearing(box.rated, name, load, box.lay_speed, box.seconds)
        assert box.rated[name, "static"].safety == pytest.approx(70_000 / np.abs(load).max())


@pytest.mark.parametrize("life", [2000, 100])  # the shorter one stays above the fatigue limit
def test_sections_of_a_shifting_record(life):
    box = shifted(life)
    shear, bending = by_hand.cut([(20, box.left), *box.forces], 220)
    turns = np.abs(box.lay_speed) / 60 * box.seconds
    loads = {"b": [(abs(bending), turns)], "s": [(abs(shear), turns)]}
    for name, diameter, own in (
        ("between", 40, loads | {"t": [by_hand.swings(box.lay)]}),
        ("stub", 55, {"t": [by_hand.swings(box.output)]}),
    ):
        expected = fatigue_safety(box.rated, name, diameter, own, box.repeats)
        assert box.rated[name, "fatigue"].safety == pytest.approx(expected, rel=SAFETY)
    largest = 16_000 * np.abs(box.output).max() / (math.pi * 55**3)
    assert box.rated.value("stub", "static", "T_max_t") == pytest.approx(largest)


def test_damage_by_state_of_a_shifting_record():
    box = shifted(2000)
    teeth, speed, force = box.gears["wheel"]
    stress = by_hand.toy_stress(np.maximum(force, 0), math.pi * 4 * teeth * speed / 60_000)
    for key, damage in (
        (("wheel", "pitting"), stress**6),
        (("lay_left", "life"), np.abs(box.left) ** (10 / 3)),
    ):
        sums = np.bincount(box.state.astype(int), damage * abs(speed) * box.seconds)
        shares = dict(zip(("neutral", "first", "second"), sums / sums.sum(), strict=True))
        assert box.rated[key].damage_by_state == pytest.approx(shares, abs=1e-3)
    assert box.rated["high_pinion", "bending"].damage_by_state["second"] == 1
    assert box.rated["stub", "static"].damage_by_state["first"] == 1


def test_a_power_split():
    """The ring overtakes the sun at times, so that the losses change sides at one torque."""
    size, efficiency = 6000, 0.97
    time, torque = np.arange(size) / 50, 250 + 200 * wander(3, size, 200)
    sun, ring = 1500 + 300 * wander(4, size, 300), 600 + 1100 * wander(5, size, 400)
    data = {"time [s]": time, "torque [Nm]": torque, "speed [rpm]": sun, "MG [rpm]": ring}
    changes = {
        "load": {"speeds": {"annulus": {"channel": "MG"}}},
        "meshes": {name: {"efficiency": efficiency} for name in ("inner", "outer")},
    }
    rated = rate(EPICYCLIC, changes, records=[data])

    seconds = by_hand.durations(time)
    repeats = 2000 * 3600 / seconds.sum()
    rolling = sun - (24 * sun + 84 * ring) / 108  # Willis
    drives, force = torque * rolling > 0, 1000 * torque / 3 / 48
    assert 0.1 < drives[torque > 0].mean() < 0.9
    on_planet = force * np.where(drives, efficiency, 1 / efficiency)
    inner, outer = (
        by_hand.toy_stress(teeth_force, math.pi * 96 * rolling / 60_000)
        for teeth_force in (
            np.where(drives, force, on_planet),
            np.where(drives, on_planet, on_planet / efficiency),
        )
    )
    for name, teeth, meshes in (
        ("sun", 24, [(i / 3, inner) for i in range(3)]),
        ("planet", 30, [(0, inner), (0.5, -outer)]),
        ("ring", 84, [(i / 3, outer) for i in range(3)]),
    ):
        expected = by_hand.gear_safeties(rolling * 24 / teeth / 60 * seconds, meshes, repeats)
        assert rated.safeties(name) == pytest.approx(expected, rel=SAFETY), name
    # Each of two bearings takes half of the carrier's force, or a tooth force if that is more.
    on_ring = np.where(drives, on_planet * efficiency, on_planet / efficiency)
    on_pin = np.maximum(np.abs(48 * force + 168 * on_ring) / 108 / 2, np.abs(on_planet))
    assert_bearing(rated, "pin", on_pin, rolling * 24 / 30, seconds)
    expected = fatigue_safety(rated, "neck", 35, {"t": [by_hand.swings(torque)]}, repeats)
    assert rated["neck", "fatigue"].safety == pytest.approx(expected, rel=SAFETY)


SPHERICAL = {"kind": "spherical-roller", "C": 2e7, "C0": 4e7, "e": 0.3, "Y1": 2.3, "Y2": 3.4}
MAIN_SHAFT = BASE | {
    "load": {"shaft": "main"},
    "shafts": {"main": bar(800, 4000, coupling=[0, 4000])},
    "sections": {"span": section("main", 1500)},
    "bearings": {
        "front": roller("main", 1000, **SPHERICAL, Y0=2.2, locates="both"),
        "rear": roller("main", 3000, C=1e7, C0=2e7),
    },
}
ROTOR = {"torque": "RotTorq", "speed": "RotSpeed"}
UNITS = {"Time": "s", "RotTorq": "kNm", "RotSpeed": "rpm", "RotThrust": "kN"}


def rotor_loads(*more, turning=True):
    return forces(
        {"axial": {"channel": "RotThrust"}},
        {"moment": {"channel": "LSSGagMya"}, "turning": turning},
        {"moment": {"channel": "LSSGagMza"}, "turning": turning, "direction": 90},
        *more,
        shaft="main",
    )


def rotor(size=3000):
    time = np.arange(size) / 20
    speed = 12 + wander(6, size, 300)
    angle = np.cumsum(speed) / 20 / 60 * math.tau
    moment = (1200 + 700 * wander(7, size) + 700j * wander(8, size)) * np.exp(-1j * angle)
    return {
        "Time": time,
        "RotTorq": 3500 + 500 * wander(9, size),
        "RotSpeed": speed,
        "RotThrust": 600 + 150 * wander(10, size),
        "LSSGagMya": moment.real,
        "LSSGagMza": moment.imag,
    }


def with_units(channels):
    return {f"{name} [{UNITS.get(name, 'kNm')}]": values for name, values in channels.items()}


def span_safety(rated, channels, moment, life):
    """``moment`` is the hub's, as the shaft sees it. A quarter of it is gone at the section."""
    around = [by_hand.swings((moment * np.exp(-1j * a)).real) for a in np.radians(range(0, 180, 3))]
    loads = {
        "b": [(0.75 * amplitude, count) for amplitude, count in around],
        "s": [(amplitude / 2, count) for amplitude, count in around],
        "t": [by_hand.swings(1000 * channels["RotTorq"])],
    }
    repeats = life * 3600 / np.ptp(channels["Time"])
    return fatigue_safety(rated, "span", 800, loads, repeats)


def assert_main_shaft(rated, channels, life):
    moment = 1000 * (channels["LSSGagMya"] + 1j * channels["LSSGagMza"])
    expected = span_safety(rated, channels, moment, life)
    assert rated["span", "fatigue"].safety == pytest.approx(expected, rel=SAFETY)
    radial, axial = np.abs(moment) / 2, 1000 * np.abs(channels["RotThrust"])
    load = np.where(axial <= 0.3 * radial, radial + 2.3 * axial, 0.67 * radial + 3.4 * axial)
    running = channels["RotSpeed"], by_hand.durations(channels["Time"])
    assert_bearing(rated, "front", load, *running, C=2e7)
    assert_bearing(rated, "rear", radial, *running, C=1e7)
    static = {"front": 4e7 / (radial + 2.2 * axial).max(), "rear": 2e7 / radial.max()}
    assert {b: rated[b, "static"].safety for b in static} == pytest.approx(static, rel=SAFETY)
    bending, torsion = 0.75 * np.abs(moment), 1000 * channels["RotTorq"]
    stress = {"b": bending * 32_000 / math.pi / 800**3, "t": torsion * 16_000 / math.pi / 800**3}
    strength = {"b": "S_SK_b", "t": "T_SK_t"}
    usage = np.hypot(*(stress[c] / rated.value("span", "static", strength[c]) for c in "bt"))
    assert rated["span", "static"].safety == pytest.approx(1 / usage.max(), rel=SAFETY)


@pytest.mark.parametrize("life", [175_000, 2000])
def test_a_main_shaft_under_made_up_rotor_loads(life):
    channels = rotor()
    rated = rate(MAIN_SHAFT, rotor_loads(), {"life": life}, records=[with_units(channels)], **ROTOR)
    assert_main_shaft(rated, channels, life)


@pytest.mark.parametrize("life", [175_000, 2000])
def test_a_main_shaft_under_a_simulated_rotor(life):
    path = records_folder() / "Test2.outb"
    load = {"life": life, "load": {"series": [{"file": str(path), **ROTOR}]}}
    assert_main_shaft(rate(MAIN_SHAFT, rotor_loads(), load), by_hand.read_outb(path), life)


def turned(channels, steps):
    """The record interpolated in finer steps, and the shaft's angle at each."""
    time = channels["Time"]
    finer = np.linspace(time[0], time[-1], steps * (len(time) - 1) + 1)
    fine = {name: np.interp(finer, time, values) for name, values in channels.items()}
    turns = np.diff(finer) * (fine["RotSpeed"][1:] + fine["RotSpeed"][:-1]) / 120
    return fine, np.exp(1j * math.tau * np.append(0, np.cumsum(turns)))


def test_moments_that_are_fixed_to_the_housing(monkeypatch):
    channels = rotor()
    channels["LSSGagMya"] = 1200 + 700 * wander(7, 3000)
    channels["LSSGagMza"] = 700 * wander(8, 3000)
    rated = rate(MAIN_SHAFT, rotor_loads(turning=False), records=[with_units(channels)], **ROTOR)
    fine, angle = turned(channels, 4)
    moment = 1000 * (fine["LSSGagMya"] + 1j * fine["LSSGagMza"]) / angle
    # Each play starts at another angle, where the largest moment may meet its own opposite.
    plays = np.concatenate([moment * np.exp(1j * start) for start in (0, np.pi)])
    twice = {"Time": 2 * channels["Time"], "RotTorq": np.tile(channels["RotTorq"], 2)}
    opposed = span_safety(rated, twice, plays, 2000)
    assert 0.97 * opposed < rated["span", "fatigue"].safety < opposed
    # Without that allowance, the count is that of one play.
    monkeypatch.setattr(rotating_bending, "repeated", lambda counted, *_: counted)
    rated = rate(MAIN_SHAFT, rotor_loads(turning=False), records=[with_units(channels)], **ROTOR)
    expected = span_safety(rated, channels, moment, 2000)
    assert rated["span", "fatigue"].safety == pytest.approx(expected, rel=SAFETY)


def test_fixed_and_turning_moments_are_taken_at_their_worst_angle():
    """No record says how they stand to each other. The result may be up to 2 % too safe."""
    channels, loads = rotor(600), rotor_loads({"moment": 1e6, "direction": 20})
    rated = rate(MAIN_SHAFT, loads, records=[with_units(channels)], **ROTOR)
    fine, angle = turned(channels, 1)
    turning = 1000 * (fine["LSSGagMya"] + 1j * fine["LSSGagMza"])
    worst = min(
        span_safety(rated, channels, turning + 1e6 * np.exp(1j * start) / angle, 2000)
        for start in np.radians(range(0, 360, 15))
    )
    assert 0.98 * worst < rated["span", "fatigue"].safety < worst * (1 + SAFETY)
