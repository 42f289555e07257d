"""The loads on a shaft at many operating points, from coefficients that are solved once.

Most are zero, constant, or the same as another. None of these costs any work for each point.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np

from .._base.lazy import lazy
from .._base.numerics import Array
from .._mechanics.applied_loads import total
from .._mechanics.machine import Group, Machine, Points
from .._mechanics.statics import ShaftStatics
from .._mechanics.terms import CONSTANT, USUAL
from .._mechanics.train import Train
from .._model.shafts import Bearing, Section

Vector = tuple[Array, Array]  # x and y
_Terms = tuple[np.ndarray, Array]  # which are not zero throughout, and the values of those
_Kept = TypeVar("_Kept")
_BESIDE = 1e-6  # mm


def is_steady(values: Array) -> bool:
    """Whether it is one number, broadcast."""
    return not values.strides[0]


def is_zero(values: Array) -> bool:
    return not (values.strides[0] or values[0])


def steady(value: float, size: int) -> Array:
    """As ``numpy.broadcast_to``, in a fifth of the time."""
    return np.ndarray(size, float, struct.pack("d", value), strides=(0,))


def plus(one: Array, two: Array) -> Array:
    return one if is_zero(two) else two if is_zero(one) else one + two


class _Keeper:
    def __init__(self) -> None:
        self._kept: dict[Hashable, Any] = {}

    def _once(self, key: Hashable, make: Callable[[], _Kept]) -> _Kept:
        found: _Kept | None = self._kept.get(key)
        if found is None:
            found = self._kept[key] = make()
        return found


class Forms(_Keeper):
    """The coefficients of one shaft's loads in one train. Those across it are paired."""

    def __init__(self, statics: ShaftStatics) -> None:
        super().__init__()
        self.statics, self._units = statics, np.eye(statics.terms.size)

    @property
    def thrust(self) -> Array:
        return self._once("thrust", lambda: self.statics.thrust(self._units))

    @property
    def torque_sense(self) -> float:
        torques = self._once("torques", lambda: self.statics.applied.torques)
        return -1.0 if torques and torques[-1][1][0] < 0 else 1.0

    def of_bearing(self, bearing: Bearing) -> dict[str, Any]:
        def make() -> dict[str, Any]:
            names = {b.name: f"radial of {b.name}" for b in self.statics.applied.bearings}
            names[bearing.name] = "radial"
            forms = {name: self.statics.radial(b, self._units) for b, name in names.items()}
            tilt = self.statics.tilt(bearing.name, self._units)
            return forms if tilt is None else forms | {"tilt": tilt}

        return self._once(("bearing", bearing.name), make)

    def of_section(self, section: Section) -> dict[str, Any]:
        def make() -> dict[str, Any]:
            shear, bending = np.add(self.statics.transverse(section.position, self._units), 0.0)
            torsion = self.statics.torsion(section.position, self._units)
            return {"shear": shear, "bending": bending, "torsion": torsion}

        return self._once(("section", section.name), make)

    def axial(self, position: float, sign: int) -> list[Array]:
        """Just left and just right of a position, while the net thrust has this ``sign``."""

        def make() -> list[Array]:
            applied, taken = self.statics.applied, self.statics.axial_loads(np.array([1.0 * sign]))
            forces = [(load.position, load.axial + 0 * self.thrust) for load in applied.loads]
            forces += [(b.position, -self.thrust) for b in applied.bearings if taken[b.name][0]]
            return [
                -total([0 * self.thrust, *(force for x, force in forces if x < position + step)])
                for step in (-_BESIDE, _BESIDE)
            ]

        return self._once(("axial", position, sign), make)

    def split(self, form: Array, live: np.ndarray) -> list[float | tuple[slice, Array]]:
        """Its constant and its varying part: a number, or a span of the ``live`` terms' factors."""

        def make() -> Iterator[float | tuple[slice, Array]]:
            for part in (form * ~self.statics.terms.varying, form * self.statics.terms.varying):
                used = np.flatnonzero(part[live]).tolist()
                if len(used) > bool(part[CONSTANT]):
                    span = slice(used[0], used[-1] + 1)
                    yield span, part[live][span]
                else:
                    yield float(part[CONSTANT])

        return self._once((form.tobytes(), live.tobytes()), lambda: list(make()))

    def have_extras(self, part: Bearing | Section) -> bool:
        """Whether channels or turning forces reach it. They may come through a bearing's seat."""
        forms = self.of_section(part) if isinstance(part, Section) else self.of_bearing(part)
        return self.statics.has_extras or any(form[..., USUAL:].any() for form in forms.values())


class Statics(_Keeper):
    """Of a machine."""

    def __init__(self, machine: Machine) -> None:
        super().__init__()
        self.machine = machine

    def forms(self, train: Train, shaft: str) -> Forms:
        own = self.machine.project.shafts[shaft]
        return self._once((id(train), shaft), lambda: Forms(ShaftStatics(train, own)))


