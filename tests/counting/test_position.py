"""Loads that are tied to a position, on a gear that makes long strokes to and fro."""

import attrs
import numpy as np
import pytest
from counting import replay
from counting.drives import periodic, safeties, small, toy, under

import drivelife
from drivelife_counting import _pass
from support import merged
from support.models import NO_NOMINAL, PAIR

TURNS, SIZE, ROOT = 20, 2000, ("pinion", "bending")


def gate(spot=300, offset=0.0):
    """Torque and speed of one cycle, with a tight spot of two pitches in mid-stroke."""
    phase = np.arange(SIZE) * 2 * np.pi / SIZE
    position, speed = TURNS * (1 - np.cos(phase)) / 2, np.sin(phase)
    torque = np.sign(speed) * (40 + spot * np.exp(-(((position - 7.3) * 16) ** 2)))
    return torque, (speed + offset) * TURNS * np.pi / (SIZE * 0.01) * 60


def project_of(record, times=1):
    return under(toy(small(PAIR)), *periodic(record, times), 0.01)


def asks(project):
    result = drivelife.rate(project, answers="safety")
    warnings = (*result.warnings, *(w for check in result.checks for w in check.warnings))
    return any("tight spot" in warning for warning in warnings)


@pytest.mark.parametrize("times", [1, 3])
def test_a_long_stroke_that_closes_is_rated_by_the_tooth_at_its_tight_spot(times):
    played = replay.safeties(project_of(gate()), teeth="worst", plays=8, starts=(0.1, 0.35, 0.6))
    project = project_of(gate(), times)
    assert safeties(drivelife.Analysis(project))[ROOT] == pytest.approx(played[ROOT], rel=0.03)
    assert not asks(project)


@pytest.mark.parametrize("spot", [0, 300])
def test_a_record_that_drifts_or_is_too_long_to_hold_asks(monkeypatch, spot):
    assert asks(project_of(gate(spot, offset=0.01), 3)) == bool(spot)
    monkeypatch.setattr(_pass, "BLOCK", 1500)
    assert asks(project_of(gate(spot), 3)) == bool(spot)


@pytest.mark.parametrize("spot", [0, 300])
def test_a_file_for_each_direction_asks(spot):
    halves = [project_of(half).load.series[0] for half in np.split(np.array(gate(spot)), 2, 1)]
    project = project_of(gate(spot))
    load = attrs.evolve(project.load, series=[attrs.evolve(s, share=0.5) for s in halves])
    warnings = drivelife.Analysis(attrs.evolve(project, load=load)).load_warnings
    assert any("join the files" in warning for warning in warnings) == bool(spot)


@pytest.mark.parametrize(("share", "expected"), [(0.002, True), (0.1, False)])
def test_a_table_asks_if_its_peak_lasts_for_less_than_a_turn(share, expected):
    rows = [(s * t, s * 60, p) for s in (1, -1) for t, p in ((40, 0.5 - share), (340, share))]
    bins = [dict(zip(("torque", "speed", "share"), row, strict=True)) for row in rows]
    load = {"bins": bins, "reversals": 3600 * PAIR["life"] / TURNS}
    assert asks(toy(merged(small(PAIR), NO_NOMINAL, {"load": load}))) == expected


def press(turns, period=1.0, size=200):
    """At 30 rpm, with a blow of a few pitches that comes back after each ``period`` of turns."""
    position = np.arange(round(turns * size)) / size
    return 40 + 300 * (np.abs(position % period - 0.4) < 0.1), np.full(len(position), 30.0)


def suspects(project):
    warnings = drivelife.Analysis(project).load_warnings
    return any("'pinion'" in w and "each revolution" in w for w in warnings)


@pytest.mark.parametrize("block", [None, 1500], ids=["held", "streamed"])
def test_a_blow_in_each_revolution_asks_for_the_worst_tooth(monkeypatch, block):
    """That tooth meets nothing else, so it rates as under the blow's torque alone."""
    if block:
        monkeypatch.setattr(_pass, "BLOCK", block)
    torque, speed = press(60)
    assert suspects(project_of((torque, speed))) and suspects(project_of((torque, 1.01 * speed)))
    assert not suspects(project_of(press(60, period=0.77)))
    worst = under(toy(small(PAIR)), *periodic((torque, speed), 1), 0.01, teeth="worst")
    found, steady = (
        safeties(drivelife.Analysis(own)) for own in (worst, project_of((340 + 0 * torque, speed)))
    )
    assert found[ROOT] == pytest.approx(steady[ROOT], rel=0.005) and not suspects(worst)


def test_a_record_of_too_few_revolutions_to_tell_asks_if_they_are_whole():
    assert asks(project_of(press(2))) and not asks(project_of(press(2.37)))


@pytest.mark.parametrize("block", [None, 1500], ids=["held", "streamed"])
def test_a_gear_that_rocks_between_two_long_ways_is_rated_by_the_teeth_that_rock(
    monkeypatch, block
):
    """By hand, the worst flank meets 200 strokes of 0.3 turns, and 80 whole turns."""
    if block:
        monkeypatch.setattr(_pass, "BLOCK", block)
    away, rocking = np.full(2000, 120.0), np.tile(np.repeat([60.0, -60.0], 30), 100)
    speed = np.concatenate([away, rocking, -away])
    found, steady = (
        safeties(drivelife.Analysis(project_of((np.full(len(own), 300.0), own))))
        for own in (speed, np.full(len(speed), 280 / 100 * 60))
    )
    for check in (ROOT, ("pinion", "pitting")):
        assert found[check] == pytest.approx(steady[check], rel=0.01)
