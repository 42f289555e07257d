"""Seeded random records of every kind against ``replay``, which plays them over and over.

The product lets one tooth bear the whole torque for a whole pitch, where the reference shares it
out between two. So where the torque swings within a contact, the product may be lower by the
margin that each kind states, but never higher.
"""

import numpy as np
import pytest
from counting import replay
from counting.drives import IDLER, TRAINS, noise, periodic, safeties, small, toy, under

import drivelife
from drivelife_counting import _grid, _pass, _repeats, _store, _worst

ANYWHERE = (0.03, 0.28, 0.53, 0.78)
# Chance in the reference's few plays, and the step from one starting angle to the next
SCATTER = 1.02
EVERY_TRAIN = pytest.mark.parametrize("train", ["pair", "idler", "planets"])


def ratios(project, **reference):
    """The product's safeties over the reference's, for roots and for flanks."""
    ours, theirs = safeties(drivelife.Analysis(project)), replay.safeties(project, **reference)
    return (
        np.array([ours[key] / value for key, value in theirs.items() if key[1] == mode])
        for mode in ("bending", "pitting")
    )


def seed_of(train):
    return 10 * list(TRAINS).index(train)


def to_and_fro(seed, size):
    speed = noise(seed, size, size // 3)
    return speed - speed.mean()


@EVERY_TRAIN
def test_a_reversing_torque_on_gears_that_run_on(train):
    seed = seed_of(train)
    torque, speed = 300 * noise(seed, 12, 3), 900 * (1 + 0.2 * noise(seed + 1, 12, 5))
    root, flank = ratios(
        under(toy(small(TRAINS[train])), torque, speed, 0.1), teeth="mean", plays=40
    )
    assert root == pytest.approx(1, abs=0.01)
    assert flank == pytest.approx(1, abs=0.002)


@EVERY_TRAIN
@pytest.mark.parametrize("turns", [0.013, 0.21, 1.37])
def test_a_record_of_less_than_a_turn_or_little_more(train, turns):
    """The load is steady, so the reference needs no margin; an idler's teeth still alternate."""
    speed = 60 * turns * (1 + 0.1 * noise(seed_of(train), 5))
    project = under(toy(small(TRAINS[train])), 300, speed, 0.25)
    root, flank = ratios(project, teeth="mean", plays=round(100 / turns))
    assert root == pytest.approx(1, abs=0.005)
    assert flank == pytest.approx(1, abs=0.002)


@EVERY_TRAIN
def test_a_short_record_whose_torque_changes_its_sign(train):
    seed = seed_of(train)
    torque, speed = 300 * (0.3 + noise(seed, 60, 30)), 100 * (1 + 0.2 * noise(seed + 1, 60, 20))
    root, _ = ratios(under(toy(small(TRAINS[train])), torque, speed, 0.01), teeth="mean", plays=150)
    assert 0.9 < root.min() <= root.max() < SCATTER


@EVERY_TRAIN
@pytest.mark.parametrize("speed", [2, 10, 40, 400], ids="{} rpm".format)
def test_rocking_by_a_part_of_a_pitch_or_by_several_turns(train, speed):
    seed = seed_of(train)
    record = periodic([300 * (0.5 + noise(seed, 60, 20)), speed * to_and_fro(seed + 1, 60)], 1)
    project = under(toy(small(TRAINS[train])), *record, 0.02)
    root, flank = ratios(project, teeth="worst", plays=30, starts=ANYWHERE)
    assert 0.8 < root.min() <= root.max() < SCATTER
    assert flank.max() < SCATTER  # the reference has no swings on a flank at rest


@EVERY_TRAIN
def test_a_parked_gear(train):
    project = under(toy(small(TRAINS[train])), 300 * (0.5 + noise(seed_of(train), 60, 5)), 0, 0.02)
    root, _ = ratios(project, teeth="worst", plays=60, starts=ANYWHERE)
    assert 0.9 < root.min() <= root.max() < 1.005


@EVERY_TRAIN
def test_running_and_holding(train):
    """The first gear makes whole turns, so it holds with the same teeth. The others may."""
    tables = small(TRAINS[train])
    first = drivelife.Analysis(toy(tables)).train.engagements(next(iter(tables["gears"])))
    ratio = abs(next(iter(first.values())).ratio)
    torque = np.append(np.full(21, 200), 400 * noise(seed_of(train), 40, 3))
    speed = np.append(np.full(21, 2 * 60 / 0.205 / ratio), np.zeros(40))
    root, _ = ratios(
        under(toy(tables), torque, speed, 0.01), teeth="worst", plays=30, starts=ANYWHERE
    )
    assert root[0] > 0.9
    assert root.max() < 1.005


@EVERY_TRAIN
def test_torque_that_swings_faster_than_the_teeth_mesh(train):
    project = under(
        toy(small(TRAINS[train])), 200 + 200 * noise(seed_of(train), 300, 3), 31.3, 0.01
    )
    root, _ = ratios(project, teeth="mean", plays=60)
    assert 0.8 < root.min() <= root.max() < 1


@pytest.mark.parametrize(("speed", "plays"), [(200, 100), (900, 20)])
def test_teeth_that_meet_their_mates_at_two_rates(speed, plays):
    """Where two mates touch one tooth at once, the reference has one load and the product two."""
    project = under(toy(small(TRAINS["branched"])), 300 * noise(30, 6, 3), 1.013 * speed, 0.1)
    root, _ = ratios(project, teeth="mean", plays=plays)
    assert 0.9 < root.min() <= root.max() < SCATTER


def test_steps_of_torque_that_last_two_pitches():
    """A known gap: a tooth bears its whole load for 0.3 pitches, and is counted at one instant.

    So a step meets up to 2.3 teeth in the reference, and 2 in the product.
    """
    project = under(toy(small(TRAINS["pair"])), [100, 100, 900, 100, 100], 75.3, 0.1)
    root, _ = ratios(project, teeth="mean", plays=300)
    assert root == pytest.approx((2.3 / 2) ** (1 / 6), abs=0.015)


def test_a_ripple_raises_every_meshing_to_its_peak():
    torque = 1000 + 200 * np.sin(np.arange(2001) * np.pi / 4)
    root, _ = ratios(under(toy(small(IDLER)), torque, 10.3, 0.002), teeth="mean", plays=40)
    assert 0.9 < root.min() <= root.max() < 1.005
    assert root[-1] == pytest.approx(1, abs=0.005)  # the idler, to which the ripple adds nothing


def test_a_residue_deeper_than_the_first_stack():
    torque = np.arange(500, 400, -1) * (-1) ** np.arange(100)
    root, _ = ratios(under(toy(small(TRAINS["pair"])), torque, 1000, 0.21), teeth="mean", plays=3)
    assert root == pytest.approx(1, abs=0.01)


STREAMS = {
    "running": (300 * noise(5, 300, 60), 700 + 300 * noise(6, 300, 30)),
    "creeping": (200 + 200 * noise(7, 2000, 9), np.full(2000, 150.0)),
    "rocking": (300 * noise(8, 2000, 60), 60 * np.cos(np.arange(2000) * np.pi / 50)),
    "rocking within a pitch": (np.full(2000, 300.0), np.cos(np.arange(2000) * np.pi / 20)),
    "parked": (1000 + 200 * noise(9, 300, 9), np.zeros(300)),
    "parked, then running": (500 * noise(10, 600, 9), np.repeat([0, 700.0], [500, 100])),
    "running, then holding": (np.repeat([300, -900.0], 150), np.repeat([700, 0.0], 150)),
}


@pytest.mark.parametrize("teeth", ["mean", "worst"])
@pytest.mark.parametrize("name", STREAMS)
def test_a_record_rates_alike_in_many_blocks_and_on_a_grid_that_fills_up(monkeypatch, name, teeth):
    project = under(toy(small(TRAINS["pair"])), *STREAMS[name], 0.02, teeth=teeth)
    whole = safeties(drivelife.Analysis(project))
    monkeypatch.setattr(_pass, "BLOCK", 97)
    monkeypatch.setattr(_grid.Grid, "full", property(lambda grid: grid.used > 60))
    monkeypatch.setattr(_repeats, "_MOST_HELD", 0)
    # A record that streams by is not played beforehand, and has few starting angles.
    assert safeties(drivelife.Analysis(project)) == pytest.approx(whole, rel=0.04)


def few_pitches(seed, size):
    """A smooth record in which the gears run, stop or rock for some tens of pitches."""
    fine, coarse = np.linspace(0, 1, size), np.linspace(0, 1, 200)
    wave = np.interp(fine, coarse, noise(seed + 99, 200, 40))
    speed = [3 + wave, np.maximum(wave + 0.5, 0), 4 * np.sin(2 * np.pi * fine)][seed % 3]
    torque = 300 * np.interp(fine, coarse, noise(seed, 200, 20))
    return under(toy(small(TRAINS["pair"])), torque, 4 * speed, 12 / size)


@pytest.mark.parametrize("seed", range(6))
def test_a_record_of_few_pitches_rates_alike_if_it_is_too_long_to_hold(monkeypatch, seed):
    project = few_pitches(seed, 40_000)
    whole = safeties(drivelife.Analysis(project))
    monkeypatch.setattr(_repeats, "_MOST_HELD", 30_000)
    assert safeties(drivelife.Analysis(project)) == pytest.approx(whole, rel=2e-3)


@pytest.mark.parametrize("seed", range(6))
def test_a_record_of_few_pitches_is_no_safer_if_it_streams_by(monkeypatch, seed):
    project = few_pitches(seed, 600)
    whole = safeties(drivelife.Analysis(project))
    monkeypatch.setattr(_pass, "BLOCK", 97)
    monkeypatch.setattr(_repeats, "_MOST_HELD", 0)
    analysis = drivelife.Analysis(project)
    streamed = safeties(analysis)
    assert all(streamed[key] < whole[key] * SCATTER for key in whole)
    assert any("may be 5 % too high" in warning for warning in analysis.load_warnings)


@pytest.mark.parametrize("seed", range(12))
def test_the_worst_tooth_is_never_better_than_the_mean(seed):
    random = np.random.default_rng(seed)
    tables = small(list(TRAINS.values())[seed % len(TRAINS)])
    torque = 300 * (random.choice([0, 3]) + noise(seed, 80, 9))
    speed = 10 ** random.uniform(-1, 3) * (random.choice([0, 3]) + noise(seed + 99, 80, 20))
    mean, worst = (
        safeties(drivelife.Analysis(under(toy(tables), torque, speed, 0.02, teeth=teeth)))
        for teeth in ("mean", "worst")
    )
    assert all(worst[key] <= mean[key] * (1 + 1e-4) for key in mean)


@pytest.mark.parametrize("name", TRAINS)
def test_the_worst_tooth_rates_alike_if_its_bins_are_too_many_to_keep(monkeypatch, name):
    """Against the count that keeps all teeth in full, which the replay confirms above."""
    torque, speed = 300 * (0.5 + noise(5, 4000, 9)), 40 * (4 + noise(6, 4000, 20))
    project = under(toy(small(TRAINS[name])), torque, speed, 0.02, teeth="worst")
    whole = safeties(drivelife.Analysis(project))
    monkeypatch.setattr(_grid.Grid, "full", property(lambda grid: grid.used > 300))
    monkeypatch.setattr(_store, "_WAITING", 100)
    monkeypatch.setattr(_worst, "_MOST_BINS", 2000)
    analysis = drivelife.Analysis(project)
    assert safeties(analysis) == pytest.approx(whole, rel=1e-3)
    for gear, cycles in analysis.spectra.tooth_cycles.items():
        assert cycles.torque.dtype == float, gear


def short_strokes(times):
    """To and fro by some five pitches, with a blow that falls on one tooth or on two."""
    phase = np.arange(400) * np.pi / 200
    torque = 100 + 300 * np.exp(-((np.sin((phase - 1) / 2) / 0.06) ** 2))
    return under(toy(small(TRAINS["pair"])), *periodic([torque, 14 * np.cos(phase)], times), 0.01)


def test_a_short_stroke_rates_alike_however_often_it_is_logged():
    once, often = (drivelife.Analysis(short_strokes(times)) for times in (1, 200))
    assert safeties(often) == pytest.approx(safeties(once), rel=2e-3)
    assert not any("starting angles" in warning for warning in often.load_warnings)


def test_short_strokes_that_are_too_many_to_hold_are_warned_of(monkeypatch):
    monkeypatch.setattr(_repeats, "_MOST_HELD", 1000)
    warnings = drivelife.Analysis(short_strokes(200)).load_warnings
    assert any("not all starting angles were tried" in warning for warning in warnings)


def stroking(train, pitches, torque_of):
    """To and fro by so many of the first gear's pitches, under ``torque_of(position, speed)``."""
    tables = small(TRAINS[train])
    turns, size = pitches / next(iter(tables["gears"].values()))["teeth"], 15 * round(pitches)
    phase = np.linspace(0, 2 * np.pi, size + 1)
    speed = turns * np.sin(phase) * np.pi / (size * 0.01) * 60
    torque = torque_of(pitches * (1 - np.cos(phase)) / 2, speed)
    return under(toy(tables), torque, speed, 0.01)


@pytest.mark.parametrize("train", ["pair", "idler"])
@pytest.mark.parametrize("pitches", [15.7, 16, 32, 160])
@pytest.mark.parametrize("steepness", [0.3, 2], ids=["a peak", "a plateau"])
def test_one_tooth_takes_both_seats_of_a_stroke_of_whole_turns(train, pitches, steepness):
    def seats(position, _):
        first, last = (np.clip(steepness * (2 - d), 0, 1) for d in (position, pitches - position))
        return 10 + 300 * (last - first)

    root, _ = ratios(stroking(train, pitches, seats), teeth="worst", plays=12, starts=ANYWHERE)
    assert 0.8 < root.min() <= root.max() < SCATTER


@pytest.mark.parametrize(("shape", "gap"), [("steps", 0.1), ("blows", 0.25)])
def test_one_tooth_takes_opposite_loads_that_lie_within_its_single_contact(shape, gap):
    def torque_of(position, speed):
        if shape == "steps":
            forward, back = position < 6 - gap, position > 6
        else:
            forward, back = (np.exp(-(((position - at) / 0.15) ** 2)) for at in (6 + gap, 6))
        return 10 + 300 * np.where(speed > 0, forward, -1.0 * back)

    starts = np.arange(8) / 8 + 0.03
    root, _ = ratios(stroking("pair", 12, torque_of), teeth="worst", plays=8, starts=starts)
    assert 0.85 < root.min() <= root.max() < SCATTER


@pytest.mark.parametrize("pitches", [12, 140])
def test_one_tooth_takes_a_detent_in_both_directions(pitches):
    def detent(position, speed):
        return np.sign(speed) * (40 + 300 * np.exp(-(((position - 2) / 0.25) ** 2)))

    starts = np.arange(8) / 8 + 0.01
    root, _ = ratios(stroking("pair", pitches, detent), teeth="worst", plays=12, starts=starts)
    assert 0.8 < root.min() <= root.max() < SCATTER


@pytest.mark.parametrize("second", [-300, 300])
def test_the_seats_of_a_stroke_of_many_turns_fall_on_one_tooth(second):
    """The torque is level over the last pitch and a half, so no peak marks them."""
    pitches = 17 * 16

    def seats(position, _):
        first, last = (np.clip(2 * (2 - d), 0, 1) for d in (position, pitches - position))
        return 10 + 300 * last + second * first

    root, _ = ratios(stroking("pair", pitches, seats), teeth="worst", plays=8, starts=(0.03,))
    assert 0.7 < root.min() <= root.max() < SCATTER
