"""The sum of one gear's tooth cycles, in memory that does not grow."""

from __future__ import annotations

import numpy as np

from drivelife.spectra import ToothCycles

from ._grid import Grid
from ._importance import TEETH_BY_NUMBER
from ._store import Store
from ._tooth_kernels import CYCLE
from ._types import Array

_FEW, _ENOUGH = 2**11, 2**14  # cycles


class Tally:
    """Cycles in the kernels' rows, summed on a grid. Counts are totals over the teeth."""

    def __init__(self, meshes: tuple[str, ...], teeth: int, apart: bool) -> None:
        self._meshes, self._teeth, self._apart = meshes, teeth, apart
        self._grid = Grid(2, TEETH_BY_NUMBER, teeth if apart else 1)
        self._shape = (len(meshes) + 1, len(meshes) + 1, teeth + 1)
        self._waiting: list[Array] = []
        self._rows = 0
        self._store = Store(teeth)

    def add(self, cycles: Array, weight: float = 1.0) -> None:
        """The rows may be overwritten. A few wait for more, to be weighed against each other."""
        if weight != 1:
            cycles[:, 7] *= weight
        if len(cycles) > _FEW:
            self._sum(cycles)
        elif len(cycles):
            self._waiting.append(cycles.copy())
            self._rows += len(cycles)
            if len(self._waiting) > 256 or self._rows > _ENOUGH:
                self._sum_waiting()

    def add_binned(self, cycles: Array, *, is_last: bool = False) -> None:
        """Cycles that are already sums of a grid's cells."""
        columns = cycles.T
        bins = ToothCycles(
            self._meshes,
            columns[0:6:3].astype(np.intp),
            columns[1:6:3],
            columns[2:6:3],
            columns[7] / (1 if self._apart else self._teeth),
            columns[6].astype(np.intp) if self._apart else None,
        )
        self._store.add(bins, is_last=is_last)

    def total(self) -> ToothCycles:
        self._sum_waiting()
        self._empty(is_last=True)
        return self._store.total()

    def _sum_waiting(self) -> None:
        waiting, self._waiting, self._rows = self._waiting, [], 0
        if waiting:
            self._sum(np.concatenate(waiting))

    def _sum(self, cycles: Array) -> None:
        size = self._grid.at_once
        for start in range(0, len(cycles), size):
            self._grid.add_cycles(cycles[start : start + size], len(self._meshes), self._teeth)
            if self._grid.full:
                self._empty()

    def _empty(self, *, is_last: bool = False) -> None:
        groups, count, sums = self._grid.take()
        real = count > 0
        cycles = np.empty((CYCLE, np.count_nonzero(real)))
        cycles[7], cycles[[1, 2, 4, 5]] = count[real], sums[:, real] / count[real]
        cycles[::3] = np.subtract(np.unravel_index(groups[real], self._shape), 1)
        self.add_binned(cycles.T, is_last=is_last)
