"""The cells of one element, from a record's samples as they come, in memory that does not grow."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Mapping

import numpy as np

from .._base.numerics import Array, Indices
from . import cells, highest
from .cells import Cells
from .extensions import CellTally, Counter
from .recipe import steady

_Run = Callable[..., None]
# Samples that may be the highest wait until they are so many, or come from so many blocks.
_CONTENDERS, _PARTS = 2**13, 64
_WAITING = 4 * cells.MOST


class CellSum:
    """The highest samples are merged with no others, and keep their hours."""

    def __init__(
        self,
        counter: Counter,
        contests: Callable[[Mapping[str, Array]], highest.Contests] = highest.of_element,
        grid: Mapping[str, tuple[float, float]] = cells.GRID,
        most: int = cells.MOST,
    ) -> None:
        self._tally: CellTally = counter.start_cells(grid, most) or _PlainTally()
        self._highest: dict[int, highest.Highest] = defaultdict(lambda: highest.Highest(contests))
        # By regime: the winners so far, then the samples that wait to contend with them
        self._held: dict[int, list[Cells]] = defaultdict(list)

    def add(
        self, regime: int, hours: Array, values: Mapping[str, Array], run: _Run = operator.call
    ) -> None:
        """``run`` may put the sums off, in their order, until the ``total``."""
        held = self._held[regime]
        rows = np.flatnonzero(self._highest[regime].contenders(hours, values))
        if len(rows):
            held.append(Cells(hours, np.broadcast_to(regime, len(hours)), values).take(rows))
            hours = hours.copy()
            hours[rows] = 0
        run(self._tally.add, regime, hours, values)
        if len(held) > _PARTS or sum(len(part.hours) for part in held) > _CONTENDERS:
            self._decide(regime, run)

    def total(self) -> Cells:
        for regime in self._held:
            self._decide(regime, operator.call)
        return cells.joined([Cells(*self._tally.total()), *(own[0] for own in self._held.values())])

    def _decide(self, regime: int, run: _Run) -> None:
        held = self._held[regime]
        rows = cells.joined(held)
        # As in a block, zeros are broadcast: they cost no sums.
        zero = steady(0.0, len(rows.hours))
        values = {name: row if row.any() else zero for name, row in rows.values.items()}
        wins = self._highest[regime].winners(rows.hours, values, len(held[0].hours))
        run(self._tally.add, regime, rows.hours * ~wins, values)
        held[:] = [rows.take(wins)]


class _PlainTally:
    """For a counter that has no CellTally."""

    def __init__(self) -> None:
        self._parts: list[Cells] = []

    def add(self, regime: int, hours: Array, values: Mapping[str, Array]) -> None:
        rows = Cells(hours, np.full(len(hours), regime), values).take(hours > 0)
        self._parts.append(cells.merged(rows, _WAITING))
        if len(self._parts) > 256 or sum(len(part.hours) for part in self._parts) > _WAITING:
            self._parts = [Cells(*self.total())]

    def total(self) -> tuple[Array, Indices, Mapping[str, Array]]:
        whole = cells.merged(cells.joined(self._parts), cells.MOST)
        return whole.hours, whole.regime, whole.values
