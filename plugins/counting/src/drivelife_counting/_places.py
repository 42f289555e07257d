"""Type B at many places round a shaft, which turns under a load across it."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from drivelife import InputError
from drivelife.spectra import Duty, Spectra, TorqueCycles

from ._cycle_bins import CycleBins
from ._place_kernels import BASE, TILE, count_turns, find_turns
from ._rainflow import rainflow
from ._scratch import scratch
from ._types import Array

_TURNS = 2**18  # of all places, that wait to be counted
_HIGHEST = 1e150  # its square is still a number


class PlaceTally:
    """See ``Counter.start_places``. Each place is counted exactly, and its cycles are binned."""

    def __init__(self, places: Sequence[tuple[float, float]], residue: str) -> None:
        angle, start = np.transpose(places)
        self._places = np.column_stack([np.cos(start), np.sin(start), np.cos(angle), np.sin(angle)])
        self._residue, count = residue, len(places)
        self._stacks, self._depths = np.full((count, BASE), np.nan), np.full(count, BASE, np.int64)
        self._latest, self._bins = np.full(count, np.nan), CycleBins(count)

    def add(self, angles: Array, fixed: Sequence[Array], turning: Sequence[Array]) -> None:
        rows, done, count = _steps(angles, fixed, turning), 0, len(self._places)
        turns = scratch("round turns", count, max(_TURNS // count, 2 * TILE))
        counts, room = np.empty(count, np.int64), scratch("round tile", 6, TILE + 8)
        while done < rows.shape[1]:
            done = find_turns(
                rows, done, self._places, self._depths, self._latest, turns, counts, room
            )
            deepest = int((self._depths + counts).max())
            if (more := deepest - self._stacks.shape[1]) > 0:
                self._stacks = np.pad(self._stacks, [(0, 0), (0, more + TILE)])
            count_turns(turns, counts, self._stacks, self._depths, *self._bins.state(deepest // 2))

    def total(self) -> list[Spectra]:
        found = []
        for place, depth in enumerate(self._depths):
            # The residue holds the extremes, so the widest cycle stays exact.
            points = np.append(self._stacks[place, BASE:depth], self._latest[place])
            points[:-1:2] *= -1
            rest = rainflow(points, self._residue)
            every = [*self._bins.parts(place), TorqueCycles(rest.low, rest.high, rest.count)]
            cycles = np.concatenate([(c.low, c.high, c.count) for c in every], axis=1)
            extremes = Duty([points.min(), points.max()], [0, 0], [0, 0])
            found.append(Spectra(extremes, TorqueCycles(*cycles)))
        return found


def _steps(angles: Array, fixed: Sequence[Array], turning: Sequence[Array]) -> Array:
    """The rows for ``find_turns``. No step passes more than one peak."""
    has_turning = any(row[: None if row.strides[0] else 1].any() for row in turning)
    loads = [*fixed, *turning] if has_turning else fixed
    rows = scratch("round steps", 2 + len(loads), len(angles) - 1)
    np.stack([angles[:-1], angles[1:], *loads], out=rows)
    rows[:2] *= 1 / math.pi
    if not -_HIGHEST < rows[2:].min() <= rows[2:].max() < _HIGHEST:
        raise InputError(
            "bend a shaft beyond all measure", key="forces", remedy="Check their units."
        )
    way = rows[1] - rows[0]
    if -1 < way.min() <= way.max() < 1:
        return rows
    # A long step is taken half a turn at a time. Its last half turn may only repeat a peak.
    parts = np.abs(way).astype(np.intp) + 1
    rows, way = np.repeat(rows, parts, axis=1), np.repeat(way, parts)
    taken = np.arange(len(way)) - np.repeat(np.cumsum(parts) - parts, parts)
    rows[1] = rows[0] + np.sign(way) * np.minimum(taken + 1, np.abs(way))
    rows[0] = rows[1] - np.clip(way, -1, 1)
    return rows
