"""An element's own type A: the hours that it spends at each combination of its loads."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import attrs
import numpy as np

from .._base.numerics import Array, Indices
from . import highest

# The width of a cell, relative to the value; a temperature's is in K. Other values ride along.
_WIDTHS = {
    "torque": 0.02,
    "speed": 0.06,
    "radial": 0.02,
    "thrust": 0.02,
    "others": 0.1,
    "bending": 0.02,
    "turning bending": 0.05,
    "torsion": 0.05,
    "axial": 0.2,
    "temperature": 2.0,
}
# Small values do little damage, so below a share of the top their cells are even.
GRID = {
    name: (width, {"speed": 1 / 256, "temperature": 0.0}.get(name, 1 / 16))
    for name, width in _WIDTHS.items()
}
MOST = 20_000


@attrs.frozen(eq=False)
class Cells:
    """Each row has the index of its ``regime``, and ``values``, "speed" among them.

    A row of no ``hours`` is a peak alone.
    """

    hours: Array
    regime: Indices
    values: Mapping[str, Array]

    def take(self, rows: np.ndarray) -> Cells:
        values = combined([self.values], lambda own: own[0][rows])
        return Cells(self.hours[rows], self.regime[rows], values)

    def scaled(self, *, time: float) -> Cells:
        return attrs.evolve(self, hours=self.hours * time)


def combined(
    parts: Sequence[Mapping[str, Array]], combine: Callable[[list[Array]], Array]
) -> dict[str, Array]:
    """The parts' values by name. Those that are one array in each part stay one."""
    values, made = {}, dict[tuple[int, ...], Array]()
    for name in parts[0]:
        rows = [part[name] for part in parts]
        if (key := tuple(map(id, rows))) not in made:
            made[key] = combine(rows)
        values[name] = made[key]
    return values


def joined(parts: Sequence[Cells]) -> Cells:
    return Cells(
        np.concatenate([part.hours for part in parts]),
        np.concatenate([part.regime for part in parts]),
        combined([part.values for part in parts], np.concatenate),
    )


def summed(parts: Sequence[Cells], most: int = MOST) -> Cells:
    """In a bounded number of rows. The highest are merged with no others, and keep their hours."""
    whole = joined(parts)
    lasting, brief = whole.take(whole.hours > 0), whole.take(whole.hours == 0)
    top = _highest(lasting)
    rest = merged(lasting.take(~top), most)
    return joined([rest, lasting.take(top), brief.take(_highest(brief))])


def merged(cells: Cells, most: int) -> Cells:
    """On the finest grid that leaves no more than ``most``. All rows must have hours."""
    coarseness = 1.0
    while len((found := _merged(cells, coarseness)).hours) > most:
        coarseness *= max((len(found.hours) / most) ** 0.4, 1.1)
    return found


def _merged(cells: Cells, coarseness: float) -> Cells:
    """A cell's loads are their means by revolutions, as damage is done; its speed, by time."""
    if not len(cells.hours):
        return cells
    keys = cells.regime.astype(np.int64)
    for name, values in cells.values.items():
        if name in _WIDTHS:
            (width, even), top = GRID[name], np.abs(values).max()
            knee = 2.0 ** np.ceil(np.log2(top or 1)) * even
            place = np.arcsinh(values / knee) if even else values
            # Zero has a cell of its own.
            index = np.sign(place) * np.ceil(np.abs(place) / (width * coarseness))
            keys = keys * 1_000_003 + index.astype(np.int64)
    _, first, cell = np.unique(keys, return_index=True, return_inverse=True)
    speed = cells.values["speed"]
    weights = cells.hours * np.where(speed == 0, 1, np.abs(speed))
    hours, total = np.bincount(cell, cells.hours).astype(float), np.bincount(cell, weights)
    means = {key: np.bincount(cell, v * weights) / total for key, v in cells.values.items()}
    means["speed"] = np.bincount(cell, speed * cells.hours) / hours
    return Cells(hours, cells.regime[first], means)


def _highest(cells: Cells) -> np.ndarray:
    """In each regime, the rows that are the highest by some mixture of their loads."""
    return highest.Highest(cells.regime.max(initial=0) + 1).winners(cells.regime, cells.values)
