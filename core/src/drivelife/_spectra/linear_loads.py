"""The loads on a shaft at many operating points, from coefficients that are solved once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

import numpy as np

from .._base.errors import InputError, NotRatedError
from .._base.lazy import lazy
from .._base.numerics import Array, Indices
from .._mechanics.applied_loads import total
from .._mechanics.machine import Group, Machine, Points
from .._mechanics.statics import ShaftStatics
from .._mechanics.terms import USUAL, Terms
from .._mechanics.train import Train
from .._model.shafts import Bearing, Section
from .recipe import Recipe, Row, Rows

Vector = tuple[Array, Array]  # x and y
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


class Forms(_Keeper):
    """The factors of the terms in one shaft's loads, in one train. Across it they are complex."""

    def __init__(self, statics: ShaftStatics) -> None:
        super().__init__()
        self.statics, self._units = statics, np.eye(statics.terms.size)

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

    def torque(self) -> Array:
        """In proportion to the shaft's, with its sign."""
        torques = self.statics.applied.torques
        sense = -1.0 if torques and torques[-1][1][0] < 0 else 1.0
        return self.statics.terms.with_torque(np.full(2, sense))

    def axial(self, position: float, sign: int) -> Array:
        """On both sides of a position, while the net thrust has this ``sign``."""
        applied, taken = self.statics.applied, self.statics.axial_loads(np.array([1.0 * sign]))
        forces = [(load.position, load.axial + 0 * self.thrust) for load in applied.loads]
        forces += [(b.position, -self.thrust) for b in applied.bearings if taken[b.name][0]]
        sides = ([f for x, f in forces if x < position + step] for step in (-_BESIDE, _BESIDE))
        return -np.array([total([0 * self.thrust, *side]) for side in sides])


class Loads(_Keeper):
    """The rows of one shaft's loads, from its forms in each case.

    Parts come as the whole, the constant and the varying one.
    """

    def __init__(self, cases: Sequence[Forms]) -> None:
        super().__init__()
        self.recipe, self._cases, self._statics = Recipe(), cases, cases[0].statics
        self._thrust = np.array([case.thrust for case in cases])

    def forms(self, part: Bearing | Section) -> dict[str, Any]:
        """As those of one train, with the cases on the last axis but one."""
        each = [
            case.of_section(part) if isinstance(part, Section) else case.of_bearing(part)
            for case in self._cases
        ]
        return {name: np.stack([own[name] for own in each], axis=-2) for name in each[0]}

    def part(self, form: np.ndarray, which: int) -> Row:
        """Of a complex form, it is the magnitude."""
        varying = self._statics.terms.varying
        return self.recipe.linear(form * (True, ~varying, varying)[which])

    def thrust(self, which: int) -> Row:
        return self.part(self._thrust, which)

    def with_sense(self, size: Row) -> Row:
        """With the sign of the shaft's torque."""
        torque = self.recipe.linear(np.array([case.torque() for case in self._cases]))
        return size and self.recipe.call(np.copysign, size, torque)

    def worse_side(self, forms: Any) -> Callable[[Any, int], Row]:
        """By ``forms[kind, side]``: it gives a part of ``form[side]``, on the more loaded side."""
        sizes = (self.recipe.plus(*(self.part(kind[i], 0) for kind in forms)) for i in (0, 1))
        is_left = self.recipe.call(np.greater_equal, *sizes)
        return lambda form, which: self.recipe.where(is_left, *(self.part(f, which) for f in form))

    def axial(self, position: float, which: int) -> Row:
        """As ``ShaftStatics.axial``, of the whole load or its constant part."""

        def under(sign: int) -> Row:
            sides = np.stack([case.axial(position, sign) for case in self._cases], axis=1)
            left, right = (self.part(form, which) for form in sides)
            return left if left == right else self.recipe.call(_larger, left, right)

        thrust, signs = self.thrust(which), [sign for sign in (1, -1) if self._is_taken(sign)]
        if len(signs) == 2:
            return self.recipe.where(self.recipe.call(np.greater, thrust, 0.0), *map(under, signs))
        return self.recipe.call(self._if_taken, thrust, under(sum(signs)))

    def _is_taken(self, sign: int) -> bool:
        try:
            self._statics.axial_loads(np.array([1.0 * sign]))
        except (InputError, NotRatedError):
            return False
        return True

    def _if_taken(self, thrust: Array, axial: Array) -> Array:
        """A bearing must take the thrust only in the directions in which there is some."""
        self._statics.axial_loads(np.array([thrust.min(), thrust.max()]))
        return axial


