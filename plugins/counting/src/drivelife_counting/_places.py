"""Type B at many places round a shaft, which turns under a load across it."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from drivelife import InputError
from drivelife.spectra import Duty, Spectra, TorqueCycles

from ._cycle_bins import CycleBins
from ._place_kernels import ABREAST, BASE, TILE, count_turns, extremes, find_turns
from ._rainflow import rainflow
from ._scratch import scratch
from ._types import Array

_TURNS = 2**18  # of all places, that wait to be counted
_HIGHEST = 1e150  # its square is still a number


class PlaceTally:
    """See ``Counter.start_places``. Each place is counted exactly, and its cycles are binned."""

    def __init__(self, places: Sequence[tuple[float, float]], residue: str) -> None:
        angle, start = np.transpose([*places, *[places[-1]] * (-len(places) % ABREAST)])
        self._places = np.column_stack([np.cos(start), np.sin(start), np.cos(angle), np.sin(angle)])
        self._residue, self._asked, count = residue, len(places), len(angle)
        self._stacks, self._depths = np.full((count, BASE), np.nan), np.full(count, BASE, np.int64)
        self._latest, self._bins = np.full(count, np.nan), CycleBins(count)

    def add(self, angles: Array, fixed: Sequence[Array], turning: Sequence[Array]) -> None:
        rows, done, count = _steps(angles, fixed, turning), 0, len(self._places)
        # Rows whose length is a power of two would share their places in the cache.
        turns = scratch("round turns", count, max(_TURNS // count, 2 * TILE) + 40)
        counts, room = np.empty(count, np.int64), scratch("round tile", 6, TILE + 8)
        while done < len(rows[0]):
            done = find_turns(
                rows, done, self._places, self._depths, self._latest, turns, counts, room
            )
            deepest = int((self._depths + counts).max())
            if (more := deepest - self._stacks.shape[1]) > 0:
                self._stacks = np.pad(self._stacks, [(0, 0), (0, more + TILE)])
            count_turns(turns, counts, self._stacks, self._depths, *self._bins.state(deepest // 2))

    def total(self) -> list[Spectra]:
        found = []
        for place, depth in enumerate(self._depths[: self._asked]):
            # The residue holds the extremes, so the widest cycle stays exact.
            points = np.append(self._stacks[place, BASE:depth], self._latest[place])
            points[:-1:2] *= -1
            rest = rainflow(points, self._residue)
            every = [*self._bins.parts(place), TorqueCycles(rest.low, rest.high, rest.count)]
            cycles = np.concatenate([(c.low, c.high, c.count) for c in every], axis=1)
            extremes = Duty([points.min(), points.max()], [0, 0], [0, 0])
            found.append(Spectra(extremes, TorqueCycles(*cycles)))
        return found


def _steps(angles: Array, fixed: Sequence[Array], turning: Sequence[Array]) -> tuple[Array, ...]:
    """The rows for ``find_turns``. No step passes more than one peak."""
    if not any(row[: None if row.strides[0] else 1].any() for row in turning):
        turning = [np.empty(0)] * 2
    # One compiled kernel serves all that are of one type.
    given = angles[:-1], angles[1:], *fixed, *turning
    rows = tuple(np.require(row, float, ["C", "W"]) for row in given)
    longest, load = extremes(rows)
    if not load < _HIGHEST:
        raise InputError(
            "bend a shaft beyond all measure", key="forces", remedy="Check their units."
        )
    if longest < math.pi:
        return rows
    # A long step is taken half a turn at a time. Its last half turn may only repeat a peak.
    parts = (np.abs(rows[1] - rows[0]) / math.pi).astype(np.intp) + 1
    before, after, *loads = (np.repeat(row, parts) if len(row) else row for row in rows)
    taken, way = np.arange(len(before)) - np.repeat(np.cumsum(parts) - parts, parts), after - before
    after = before + np.sign(way) * np.minimum((taken + 1) * math.pi, np.abs(way))
    return after - np.clip(way, -math.pi, math.pi), after, *loads
