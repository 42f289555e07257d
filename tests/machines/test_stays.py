"""States that last for one sample or for many: the counter takes each stay in its own way."""

import numpy as np
import pytest
from machines.boxes import wander

from drivelife._spectra import cells, highest
from drivelife._spectra.cell_sum import CellSum, _PlainTally
from drivelife.plugin import Counter
from drivelife_counting._counter import RainflowCounter

COUNTERS = pytest.mark.parametrize(
    "counter", [RainflowCounter(), Counter()], ids=["kernel", "numpy"]
)
LENGTHS = [1, 2, 700, 63, 64, 65, 1, 511, 512, 513, *[1] * 300, 1500, 3]
CASES = np.repeat(np.arange(len(LENGTHS)) % 3, LENGTHS)


@COUNTERS
def test_loads_are_the_sums_of_their_terms(counter):
    """Against the definition, sample by sample. Some factors are zero, in all cases or in one."""
    rng = np.random.default_rng(1)
    terms, (x, y) = rng.normal(size=(7, len(CASES))), rng.normal(size=(2, 3, 7))
    x[:, 2] = x[0, :4] = y[1] = 0
    along, across = (
        np.array([f[c] @ t for c, t in zip(CASES, terms.T, strict=True)]) for f in (x, y)
    )
    found = counter.combine([x, x + 1j * y, y + 0j, 0 * x], CASES, terms)
    expected = [along, np.hypot(along, across), np.abs(across), 0 * along]
    assert np.array(list(found)) == pytest.approx(np.array(expected), abs=1e-12)


@COUNTERS
def test_samples_beyond_their_regimes_bounds_are_handed_back(counter):
    """A load that is zero throughout has no sums, but is held to its bounds."""
    size, most = len(CASES), np.array([0.5, 1, np.inf])
    load, zero = wander(2, size, 5), np.broadcast_to(0.0, size)
    values = {"speed": np.ones(size), "radial": load, "thrust": zero}
    bounds = {"radial": np.column_stack([-2 * most, most]), "thrust": [[0, 0], [0, 9], [1, 9]]}
    tally = counter.start_cells(cells.GRID, 300) or _PlainTally()
    rows = tally.add(CASES, np.ones(size), values, {k: np.array(v) for k, v in bounds.items()})
    beyond = (load < -2 * most[CASES]) | (load > most[CASES]) | (CASES == 2)
    assert rows.tolist() == np.flatnonzero(beyond).tolist()
    hours, regimes, _ = tally.total()
    assert np.bincount(regimes, hours).tolist() == np.bincount(CASES[~beyond]).tolist()


@COUNTERS
def test_each_regime_keeps_its_peaks_with_hours_and_without(counter):
    """The lightest regime comes last, and samples of no hours are twice as high as the others."""
    own, parts = CellSum(counter, 4, highest.of_points), []
    for block in range(9):
        size, regime = len(CASES), CASES + (block == 8)
        hours = 1.0 * (np.arange(size) % 5 > 0)
        torque = (3 + wander(block, size, 5)) * (2 - hours) / (1 + regime)
        parts.append(cells.Cells(hours, regime, {"torque": torque, "speed": 9 + 0 * torque}))
        own.add(regime, hours, parts[-1].values)

    def extremes(rows):
        kinds = 2 * rows.regime + (rows.hours > 0)
        torques = (rows.values["torque"][kinds == kind] for kind in range(8))
        return [(torque.min(), torque.max()) for torque in torques]

    assert extremes(own.total()) == extremes(cells.joined(parts))