def _larger(left: Array, right: Array) -> Array:
    return np.where(np.abs(left) >= np.abs(right), left, right)


class Statics(_Keeper):
    """Of a machine. A case is a train that points have met: the others may not be solvable."""

    def __init__(self, machine: Machine) -> None:
        super().__init__()
        self.machine, self._met = machine, list[Train]()

    @lazy
    def terms(self) -> Terms:
        return Terms(self.machine.project)

    def case(self, train: Train) -> int:
        if train not in self._met:
            self._met.append(train)
        return self._met.index(train)

    def forms(self, train: Train, shaft: str) -> Forms:
        own = self.machine.project.shafts[shaft]
        return self.once((train, shaft), lambda: Forms(ShaftStatics(train, own)))

    def loads(self, shaft: str) -> Loads:
        """In the cases so far."""
        return self.once(
            (len(self._met), shaft), lambda: Loads([self.forms(t, shaft) for t in self._met])
        )

    def ratios(self, shaft: str, frame: str | None) -> Array:
        """Its speed per rpm of the load's in each regime, if there are no further speeds."""

        def make() -> Array:
            none = np.zeros(len(self.machine.trains))
            unit = Points(none, 1 + none[None], none, np.arange(len(none)), {})
            return np.concatenate(
                [group.speed(shaft, frame) for group in self.machine.groups(unit)]
            )

        return self.once(("ratios", shaft, frame), make)


class Block(_Keeper):
    """Some ``points``, in their order. Most need no sorting into ``groups``: regimes say all."""

    def __init__(self, statics: Statics, points: Points) -> None:
        super().__init__()
        self.statics, self.points, trains = statics, points, statics.machine.trains
        self._by_regime = len(points.speeds) == 1 and not any(t.solved.flow.locked for t in trains)
        regime = points.regime
        self.stays: Indices = regime[np.append(True, regime[1:] != regime[:-1])]
        if self._by_regime:
            cases, met = np.zeros(len(trains), np.intp), np.unique(self.stays)
            cases[met] = [statics.case(trains[index]) for index in met]
            self._cases = cases.take(regime)
        else:
            self._cases = np.empty(len(regime), np.intp)
            for group in self.groups:
                self._cases[group.rows] = statics.case(group.train)

    @lazy
    def groups(self) -> list[Group]:
        return list(self.statics.machine.groups(self.points))

    def rows(self, shaft: str) -> Rows:
        machine, points = self.statics.machine, self.points

        def terms() -> Array:
            if self._by_regime:
                return self.statics.terms.at(points.torque, points.speeds[0], dict(points.channels))
            return self.in_order([machine.statics(group, shaft)[1] for group in self.groups])

        carrier = None if self._by_regime else machine.project.shafts[shaft].carrier
        return Rows(self._cases, self.once(("terms", carrier), terms))

    def speed(self, shaft: str, frame: str | None) -> Array:
        def make() -> Array:
            if not self._by_regime:
                return self.in_order([group.speed(shaft, frame) for group in self.groups])
            ratios = self.statics.ratios(shaft, frame)
            return np.asarray(ratios.take(self.points.regime) * self.points.speeds[0])

        return self.once(("speed", shaft, frame), make)

    def in_order(self, parts: Sequence[Array]) -> Array:
        """The groups' values in the points' order."""
        if len(parts) == 1:
            return parts[0]
        whole = np.empty((*parts[0].shape[:-1], len(self.points.torque)))
        for group, part in zip(self.groups, parts, strict=True):
            whole[group.rows if part.ndim == 1 else (..., group.rows)] = part
        return whole
