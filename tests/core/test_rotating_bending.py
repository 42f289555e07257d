"""Bending of a shaft whose load comes and goes within a revolution.

The reference follows one point of the surface through many plays, and counts with `rainflow`.
"""

import attrs
import numpy as np
import pytest
import rainflow
from core.test_left_out import AXLE

import drivelife
from drivelife.plugin import SectionSpectra
from support import load_tables, merged

STEP, SLOPE, ARM = 0.02, 5, 0.125  # s; and the bending in N·m per N in the middle of the span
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
    stress = ARM * load * np.cos(np.arange(len(load)) * STEP * speed * np.pi / 30)
    damage = sum(n * (size / 2) ** SLOPE for size, _, n, *_ in rainflow.extract_cycles(stress))
    return damage / (len(load) * STEP)


def counted(load, speed, force):
    load = np.append(load, load[0])
    data = {"time": STEP * np.arange(len(load)), "torque": load, "speed": speed + 0 * load}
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
    ],
    ids=[
        "a part of a turn",
        "one shock",
        "many shocks",
        "shocks from no load",
        "on and off in each turn",
    ],
)
def test_no_stress_of_a_turning_shaft_is_missed(load, speed, plays, force):
    """As a ratio of safeties: at most 3 % above the reference's, or a third below."""
    assert 0.67 < (played(load, speed, plays) / counted(load, speed, force)) ** (1 / SLOPE) < 1.03
