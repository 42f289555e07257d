"""The bending at points round a section, while the shaft turns under loads that vary."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter

import numpy as np

from .._base.numerics import Array, Indices
from .extensions import Tally
from .linear_loads import Vector
from .recipe import is_zero, steady
from .samples import Samples
from .spectra import Spectra

# Places round half the circumference. Shear does far less harm than bending.
PLACES = {"bending": 32, "shear": 16}
_STARTS = 8


def places(load: str, *, mixed: bool = False) -> list[tuple[float, float]]:
    """Angles round the shaft, each with its angle to the housing at a record's start.

    Half the circumference serves, as the other half has the opposite stress. Where fixed and
    turning loads are ``mixed``, how they stand to each other is not known, so starts are tried.
    """
    count, starts = (PLACES[load] // 2, _STARTS) if mixed else (PLACES[load], 1)
    steps = [
        (i, (i + j * 2 * count // starts) % (2 * count))
        for j in range(starts)
        for i in range(count)
    ]
    return [(i * math.pi / count, k * math.pi / count) for i, k in sorted(steps, key=itemgetter(1))]


class Turning:
    """The shaft's angle through a record. Each sample's loads hold while it turns on.

    Of many turns within one sample only the first are followed; the others are ``spare``.
    """

    def __init__(self) -> None:
        self._angle = 0.0

    def advance(self, turns: Array) -> tuple[Array, Array | None]:
        """Go on by the next samples. Returns the angles between them, and their spare shares."""
        share = None
        if max(turns.max(), -turns.min()) >= 2:
            size = np.abs(turns)
            spare = np.maximum(np.floor(size) - 1, 0)
            turns, share = turns - np.sign(turns) * spare, spare / np.maximum(size, 1)
        angles = np.empty(len(turns) + 1)
        angles[0], angles[1:] = self._angle, math.tau * turns
        np.cumsum(angles, out=angles)
        self._angle = float(angles[-1]) % math.tau
        return angles, share


def with_margin(fixed: Vector, turning: Vector) -> Vector:
    """The fixed load, raised by what the two could add up to between two of the starts."""
    if all(map(is_zero, fixed)) or all(map(is_zero, turning)):
        return fixed
    size, other = (np.sqrt(x * x + y * y) for x, y in (fixed, turning))
    raised = 1 + (1 - math.cos(math.pi / _STARTS)) * other / np.where(size, size + other, 1)
    return fixed[0] * raised, fixed[1] * raised


class PlaceByPlace:
    """A PlaceTally for a counter that has none: it counts the history of each place."""

    def __init__(self, at: Sequence[tuple[float, float]], start: Callable[[], Tally]) -> None:
        self._at, self._tallies = at, [start() for _ in at]

    def add(self, angles: Array, fixed: Sequence[Array], turning: Sequence[Array]) -> None:
        histories = self._histories(angles, fixed[0] + 1j * fixed[1], turning[0] + 1j * turning[1])
        for tally, history in zip(self._tallies, histories, strict=True):
            tally.add(as_samples(history))

    def total(self) -> list[Spectra]:
        return [tally.total() for tally in self._tallies]

    def _histories(self, angles: Array, fixed: np.ndarray, turning: np.ndarray) -> Iterator[Array]:
        """At each place, the samples' values, or the peaks that it passes during them."""
        size, direction = np.abs(fixed), np.angle(fixed)
        for start, same in itertools.groupby(self._at, key=itemgetter(1)):
            rows, share = _cosines(angles[:-1] + start - direction, angles[1:] + start - direction)
            passing, own = size[rows] * share, turning[rows]
            yield from (passing + (own * np.exp(-1j * angle)).real for angle, _ in same)


def as_samples(signal: Array) -> Samples:
    """For a count of its cycles alone."""
    return Samples(steady(1.0, len(signal)), signal, steady(0.0, len(signal)))


def _cosines(before: Array, after: Array) -> tuple[Indices, Array]:
    """Of the angles that each sample sweeps, with its row."""
    first, last = np.floor(before / math.pi), np.floor(after / math.pi)
    peaks = np.abs(last - first).astype(np.intp)
    lengths = np.maximum(peaks, 1)
    rows = np.repeat(np.arange(len(before)), lengths)
    within = np.arange(len(rows)) - (np.cumsum(lengths) - lengths)[rows]
    passed = np.where(last > first, first + 1, first)[rows] + within
    return rows, np.where(peaks[rows] > 0, 1 - 2 * (passed % 2), np.cos((before + after) / 2)[rows])
