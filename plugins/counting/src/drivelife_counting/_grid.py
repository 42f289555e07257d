"""The grid on which a record's loads are summed as they stream through.

Its cells are fixed by the bits of the numbers, so they do not depend on the data's range. They
nest in levels. A cell takes loads until it holds its level's limit of importance, and all further
ones go to the finer cells inside it. Heavy loads thus land in the finest cells at once, while
the countless small ones near zero share a few coarse cells, and memory stays bounded.
"""

from __future__ import annotations

import numpy as np

from . import _grid_kernels as kernels
from . import _importance
from ._grid_kernels import BATCH, CLASSES, ENTRY, EXACT, LIMITS, ROOT, SUMS, WEIGHT
from ._scratch import aligned, scratch
from ._types import Array, Integers, Links

BLOCK = 2**16
_FULL = 2**16
# The importance of all the time in a record. It keeps idling and standstill fit to be shown.
TIME = 0.05


class Grid:
    """Sums samples or cycles, up to ``at_once`` at a time. Take its cells when it is ``full``.

    Each has one or two ``loads``. ``by_number`` is the importance of all, whatever their size.
    """

    def __init__(self, loads: int, by_number: float, shared_by: int = 1) -> None:
        # With two loads a cell splits four times as finely, so the coarse ones hold that much more.
        limits = np.maximum(LIMITS, np.minimum(4 ** (loads - 1) * LIMITS, LIMITS[-2]))
        self._limits, self._by_number = limits / shared_by, by_number
        self._branches = 4**loads
        self._totals, self._shares = np.zeros(EXACT), np.append(np.zeros(EXACT), 1e150)
        self._extremes, self._time = np.full(4, -np.inf), 0.0
        # Teeth that are apart seldom meet in a cell again, so a large table would be in vain.
        self._most = _FULL // 4 if shared_by > 1 else _FULL
        self.at_once = self._most // 2
        self._clear()

    @property
    def used(self) -> int:
        return int(self._sizes[0])

    @property
    def full(self) -> bool:
        return max(self.used, int(self._sizes[1]) // self._branches) >= self._most

    def add_samples(self, seconds: Array, points: Array) -> Links:
        """Returns the cell of each. Signs never share one; an odd group is at rest."""
        entries = scratch("entries", len(points), ENTRY)
        kernels.enter_samples(seconds, points, self._totals, self._extremes, entries)
        self._time += float(seconds.sum())
        return self._fill(entries, TIME / (self._time or 1.0), families=4)

    def add_cycles(self, cycles: Array, meshes: int, teeth: int) -> None:
        """The rows are used up. Their group is made of both meshes and the tooth."""
        kernels.enter_cycles(cycles, meshes, teeth, self._totals, self._extremes)
        self._fill(cycles, 0.0, families=1)

    def take(self) -> tuple[Integers, Array, Array]:
        """The cells' groups, weights and columns of sums. The grid is empty afterwards."""
        cells = self._table[: self.used]
        self._clear()
        groups = (cells.view(np.int64)[:, ROOT] >> int(kernels.GROUP)) - 1
        return groups, cells[:, WEIGHT], cells[:, SUMS:].T

    def _clear(self) -> None:
        self._roots = np.zeros((16 * BATCH, 2), dtype=np.uint64)
        self._links = np.zeros(2 * BATCH * self._branches * len(LIMITS), dtype=np.int32)
        self._table = aligned(8 * BATCH, ENTRY)
        self._sizes = np.array([0, 1, 0], dtype=np.int32)

    def _fill(self, entries: Array, time_share: float, families: int) -> Links:
        totals, shares = (a[:EXACT].reshape(-1, CLASSES) for a in (self._totals, self._shares))
        # Turns and seconds at rest are not to be added up.
        for own in (slice(first, min(first + 2, families)) for first in range(0, families, 2)):
            _importance.weigh(totals[own], self._by_number, shares[own])
        cells, done = np.empty(len(entries), dtype=np.int32), 0
        while True:
            grid = self._limits, self._branches, self._roots, self._links, self._table, self._sizes
            done += kernels.fill_cells(
                entries[done:], self._shares, time_share, *grid, cells[done:]
            )
            if done == len(entries):
                return cells
            if self.used + BATCH > len(self._table):
                old, self._table = self._table, aligned(2 * len(self._table), ENTRY)
                self._table[: len(old)] = old
            elif 4 * self._sizes[2] > len(self._roots):  # new trees grow beside the old cells
                self._roots, self._sizes[2] = np.zeros((8 * len(self._roots), 2), np.uint64), 0
            else:
                self._links = with_room(self._links, len(self._links) + 1)


def with_room(rows: Array, size: int) -> Array:
    """``rows``, followed by zeros if there are fewer than ``size``."""
    if len(rows) >= size:
        return rows
    more = np.zeros((size + size // 2, *rows.shape[1:]), dtype=rows.dtype)
    more[: len(rows)] = rows
    return more
