"""Consecutive samples, and what the gears find in them once for all."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from . import _motion_kernels as kernels
from ._scratch import scratch
from ._types import Array, Integers, Links

_FINEST = 1 / 64  # pitches

_Shared = TypeVar("_Shared")


class Steps(NamedTuple):
    """A block's steps of travel, their ``way`` without signs, and the ranges that it covers."""

    travel: Array
    way: float
    lowest_step: float
    highest_step: float
    low: float
    high: float
    slowest: float
    fastest: float

    @property
    def least(self) -> float:
        """If all go one way, else 0."""
        return max(self.lowest_step, -self.highest_step, 0)

    @property
    def longest(self) -> float:
        return max(self.highest_step, -self.lowest_step)


class Centroids:
    """The torque and speed of each cell of the type A grid, once that has been emptied."""

    points: Array

    def __deepcopy__(self, _: Any) -> Centroids:
        return self


class Cells(NamedTuple):
    """The ``number`` of each sample's cell on the type A grid, which has ``used`` so many."""

    number: Links
    used: int
    centroids: Centroids


class Block:
    """``points`` are rows of torque and speed, and ``travel`` the turns of the load's shaft at
    their boundaries.
    """

    def __init__(self, points: Array, travel: Array, cells: Cells | None = None) -> None:
        self.points, self.travel, self.cells = points, travel, cells
        self._shared: dict[Any, Any] = {}

    @classmethod
    def of(cls, samples: Array, origin: float) -> Block:
        """Of rows of seconds, torque and speed, which start so many turns from the ``origin``."""
        block = cls(np.empty((samples.shape[1], 2)), np.empty(samples.shape[1] + 1))
        kernels.integrate(samples, origin, block.points, block.travel)
        return block

    def along(self, travel: Array) -> Block:
        return Block(self.points, travel, self.cells)

    def share(self, key: Any, make: Callable[[], _Shared]) -> _Shared:
        """What the first gear to ask has made. Nobody may change it."""
        if key not in self._shared:
            self._shared[key] = make()
        return cast(_Shared, self._shared[key])

    def steps(self) -> Steps:
        def make() -> Steps:
            steps = np.empty(len(self.points))
            return Steps(steps, *kernels.survey(self.points, self.travel, steps))

        return self.share("steps", make)

    def turns(self) -> Integers:
        """The next sample, from each one on, at which the torque turns by more than a ripple."""

        def make() -> Integers:
            ahead = np.empty(len(self.points), dtype=np.int64)
            kernels.find_turns(self.points, ahead)
            return ahead

        return self.share("turns", make)

    def events(self, slow: float) -> Integers:
        """The next sample at which the torque turns at all, or the gear is slow or turns back."""

        def make() -> Integers:
            ahead = np.empty(len(self.points), dtype=np.int64)
            kernels.find_events(self.points, self.steps().travel, slow, ahead)
            return ahead

        return self.share(("events", slow), make)

    def strokes(self) -> Array:
        """See ``find_strokes``."""

        def make() -> Array:
            rows = scratch("strokes", len(self.points) + 1, 3)
            return rows[: kernels.find_strokes(self.points, self.steps().travel, rows)].copy()

        return self.share("strokes", make)

    def runs(self) -> Integers:
        """Rows of the start, top and end of each long run of torques of one sign."""

        def make() -> Integers:
            runs = np.empty((len(self.points) // kernels.SHORTEST_RUN, 3), dtype=np.int64)
            return runs[: kernels.find_runs(self.points, runs)]

        return self.share("runs", make)

    def thinned(self, pitches: float) -> Block:
        """Without the samples that tell nothing new to a gear of so many ``pitches`` in a turn.

        The torque's turns stay, and both sides of each small step of travel or octave of speed.
        """
        speed = self.points[:, 1]
        steps = np.floor(np.cumsum(np.abs(np.diff(self.travel))) * pitches / _FINEST)
        changes = np.diff([steps, np.sign(speed), np.frexp(speed)[1]]).any(axis=0)
        keep = self.turns() == np.arange(len(speed))
        keep |= np.append(True, changes) | np.append(changes, True)
        return Block(self.points[keep], self.travel[np.append(True, keep)])
