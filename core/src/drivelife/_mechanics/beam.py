"""A stepped, hollow or conical beam with shear, on springs. Loads are complex, in N and N·mm."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from .._base.errors import NotRatedError
from .._base.numerics import Array, distinct
from .._model.shafts import Shaft, same_place

# Gauss-Legendre: exact for a cylinder, and to 1e-6 for a cone that doubles its diameter
_RIGHT = np.array(
    [
        (0.18343464249564978, 0.36268378337836166),
        (0.525532409916329, 0.3137066458778869),
        (0.7966664774136267, 0.22238103445337443),
        (0.9602898564975362, 0.10122853629037706),
    ]
)
_NODES, _WEIGHTS = np.vstack([_RIGHT[::-1] * (-1, 1), _RIGHT]).T
Collar = tuple[float, float, float]


@attrs.frozen(eq=False)
class PointLoad:
    """A transverse ``force``, an ``axial`` one, and the ``couple`` of its lever."""

    position: float
    force: Any
    axial: Any = 0.0
    couple: Any = 0.0

    def __attrs_post_init__(self) -> None:
        object.__setattr__(self, "axial", self.axial + np.zeros(np.shape(self.force)))

    def moment_at(self, x: float) -> Any:
        """Its bending moment at ``x``, to its right."""
        return self.force * (x - self.position) + self.couple


@attrs.frozen(eq=False)
class Bed:
    """Supports at ``positions`` that give way by ``give`` @ their forces, from ``settled``."""

    positions: Sequence[float]
    give: Array
    settled: Any = 0.0


def shear_factor(bore_ratio: ArrayLike, poisson: float) -> Array:
    """Shear strain over V/(G A), for a round tube (Cowper, J. Appl. Mech. 33, 1966)."""
    m2 = np.asarray(bore_ratio, dtype=float) ** 2
    thin = (20 + 12 * poisson) * m2 / (1 + m2) ** 2
    return np.asarray((7 + 6 * poisson + thin) / (6 * (1 + poisson)))


class Beam:
    """Between its ``left`` and ``right``, each of ``collars`` makes it at least so thick."""

    def __init__(
        self, shaft: Shaft, modulus: float, poisson: float, collars: Sequence[Collar] = ()
    ) -> None:
        self._collars, self._modulus, self._poisson = collars, modulus, poisson
        self._joints = joints = np.array(shaft.joints)
        self._segments = np.array(
            [(s.length, s.diameter, s.end_diameter or s.diameter, s.bore) for s in shaft.segments]
        ).T
        ends = [x for left, right, _ in collars for x in (left, right)]
        self._edges = distinct(np.clip([*joints, *ends], 0, joints[-1]))
        whole = self._between(self._edges[:-1], self._edges[1:])
        self._sums = np.hstack([np.zeros((len(whole), 1)), np.cumsum(whole, axis=1)])

    def _between(self, left: Array, right: Array) -> Array:
        """Within one piece, the integrals of 1/EI, x/EI, x²/EI, k/GA and 1/GJ."""
        half = (right - left)[:, None] / 2
        x = left[:, None] + half * (1 + _NODES)
        row = self._joints[1:-1].searchsorted(x)
        length, first, last, bore = self._segments[:, row]
        d = first + (last - first) * (x - self._joints[row]) / length
        for start, end, diameter in self._collars:
            d = np.where((start < x) & (x < end), np.maximum(d, diameter), d)
        bending = 64 / (self._modulus * math.pi * (d**4 - bore**4))
        G = self._modulus / (2 * (1 + self._poisson))
        shear = shear_factor(bore / d, self._poisson) / (G * math.pi / 4 * (d**2 - bore**2))
        rows = [bending, bending * x, bending * x**2, shear, bending * (1 + self._poisson)]
        return np.asarray(np.sum(np.array(rows) * half * _WEIGHTS, axis=-1))

    def _integrals(self, x: Array) -> Array:
        piece = self._edges[1:-1].searchsorted(x, "right")
        return np.asarray(self._sums[:, piece] + self._between(self._edges[piece], x))

    def twist(self, x: Array) -> Array:
        """From the left end, in rad per N·mm."""
        return np.asarray(self._integrals(x)[4])

    def influence(self, x: Array, at: Array) -> Array:
        """[deflection or slope, per force or couple, x, at], if the left end is held level."""
        both = self._integrals(np.concatenate([x, at]))[:4]
        spans = both[:, : len(x), None] - both[:, None, len(x) :]
        x = x[:, None]
        one, first, second, shear = spans * (x > at)
        by_force = (x + at) * first - second - x * at * one - shear, first - at * one
        return np.array([[by_force[0], x * one - first], [by_force[1], one]])

    def free_line(self, x: Array, loads: Sequence[PointLoad]) -> Any:
        """[deflection or slope, x, term] under loads that balance, with the left end held level."""
        at = np.array([load.position for load in loads])
        sizes = np.array([[p.force, p.couple + 0 * p.force] for p in loads])
        return np.einsum("abij,jbk->aik", self.influence(x, at), sizes)


class Bent:
    """A beam under loads, each a row of coefficients, and the ``supports``' forces on it."""

    def __init__(self, beam: Beam, bed: Bed, loads: Sequence[PointLoad]) -> None:
        at, count = np.array(bed.positions, dtype=float), len(bed.positions)
        # Unknowns: the supports' forces, then the beam's deflection and slope at its left end.
        matrix = np.zeros((count + 2, count + 2))
        matrix[:count, :count] = beam.influence(at, at)[0, 0] + bed.give
        matrix[:count, count:] = np.column_stack([np.ones(count), at])
        matrix[count:, :count] = matrix[:count, count:].T
        wanted = [
            *(bed.settled - beam.free_line(at, loads)[0]),
            -sum(load.force for load in loads),
            sum(load.moment_at(0) for load in loads),
        ]
        *forces, self._offset, self._tilt = np.linalg.solve(matrix, np.array(wanted))
        self.supports = [PointLoad(x, force) for x, force in zip(at, forces, strict=True)]
        self._beam, self._loads = beam, [*loads, *self.supports]
        self._last: tuple[bytes, Any] | None = None  # a line is mostly asked for under many loads

    def line(self, position: ArrayLike) -> tuple[Any, Any]:
        """Deflection in mm and the section's slope in rad, as [position, term]."""
        x = np.atleast_1d(np.asarray(position, dtype=float))
        last = self._last
        if last is None or last[0] != x.tobytes():
            last = self._last = x.tobytes(), self._beam.free_line(x, self._loads)
        deflection, slope = last[1]
        return deflection + self._offset + x[:, None] * self._tilt, slope + self._tilt


def check_apart(shaft: Shaft, positions: Sequence[float]) -> None:
    if any(same_place(a, b) for a, b in itertools.combinations(positions, 2)):
        raise NotRatedError(
            f"two radial bearings of '{shaft.name}' have the same position; "
            "describe a pair as one bearing with rows = 2"
        )


def by_statics(
    shaft: Shaft, positions: Sequence[float], loads: Sequence[PointLoad]
) -> list[PointLoad]:
    """The forces of at most two supports on a beam, which has at least one load."""
    origin = positions[0] if positions else 0.0
    force = sum(load.force for load in loads)
    moment = sum(load.moment_at(origin) for load in loads)
    if len(positions) == 2:
        far = moment / (positions[1] - origin)
        return [PointLoad(origin, -force - far), PointLoad(positions[1], far)]
    size = max(np.abs(load.force).max() for load in loads)
    if np.abs(moment).max() > 1e-6 * size or (not positions and np.abs(force).max() > 1e-9 * size):
        raise NotRatedError(
            f"the shaft '{shaft.name}' needs two radial bearings for its loads; describe them"
        )
    return [PointLoad(x, -force) for x in positions]
