"""The cells of one element, from a record's samples as they come, in memory that does not grow."""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np

from .._base.numerics import Array, Indices
from . import cells, highest
from .cells import Cells
from .extensions import CellTally, Counter
from .recipe import steady

# Samples that may be the highest wait until they are so many, or come from so many blocks.
_CONTENDERS, _PARTS = 2**14, 64
_WAITING = 4 * cells.MOST


class CellSum:
    """The highest samples of each regime are merged with no others, and keep their hours."""

    def __init__(
        self,
        counter: Counter,
        regimes: int,
        contests: highest.Contests = highest.of_element,
        grid: Mapping[str, tuple[float, float]] = cells.GRID,
        most: int = cells.MOST,
    ) -> None:
        self._tally: CellTally = counter.start_cells(grid, most) or _PlainTally()
        self._regimes, self._highest = regimes, highest.Highest(2 * regimes, contests)
        # The winners so far, then the samples that wait to contend with them
        self._held: list[Cells] = []
        self._waiting = 0

    def add(self, regime: Indices, hours: Array, values: Mapping[str, Array]) -> None:
        # Samples of no hours are peaks alone, and have contests of their own.
        classes = regime if hours.min() > 0 else regime + self._regimes * (hours == 0)
        rows = self._tally.add(classes, hours, values, self._highest.bounds)
        # All samples contend at first, and would take much memory at once.
        for start in range(0, len(rows), _CONTENDERS):
            self._held.append(Cells(hours, classes, values).take(rows[start : start + _CONTENDERS]))
            self._waiting += len(self._held[-1].hours)
            if len(self._held) > _PARTS or self._waiting >= _CONTENDERS:
                self._decide()

    def total(self) -> Cells:
        if not self._held:
            return Cells(*self._tally.total())
        self._decide()
        top = attrs.evolve(self._held[0], regime=self._held[0].regime % self._regimes)
        return cells.joined([Cells(*self._tally.total()), top])

    def _decide(self) -> None:
        rows = cells.joined(self._held)
        wins = self._highest.winners(rows.regime, rows.values)
        # As in a block, zeros are broadcast: they cost no sums.
        zero = steady(0.0, len(rows.hours))
        values = {name: row if row.any() else zero for name, row in rows.values.items()}
        self._tally.add(rows.regime, rows.hours * ~wins, values, {})
        self._held, self._waiting = [rows.take(wins)], 0


class _PlainTally:
    """For a counter that has no CellTally."""

    def __init__(self) -> None:
        self._parts: list[Cells] = []

    def add(
        self,
        regime: Indices,
        hours: Array,
        values: Mapping[str, Array],
        bounds: Mapping[str, Array],
    ) -> Indices:
        beyond = np.zeros(len(hours), dtype=bool)
        for name, own in bounds.items():
            beyond |= (values[name] < own[regime, 0]) | (values[name] > own[regime, 1])
        rows = Cells(hours, regime, values).take((hours > 0) & ~beyond)
        self._parts.append(cells.merged(rows, _WAITING))
        if len(self._parts) > 256 or sum(len(part.hours) for part in self._parts) > _WAITING:
            self._parts = [Cells(*self.total())]
        return np.flatnonzero(beyond)

    def total(self) -> tuple[Array, Indices, Mapping[str, Array]]:
        whole = cells.merged(cells.joined(self._parts), cells.MOST)
        return whole.hours, whole.regime, whole.values