class Loads(_Keeper):
    """Of one shaft in one group. Parts come as the whole, the constant and the varying one."""

    def __init__(self, forms: Forms, shaft: str, group: Group, terms: _Terms) -> None:
        super().__init__()
        self.forms, self.group, self._shaft = forms, group, shaft
        self._live, self._terms = terms
        self.zero = steady(0.0, len(group.sense))
        self._parts = {bytes(8 * len(self._live)): (self.zero, self.zero, self.zero)}

    @lazy
    def sense(self) -> Array:
        """Of the shaft's torque."""
        return np.asarray(np.sign(self.group.points.torque) * self.forms.torque_sense)

    def speed(self, frame: str | None) -> Array:
        return self._once(("speed", frame), lambda: self.group.speed(self._shaft, frame))

    def parts(self, form: Array) -> tuple[Array, Array, Array]:
        key = form.tobytes()
        if key not in self._parts:
            constant, varying = map(self._sum, self.forms.split(form, self._live))
            self._parts[key] = plus(constant, varying), constant, varying
        return self._parts[key]

    def vectors(self, form: Any) -> list[Vector]:
        x, y = self.parts(form.real), self.parts(form.imag)
        return [(x[0], y[0]), (x[1], y[1]), (x[2], y[2])]

    def size(self, vector: Vector) -> Array:
        x, y = vector
        if x is y is self.zero:
            return x
        if is_steady(x) and is_steady(y):
            return self._steady(float(np.hypot(x[0], y[0])))

        def make() -> tuple[Array, Vector]:
            square = x * x
            square += y * y
            return np.sqrt(square, out=square), vector  # which keeps their ids its own

        return self._once((id(x), id(y)), make)[0]

    def worse_side(self, forms: Any) -> list[list[Vector]]:
        """The parts of the fixed and of the turning load, from ``forms[kind, side]``."""
        left, right = ([self.vectors(form) for form in forms[:, side]] for side in (0, 1))
        if forms[:, 0].tobytes() == forms[:, 1].tobytes():
            return left
        sizes = [plus(*(self.size(kind[0]) for kind in side)) for side in (left, right)]
        is_left = sizes[0] >= sizes[1]

        def either(one: Array, two: Array) -> Array:
            if one is two:
                return one
            return self._once(
                ("either", forms.tobytes(), id(one), id(two)), lambda: np.where(is_left, one, two)
            )

        return [
            [(either(a[0], b[0]), either(a[1], b[1])) for a, b in zip(*kind, strict=True)]
            for kind in zip(left, right, strict=True)
        ]

    def axial(self, position: float, part: int) -> Array:
        """As ``ShaftStatics.axial``, of the whole load or its constant part."""

        def larger(sign: int) -> Array:
            left, right = (self.parts(form)[part] for form in self.forms.axial(position, sign))
            return left if left is right else np.where(np.abs(left) >= np.abs(right), left, right)

        # A bearing must take the thrust only in the directions in which there is some.
        thrust = self.parts(self.forms.thrust)[part]
        seen = thrust[:1] if is_steady(thrust) else thrust
        one, two = int(np.sign(seen.max())), int(np.sign(seen.min()))
        if one * two >= 0:
            return larger(one or two)
        pushed, pulled = larger(1), larger(-1)
        return pushed if pushed is pulled else np.where(thrust > 0, pushed, pulled)

    def _steady(self, value: float) -> Array:
        return steady(value, len(self.zero)) if value else self.zero

    def _sum(self, part: float | tuple[slice, Array]) -> Array:
        if not isinstance(part, tuple):
            return self._steady(part)
        span, factors = part
        # Not by BLAS: on a busy machine, its threads cost ten times the sum.
        return np.asarray(np.einsum("i,ij->j", factors, self._terms[span]))


def _live(terms: Array) -> _Terms:
    live = (terms.min(axis=1) < 0) | (terms.max(axis=1) > 0)
    return live, terms[live]


class Block(_Keeper):
    """Some ``points`` in their ``groups``."""

    def __init__(self, statics: Statics, points: Points) -> None:
        super().__init__()
        self._statics, self.points = statics, points
        self.groups = list(statics.machine.groups(points))

    def loads(self, shaft: str) -> list[Loads]:
        """In each group. They are kept until they are released."""

        def make() -> list[Loads]:
            machine = self._statics.machine
            terms = self._once(
                ("terms", machine.project.shafts[shaft].carrier),
                lambda: [_live(machine.statics(group, shaft)[1]) for group in self.groups],
            )
            return [
                Loads(self._statics.forms(group.train, shaft), shaft, group, own)
                for group, own in zip(self.groups, terms, strict=True)
            ]

        return self._once(shaft, make)

    def shared(self, make: Callable[[Points], _Kept]) -> _Kept:
        """What several need of the points is made once."""
        return self._once(make, lambda: make(self.points))

    def release(self, shaft: str) -> None:
        self._kept.pop(shaft, None)

    def in_order(self, parts: Sequence[Array]) -> Array:
        """The groups' values in the points' order."""
        if len(parts) == 1:
            return parts[0]
        size = len(self.points.torque)
        if parts[0].ndim == 1 and all(map(is_zero, parts)):
            return steady(0.0, size)
        whole = np.empty((*parts[0].shape[:-1], size))
        for group, part in zip(self.groups, parts, strict=True):
            whole[group.rows if part.ndim == 1 else (..., group.rows)] = part
        return whole
