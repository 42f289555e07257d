"""Bending of a shaft whose load comes and goes within a revolution.

The reference follows two points of the surface through many plays, and counts with `rainflow`.
"""

import attrs
import numpy as np
import pytest
import rainflow
from core.test_left_out import AXLE, case, fatigue, table

import drivelife
from drivelife.plugin import SectionSpectra
from support import load_tables, merged

STEP, SLOPE, ARM = 0.02, 5, 0.125  # s; and the bending in N·m per N in the middle of the span
PHASE = np.arange(200) * np.pi / 100
BY_TORQUE, BY_CHANNEL = {"radial": 1000, "at_torque": 1000}, {"radial": {"channel": "F"}}


def shocks(seconds, number, between=100.0):
    """In N, and in N·m: 0.06 s each, at chance times."""
    load = np.full(round(seconds / STEP), between)
    for start in np.random.default_rng(1).choice(len(load) // 10 - 1, number, replace=False):
        load[10 * start + 3 : 10 * start + 6] = 1000
    return load


def played(load, speed, plays):
    """The damage in one second."""
    load = np.tile(load, plays)
    stress = ARM * load * np.exp(1j * np.cumsum(np.resize(speed, len(load))) * STEP * np.pi / 30)
    damages = (
        sum(n * (size / 2) ** SLOPE for size, _, n, *_ in rainflow.extract_cycles(point))
        for point in (stress.real, stress.imag)
    )
    return max(damages) / (len(load) * STEP)


def counted(load, speed, force):
    load, speed = np.append(load, load[0]), np.resize(speed, len(load) + 1)
    data = {"time": STEP * np.arange(len(load)), "torque": load, "speed": speed}
    pushed = {"shafts": {"s": {"forces": [{"position": 300, **force}]}}}
    tables = merged(AXLE, pushed, {"load": {"torque": None, "speed": None}})
    project = load_tables(merged(tables, {"load": {"series": [{"file": "none.csv"}]}}))
    series = [drivelife.Series(data=data | ({"F": load} if force is BY_CHANNEL else {}))]
    analysis = drivelife.Analysis(
        attrs.evolve(project, load=attrs.evolve(project.load, series=series))
    )
    cycles = SectionSpectra(analysis.case("key", analysis.methods("key")[0])).cycles()
    damage = max(c.count @ c.amplitude**SLOPE for c in cycles if c.load == "bending")
    return damage / (3600 * AXLE["life"])


@pytest.mark.parametrize("force", [BY_TORQUE, BY_CHANNEL], ids=["by torque", "by a channel"])
@pytest.mark.parametrize(
    ("load", "speed", "plays"),
    [
        (np.full(100, 1000.0), 4.03, 400),
        (shocks(20.6, 1), 30.1, 100),
        (shocks(600, 60), 30.1, 4),
        (shocks(600, 60, 0.0), 30.1, 4),
        (np.repeat([0.0, 1000.0], 50), 0.213, 600),
        (1000 * np.abs(np.sin(PHASE)), 23.56 * np.cos(PHASE), 20),
    ],
    ids=[
        "a part of a turn",
        "one shock",
        "many shocks",
        "shocks from no load",
        "on and off in each turn",
        "rocking by 90° against a spring",
    ],
)
def test_no_stress_of_a_turning_shaft_is_missed(load, speed, plays, force):
    """As a ratio of safeties: at most 3 % above the reference's, or a third below."""
    assert 0.67 < (played(load, speed, plays) / counted(load, speed, force)) ** (1 / SLOPE) < 1.03


@pytest.mark.parametrize("key", [None, "reversals", "load_changes"])
def test_a_table_of_brief_hits_counts_them_or_asks_how_many_there_are(key):
    rows = (-1000, 3, 200), (100, 3, 19_800)
    pushed = {"shafts": {"s": {"forces": [{"position": 300, **BY_TORQUE}]}}}
    tables = table(*rows, **({key: 8e6} if key else {}))
    (turning, _) = (c for c in SectionSpectra(case(tables, pushed)).cycles() if c.load == "bending")
    # A quarter of 4e6 hits, or else the 200 h at 3 rpm
    assert turning.count[turning.amplitude > 124].sum() == pytest.approx(1e6 if key else 36_000)
    assert any("whole revolutions" in w for w in fatigue(tables, pushed).warnings) == (
        key != "load_changes"
    )
