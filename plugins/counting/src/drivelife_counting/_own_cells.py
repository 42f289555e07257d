"""An element's own type A: a table of cells, over as many loads as it has."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

import numpy as np

from ._cell_kernels import (
    HOURS,
    LINE,
    PIECE,
    REGIME_BITS,
    SLOT_BITS,
    SPEED,
    TOP,
    WEIGHT,
    sum_samples,
)
from ._scratch import aligned
from ._types import Array, Integers

_ROOM = 2**15


class CellTally:
    """See ``Counter.start_cells``. Whenever the grid changes, its cells are summed anew."""

    def __init__(self, grid: Mapping[str, tuple[float, float]], most: int) -> None:
        room = min(2 * (most + PIECE), _ROOM)
        self._grid, self._most, self._coarseness = grid, min(most, room), 1.0
        self._tops: dict[str, float] = {}
        self._names: list[str] = []
        self._slots = np.zeros(2**SLOT_BITS, dtype=np.uint16)
        self._labels = np.zeros(room, dtype=np.int64)
        self._sums, self._used = aligned(1, room, LINE), 1
        # The column of each value but those that were zero, within their bounds, throughout.
        # Equal values share one.
        self._columns, self._width = {"speed": SPEED}, SPEED + 1

    def add(
        self,
        regime: Integers,
        hours: Array,
        values: Mapping[str, Array],
        bounds: Mapping[str, Array],
    ) -> Integers:
        self._names = list(values)
        sources = {HOURS: hours, WEIGHT: hours} | self._sources(values, bounds)
        return self._sum(regime, [sources[column] for column in range(self._width)], bounds)

    def total(self) -> tuple[Array, Integers, dict[str, Array]]:
        finest = self._cells()
        while self._used > self._most:
            # Each try starts from the finest cells, since merging twice blurs them.
            self._coarseness *= max((self._used / self._most) ** 0.4, 1.05)
            self._sum_anew(*finest)
        regimes, rows = self._cells()
        means, zero = [row.copy() for row in rows], np.zeros(len(regimes))
        values = {n: means[self._columns[n]] if n in self._columns else zero for n in self._names}
        return means[HOURS], regimes, values

    def _cells(self) -> tuple[Integers, Array]:
        """Their regimes, and their means as rows of samples."""
        rows = np.concatenate([line[1 : self._used].T for line in self._sums])[: self._width]
        rows[SPEED] /= rows[HOURS]
        rows[SPEED + 1 :] /= rows[WEIGHT]
        return self._labels[1 : self._used] & 2**REGIME_BITS - 1, rows

    def _sum_anew(self, regimes: Integers, rows: Array) -> None:
        self._slots[:], self._sums[:, : self._used], self._used = 0, 0, 1
        self._sum(regimes, rows, {})

    def _sum(
        self, regimes: Integers, columns: Iterable[Array], bounds: Mapping[str, Array]
    ) -> Integers:
        rows = [np.ascontiguousarray(row, float) for row in columns]
        addresses, done = np.array([row.ctypes.data for row in rows], dtype=np.uint64), 0
        (size,) = {len(row) for row in (regimes, *rows)}
        regimes, beyond = np.ascontiguousarray(regimes, np.int64), np.zeros(size, dtype=bool)
        kept = {name: own for name, own in bounds.items() if name in self._columns}
        bounded = np.array([self._columns[name] for name in kept], dtype=np.int64)
        limits = np.array(list(kept.values()), dtype=float, ndmin=3)
        while True:
            names = [name for name in self._grid if name in self._names]
            axes = np.array([self._axis(name) for name in names], dtype=float).reshape(-1, TOP + 1)
            table = self._slots, self._labels, self._sums, self._used
            done, self._used = sum_samples(
                regimes, addresses, done, axes, bounded, limits, beyond, *table
            )
            if done == size:
                return np.flatnonzero(beyond)
            if self._used + PIECE > len(self._labels):
                self._coarseness *= 1.4
            for name, top in zip(names, axes[:, TOP].tolist(), strict=True):
                self._tops[name] = _octave_above(top)
            self._sum_anew(*self._cells())

    def _axis(self, name: str) -> tuple[int, float, float, float]:
        (width, even), top = self._grid[name], self._tops.get(name, 0.0)
        # With half the knee, log(1 + x) has nearly the cells of the inverse hyperbolic sine.
        knee = min(max(top, 1e-200), 1e200) * even / 2
        return self._columns.get(name, -1), knee, width * self._coarseness, top

    def _sources(
        self, values: Mapping[str, Array], bounds: Mapping[str, Array]
    ) -> dict[int, Array]:
        """By column. Values that shared one, and are no longer equal, each go on with a copy."""
        sources: dict[int, Array] = {}
        taken: dict[tuple[int | None, int], int] = {}
        for name, row in values.items():
            old = self._columns.get(name)
            is_idle = old is None and not (row.strides[0] or row[0])
            if is_idle and (name not in bounds or (bounds[name] * (1, -1)).max() <= 0):
                continue
            if (old, id(row)) not in taken:
                column = self._new_column(old) if old is None or old in sources else old
                taken[old, id(row)], sources[column] = column, row
            self._columns[name] = taken[old, id(row)]
        return sources

    def _new_column(self, like: int | None) -> int:
        column, self._width = self._width, self._width + 1
        if not column % LINE:
            old, self._sums = self._sums, aligned(len(self._sums) + 1, len(self._labels), LINE)
            self._sums[:-1, : self._used] = old[:, : self._used]
        if like is not None:
            sums = self._sums[:, : self._used]
            sums[column // LINE, :, column % LINE] = sums[like // LINE, :, like % LINE]
        return column


def _octave_above(size: float) -> float:
    """The least power of two that is no smaller."""
    part, exponent = math.frexp(size)
    return math.ldexp(1, exponent) if 0.5 < part < 1 and size < 1e300 else size
