"""Loads that come back to the same teeth: once in each revolution, or in short strokes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ._block import Block
from ._motion_kernels import add_short_strokes

_ANGLES, _SLOPE = 72, 6
FEWEST_TURNS, _MOST_TURNS = 5, 32
_NOTABLE = 1.3  # times the mean damage: 4 % of a root's safety


def synchronous(block: Block, ratios: Iterable[float]) -> Iterator[float]:
    """Those ``ratios`` to the load's shaft in whose revolutions the torque repeats.

    Each revolution's worst angle is tried in the next one, so a drift does not hide it.
    """
    steps = block.steps()
    if abs(block.travel[-1] - block.travel[0]) < 0.9 * steps.way:
        return
    way = np.append(0, np.cumsum(np.abs(steps.travel)))
    sizes = np.abs(block.points[:, 0])
    damage = np.append(0, np.cumsum((sizes / (sizes.max() or 1)) ** _SLOPE * np.diff(way)))
    for ratio in ratios:
        whole = int(way[-1] * ratio + 1e-6)
        turns = min(whole, _MOST_TURNS)
        if turns < FEWEST_TURNS:
            continue
        # Around the heaviest load, since the machine may run idle elsewhere
        first = np.clip(way[np.argmax(sizes)] * ratio - turns / 2, 0, whole - turns)
        sums = np.interp((first + np.arange(turns * _ANGLES + 1) / _ANGLES) / ratio, way, damage)
        each = np.diff(sums).reshape(turns, _ANGLES)
        tried = each[:-1].argmax(axis=1) + _ANGLES * np.arange(1, turns)
        # Against the revolution about it, so that a rising load does not count
        start = np.minimum(tried - _ANGLES // 2, len(sums) - 1 - _ANGLES)
        mean = (sums[start + _ANGLES] - sums[start]) / _ANGLES
        if np.mean(each.ravel()[tried] > _NOTABLE * mean + 1e-12 * damage[-1]) > 0.75:
            yield ratio


class ShortStrokes:
    """Those of a gear that makes so many ``turns`` in one of the load's shaft."""

    def __init__(self, turns: float, teeth: int) -> None:
        self._turns, self._teeth = turns, teeth
        self.number, self._sums = 0, np.zeros((2, 2))

    def add(self, block: Block) -> None:
        if self.number or not block.steps().least:
            self.number += add_short_strokes(block.strokes(), self._turns, self._teeth, self._sums)

    @property
    def crowding(self) -> float:
        """The damage of a tooth that meets them all, over that of the mean tooth.

        The steep slope stands for an endurance limit, below which the lighter loads do nothing.
        """
        return 1 + max(float(excess) / float(mean or 1) for mean, excess in self._sums.T)
