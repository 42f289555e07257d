"""What only saves time changes no number. Each test switches one shortcut off."""

import attrs
import numpy as np
import pytest
from counting.drives import TRAINS, noise, recorded, small, toy

from drivelife_counting import _block, _motion, _pass

SIZE = 20_000
RECORDS = {
    "gusts": (300 * (0.7 + noise(1, SIZE, 150)), 200 * (1 + 0.1 * noise(2, SIZE, 150))),
    "slow gusts": (300 * (0.7 + noise(3, SIZE, 400)), 60 * (1 + 0.1 * noise(4, SIZE, 150))),
    "noisy strokes": (
        300 * noise(5, SIZE, 900) + 15 * noise(6, SIZE),
        600 * np.round(0.4 + noise(7, SIZE, 900)) + noise(8, SIZE),
    ),
}


def moments(spectra):
    """Sums that would show a single cycle paired otherwise.

    Bins keep them exactly, but for the last two: a pulsating cycle lies at the centroid of its
    cell of type A, unless it was a tooth's largest load for a while.
    """
    found = {}
    for gear, cycles in spectra.tooth_cycles.items():
        alternate = (cycles.mesh >= 0).all(axis=0)
        for kind in (alternate, ~alternate):
            count = cycles.count * kind
            found.setdefault(gear, []).extend([count.sum(), *(np.abs(cycles.torque) @ count)])
    return found


@pytest.mark.parametrize("train", ["pair", "planets"])
@pytest.mark.parametrize("name", RECORDS)
def test_meshings_that_are_summed_at_once_would_have_paired_with_nothing(monkeypatch, name, train):
    monkeypatch.setattr(_pass, "BLOCK", 3000)
    monkeypatch.setattr(_motion, "_LONGEST_STROKE", 0)
    project = toy(small(TRAINS[train]))
    quick = moments(recorded(project, *RECORDS[name], 0.01))
    monkeypatch.setattr(_block.Block, "runs", lambda _: np.empty((0, 3), dtype=np.int64))
    plain = moments(recorded(project, *RECORDS[name], 0.01))
    for gear, sums in plain.items():
        assert quick[gear][:4] == pytest.approx(sums[:4], rel=1e-6), gear
        assert quick[gear][4:] == pytest.approx(sums[4:], rel=1e-4), gear


@pytest.mark.parametrize("train", TRAINS)
def test_gears_count_alike_if_they_share_nothing(monkeypatch, train):
    monkeypatch.setattr(_pass, "BLOCK", 3000)
    project = toy(small(TRAINS[train]))
    shared = recorded(project, *RECORDS["noisy strokes"], 0.01)
    monkeypatch.setattr(_block.Block, "share", lambda _, key, make: make())
    alone = recorded(project, *RECORDS["noisy strokes"], 0.01)
    np.testing.assert_equal(attrs.asdict(shared), attrs.asdict(alone))
