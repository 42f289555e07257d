"""The loads on a shaft at many operating points, from coefficients that are solved once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np

from .._base.lazy import lazy
from .._base.numerics import Array
from .._mechanics.applied_loads import total
from .._mechanics.machine import Group, Machine, Points
from .._mechanics.statics import ShaftStatics
from .._mechanics.terms import USUAL
from .._mechanics.train import Train
from .._model.shafts import Bearing, Section
from .recipe import Recipe, Row, Rows, is_steady, is_zero, steady

Vector = tuple[Array, Array]  # x and y
Pair = tuple[Row, Row]  # the rows of a vector
_Kept = TypeVar("_Kept")
_BESIDE = 1e-6  # mm


class _Keeper:
    def __init__(self) -> None:
        self._kept: dict[Hashable, Any] = {}

    def once(self, key: Hashable, make: Callable[[], _Kept]) -> _Kept:
        found: _Kept | None = self._kept.get(key)
        if found is None:
            found = self._kept[key] = make()
        return found


class Loads(_Keeper):
    """Of one shaft in one train: their forms, and the rows of a ``recipe`` that follow from those.

    Forms across the shaft are complex. Parts come as the whole, the constant and the varying one.
    """

    def __init__(self, statics: ShaftStatics) -> None:
        super().__init__()
        self.statics, self.recipe, self._units = statics, Recipe(), np.eye(statics.terms.size)

    @lazy
    def thrust(self) -> Array:
        return self.statics.thrust(self._units)

    def of_bearing(self, bearing: Bearing) -> dict[str, Any]:
        def make() -> dict[str, Any]:
            names = {b.name: f"radial of {b.name}" for b in self.statics.applied.bearings}
            names[bearing.name] = "radial"
            forms = {name: self.statics.radial(b, self._units) for b, name in names.items()}
            tilt = self.statics.tilt(bearing.name, self._units)
            return forms if tilt is None else forms | {"tilt": tilt}

        return self.once(("bearing", bearing.name), make)

    def of_section(self, section: Section) -> dict[str, Any]:
        def make() -> dict[str, Any]:
            shear, bending = np.add(self.statics.transverse(section.position, self._units), 0.0)
            torsion = self.statics.torsion(section.position, self._units)
            return {"shear": shear, "bending": bending, "torsion": torsion}

        return self.once(("section", section.name), make)

    def have_extras(self, part: Bearing | Section) -> bool:
        """Whether channels or turning forces reach it. They may come through a bearing's seat."""
        forms = self.of_section(part) if isinstance(part, Section) else self.of_bearing(part)
        return self.statics.has_extras or any(form[..., USUAL:].any() for form in forms.values())

    def part(self, form: Array, which: int) -> Row:
        varying = self.statics.terms.varying
        return self.recipe.linear(form * (True, ~varying, varying)[which])

    def vectors(self, form: Any) -> list[Pair]:
        return [(self.part(form.real, i), self.part(form.imag, i)) for i in range(3)]

    def size(self, vector: Pair) -> Row:
        return self.recipe.call(_size, *vector)

    def with_sense(self, size: Row) -> Row:
        """With the sign of the shaft's torque."""
        torques = self.statics.applied.torques
        sense = -1.0 if torques and torques[-1][1][0] < 0 else 1.0
        torque = self.statics.terms.with_torque(np.full(2, sense))
        return size and self.recipe.call(np.copysign, size, self.recipe.linear(torque))

    def worse_side(self, forms: Any) -> list[list[Pair]]:
        """The parts of the fixed and of the turning load, from ``forms[kind, side]``."""
        left, right = ([self.vectors(form) for form in forms[:, side]] for side in (0, 1))
        sizes = [self.recipe.plus(*(self.size(kind[0]) for kind in side)) for side in (left, right)]
        either = partial(self.recipe.where, self.recipe.call(np.greater_equal, *sizes))
        return [
            [(either(a[0], b[0]), either(a[1], b[1])) for a, b in zip(*kind, strict=True)]
            for kind in zip(left, right, strict=True)
        ]

    def axial(self, position: float, which: int, sign: int) -> Row:
        """The larger of both sides of a position, while the net thrust has this ``sign``."""

        def make() -> Row:
            applied, taken = self.statics.applied, self.statics.axial_loads(np.array([1.0 * sign]))
            forces = [(load.position, load.axial + 0 * self.thrust) for load in applied.loads]
            forces += [(b.position, -self.thrust) for b in applied.bearings if taken[b.name][0]]
            sides = (
                -total([0 * self.thrust, *(force for x, force in forces if x < position + step)])
                for step in (-_BESIDE, _BESIDE)
            )
            left, right = (self.part(form, which) for form in sides)
            return left if left == right else self.recipe.call(_larger, left, right)

        return self.once(("axial", position, which, sign), make)


def _size(x: Array, y: Array) -> Array:
    square = x * x
    square += y * y
    return np.sqrt(square, out=square)


def _larger(left: Array, right: Array) -> Array:
    return np.where(np.abs(left) >= np.abs(right), left, right)


class Statics(_Keeper):
    """Of a machine."""

    def __init__(self, machine: Machine) -> None:
        super().__init__()
        self.machine = machine

    def loads(self, train: Train, shaft: str) -> Loads:
        own = self.machine.project.shafts[shaft]
        return self.once((id(train), shaft), lambda: Loads(ShaftStatics(train, own)))


class GroupLoads(_Keeper):
    """The ``loads`` of one shaft, with their ``rows`` at the points of one ``group``."""

    def __init__(self, loads: Loads, shaft: str, group: Group, terms: Array) -> None:
        super().__init__()
        self.loads, self.group, self._shaft = loads, group, shaft
        self.rows = Rows(loads.recipe, terms)

    def speed(self, frame: str | None) -> Array:
        return self.once(frame, lambda: self.group.speed(self._shaft, frame))

    def axial(self, position: float, which: int, thrust: Array) -> Array:
        """As ``ShaftStatics.axial``, of the whole load or its constant part."""
        # A bearing must take the thrust only in the directions in which there is some.
        seen = thrust[:1] if is_steady(thrust) else thrust
        one, two = int(np.sign(seen.max())), int(np.sign(seen.min()))
        pushed, pulled = (
            self.rows[self.loads.axial(position, which, sign)] for sign in (one or two, two or one)
        )
        return pushed if pushed is pulled else np.where(thrust > 0, pushed, pulled)


class Block(_Keeper):
    """Some ``points`` in their ``groups``."""

    def __init__(self, statics: Statics, points: Points) -> None:
        super().__init__()
        self._statics, self.points = statics, points
        self.groups = list(statics.machine.groups(points))

    def loads(self, shaft: str) -> list[GroupLoads]:
        """In each group. They are kept until they are released."""

        def make() -> list[GroupLoads]:
            machine = self._statics.machine
            terms = self.once(
                ("terms", machine.project.shafts[shaft].carrier),
                lambda: [machine.statics(group, shaft)[1] for group in self.groups],
            )
            return [
                GroupLoads(self._statics.loads(group.train, shaft), shaft, group, own)
                for group, own in zip(self.groups, terms, strict=True)
            ]

        return self.once(shaft, make)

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
