"""The operating points that may decide a static check: the highest by any mixture of loads."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import cache

import numpy as np

from .._base.numerics import Array, Indices
from .._mechanics.powerflow import backward
from .recipe import is_zero

# By name: loads of which a mixture may be a peak, and the samples that count, if not all
Contests = Iterator[tuple[Hashable, list[Array], np.ndarray | None]]
# A winner of any mixture comes this near to the best of one of a few.
_NEAR = 0.85
_AT_ONCE = 2**17  # scores


def of_element(values: Mapping[str, Array]) -> Contests:
    """Of a gear, a bearing or a section."""
    for name in ("temperature", "tilt"):
        if name in values:
            yield name, [values[name]], None
    if "torsion" in values:
        both = [
            row if is_zero(row) else np.abs(row) for row in (values["torsion"], values["axial"])
        ]
        # Bending and shear have their peaks at different points of the section.
        for name in ("bending", "shear"):
            yield name, [*both, values[name], values[f"turning {name}"]], None
        return
    # A gear has one load, whose effect grows with the speed.
    signed = values["thrust"] if "thrust" in values else values["torque"]
    sizes = [values[name] for name in ("radial", "others") if name in values]
    for sign in (1, -1):
        yield sign, [np.maximum(sign * signed, 0), *(sizes or [np.abs(values["speed"])])], None


def of_points(values: Mapping[str, Array]) -> Contests:
    """With the peaks of whatever follows from the load's torque and speed.

    That has other losses when power flows back, and under a constant force it may have its peak
    at the least torque.
    """
    torque, speed = values["torque"], np.abs(values["speed"])
    if "temperature" in values:
        yield "temperature", [values["temperature"]], None
    back = backward(torque, values["speed"])
    for sign, own in ((1, torque), (-1, -torque)):
        yield (sign, "forward"), [own, speed], ~back
        yield (sign, "backward"), [own, speed], back


class Highest:
    """The contests among one element's samples in one regime.

    Samples of no hours, which are peaks alone, have contests of their own.
    """

    def __init__(self, contests: Callable[[Mapping[str, Array]], Contests] = of_element) -> None:
        self._contests = contests
        # By contest, a mean of its winners: what is nowhere above that beats them in no mixture.
        self._inside: dict[Hashable, list[float]] = {}

    def contenders(self, hours: Array, values: Mapping[str, Array]) -> np.ndarray:
        """Which of these samples may beat the winners so far."""
        found = np.zeros(len(hours), dtype=bool)
        for _, _, beyond in self._entered(hours, values):
            found |= beyond
        return found

    def winners(self, hours: Array, values: Mapping[str, Array], earlier: int = 0) -> np.ndarray:
        """Which of these samples win. They start with the ``earlier`` winners."""
        found = np.zeros(len(hours), dtype=bool)
        for name, loads, beyond in self._entered(hours, values, earlier):
            if len(rows := np.flatnonzero(beyond)):
                entered = np.array([load[rows] for load in loads])
                best = _best(entered)
                found[rows[best]], self._inside[name] = True, _high_mean(entered[:, best]).tolist()
        return found

    def _entered(
        self, hours: Array, values: Mapping[str, Array], earlier: int = 0
    ) -> Iterator[tuple[Hashable, list[Array], np.ndarray]]:
        kinds = [None] if hours.min() > 0 else [hours > 0, hours == 0]
        for name, loads, among in self._contests(values):
            for brief, kind in enumerate(kinds):
                first, *others = self._inside.get((name, brief), [-np.inf] * len(loads))
                beyond = loads[0] > first
                for load, inside in zip(loads[1:], others, strict=True):
                    if inside < 0 or not is_zero(load):
                        beyond |= load > inside
                beyond[:earlier] = True
                for own in (among, kind):
                    if own is not None:
                        beyond &= own
                yield (name, brief), loads, beyond


def _best(loads: Array) -> Indices:
    """The winner by each mixture of those loads that are not zero."""
    tops = np.abs(loads).max(axis=1)
    if not tops.any():
        return np.zeros(1, dtype=np.intp)
    loads = loads[tops > 0] / tops[tops > 0, None]
    scores = _scores(_mixtures(len(loads), 3), loads)
    best = scores.max(axis=1, keepdims=True)
    near = np.flatnonzero((scores >= best - (1 - _NEAR) * np.abs(best)).any(axis=0))
    loads, fine = loads.take(near, axis=1), _mixtures(len(loads), 24 if len(loads) < 4 else 12)
    # A few mixtures at a time where loads hardly vary, since all are near the best then
    parts = np.array_split(fine, min(len(fine), len(fine) * len(near) // _AT_ONCE + 1))
    return np.unique(near[np.concatenate([_scores(p, loads).argmax(axis=1) for p in parts])])


def _high_mean(loads: Array) -> Array:
    """Weighted so that it is high in all loads: the product of its rises is nearly the largest."""
    least = loads.min(axis=1)
    rises, weights = loads - least[:, None], np.full(loads.shape[1], 1 / loads.shape[1])
    varying = rises[rises.any(axis=1)]
    for _ in range(12 if len(varying) else 0):
        shares = varying * weights
        weights = (shares / shares.sum(axis=1, keepdims=True)).mean(axis=0)
    return np.asarray(least + (rises * weights).sum(axis=1))


def _scores(weights: Array, loads: Array) -> Array:
    return np.asarray(np.einsum("mi,ij->mj", weights, loads))


@cache
def _mixtures(loads: int, steps: int) -> Array:
    """Rows of weights."""
    every = itertools.product(range(steps + 1), repeat=loads - 1)
    return np.array([(*w, steps - sum(w)) for w in every if sum(w) <= steps], dtype=float)
