"""What is counted of each block of a record: for the points, for gears, and for shafts' parts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import partial
from typing import Protocol

import numpy as np

from .._base.errors import NotRatedError
from .._base.numerics import Array
from .._mechanics.machine import Points
from .._model.shafts import Bearing, Section
from . import cells, circumference, highest, own_values
from .cell_sum import CellSum
from .cells import Cells
from .count_request import CountRequest
from .extensions import Counter, PlaceTally, Tally
from .lanes import Lanes
from .linear_loads import Block, Vector
from .own_values import Values, Vectors
from .plan import POINTS, Plan
from .recipe import is_steady, is_zero, steady
from .spectra import Spectra

Total = tuple[dict[str, Spectra], dict[str, Cells]]
# Cells of a section whose cycles are all counted: they only give its mean stresses and states.
_FOR_MEANS = 4000


class Count(Protocol):
    """The cells of the keys ``following`` are left to be worked out from those of the points."""

    following: Collection[str]

    def add(self, lanes: Lanes, block: Block) -> None: ...

    def total(self) -> Total: ...


class _Signals:
    """Of which only the cycles are counted, by key."""

    def __init__(self, plan: Plan, counter: Counter) -> None:
        self.request = CountRequest(residue=plan.project.counting.residue, duty=False)
        self.start = partial(counter.start, self.request)
        self._tallies: dict[str, Tally] = defaultdict(self.start)

    def add(self, key: str, values: Array) -> None:
        self._tallies[key].add(circumference.as_samples(values[: 1 if is_steady(values) else None]))

    def total(self) -> dict[str, Spectra]:
        return {key: tally.total() for key, tally in self._tallies.items()}


class PointCount:
    """Each regime has a grid of its own, since some elements may bear only a light one."""

    def __init__(self, plan: Plan, counter: Counter) -> None:
        self.following: Collection[str] = ()
        self._plan, self._signals = plan, _Signals(plan, counter)
        self._sums: dict[int, CellSum] = defaultdict(partial(CellSum, counter, highest.of_points))

    def add(self, lanes: Lanes, block: Block) -> None:
        regimes = block.points.regime
        stays = regimes[np.append(True, regimes[1:] != regimes[:-1])]
        self._signals.add(f"{POINTS}\nshifts", stays.astype(float))
        for group in block.groups:
            regime, values = int(group.points.regime[0]), self._plan.of_points(group)
            self._sums[regime].add(regime, group.points.hours, values, partial(lanes.add, self))

    def total(self) -> Total:
        parts = [own.total() for _, own in sorted(self._sums.items())]
        return self._signals.total(), {POINTS: cells.joined(parts)}


class _ShaftCount:
    """Of the bearings and sections of one shaft, which share much of their loads."""

    def __init__(self, plan: Plan, counter: Counter, parts: Sequence[Bearing | Section]) -> None:
        self._plan, self._shaft, self._signals = plan, parts[0].shaft, _Signals(plan, counter)
        self.following: Collection[str] = [p.name for p in parts if plan.follows_points(p)]
        self._parts = [p for p in parts if isinstance(p, Section) or p.name not in self.following]
        # By name, and by whether all turns of their samples are followed point by point
        self._sums: dict[tuple[str, bool], CellSum] = {}
        self._counter = counter
        self._turning = circumference.Turning()
        self._places: dict[str, PlaceTally] = {}
        sections = [part.name for part in parts if isinstance(part, Section)]
        try:
            kinds = plan.circling(self._shaft) if sections else None
        except NotRatedError as reason:
            plan.failures |= dict.fromkeys(sections, str(reason))
            kinds = None
        for name in sections if kinds else ():
            for load in circumference.PLACES:
                at = circumference.places(load, mixed=kinds == (True, True))
                self._places[f"{name}\n{load}"] = counter.start_places(
                    self._signals.request, at
                ) or circumference.PlaceByPlace(at, self._signals.start)
        # Counted cycles say all that these values would.
        self._needless = ("net thrust", "standing") if kinds else ("net thrust",)

    def add(self, lanes: Lanes, block: Block) -> None:
        for part in self._parts:
            if part.name in self._plan.failures:
                continue
            found = self._plan.of_part(block, part, self._needless)
            rows = [values for values, _ in found]
            if found and isinstance(part, Section):
                standing = [f"standing {load}" for load in circumference.PLACES if not self._places]
                for load in ("axial", "torsion", *standing):
                    signal = block.in_order([values[load] for values in rows])
                    self._signals.add(f"{part.name}\n{load}", signal)
                if self._places:
                    self._add_to_places(lanes, block, part.name, found)
            if part.name not in self.following:
                for group, values in zip(block.groups, rows, strict=False):
                    self._add_to_cells(lanes, part, group.points, values)
        block.release(self._shaft)

    def total(self) -> Total:
        spectra, failed = self._signals.total(), self._plan.failures
        for key, tally in self._places.items():
            if key.partition("\n")[0] not in failed:
                spectra |= {f"{key} {i}": own for i, own in enumerate(tally.total())}
        found: dict[str, list[Cells]] = defaultdict(list)
        for (name, _), own in self._sums.items():
            found[name].append(own.total())
        return spectra, {name: cells.joined(rows) for name, rows in found.items()}

    def _add_to_places(
        self, lanes: Lanes, block: Block, name: str, found: Sequence[tuple[Values, Vectors]]
    ) -> None:
        """It also gives the values their "spare" share of turns."""

        def advance() -> tuple[Array, Array | None]:
            speed = block.in_order([values["speed"] for values, _ in found])
            return self._turning.advance(60 * speed * block.points.hours)

        angles, spare = block.once(self, advance)
        for group, (values, _) in zip(block.groups, found, strict=True):
            values["spare"] = steady(0.0, len(group.sense)) if spare is None else spare[group.rows]
        for load in circumference.PLACES:
            fixed, turning = _in_order(block, [vectors[load][0] for _, vectors in found])
            key, raised = f"{name}\n{load}", circumference.with_margin(fixed, turning)
            lanes.add(key, self._places[key].add, angles, raised, turning)

    def _add_to_cells(
        self, lanes: Lanes, part: Bearing | Section, points: Points, values: Values
    ) -> None:
        is_followed = "spare" in values and is_zero(values["spare"])
        key = part.name, is_followed
        if key not in self._sums:
            most = _FOR_MEANS if is_followed else cells.MOST
            self._sums[key] = CellSum(self._counter, grid=own_values.grid(part), most=most)
        self._sums[key].add(int(points.regime[0]), points.hours, values, partial(lanes.add, key))


def _in_order(block: Block, groups: Sequence[Sequence[Vector]]) -> list[Vector]:
    """The fixed and the turning load, from those of each group."""
    return [
        (block.in_order([x for x, _ in kind]), block.in_order([y for _, y in kind]))
        for kind in zip(*groups, strict=True)
    ]


def shaft_counts(plan: Plan, counter: Counter) -> list[Count]:
    parts: dict[str, list[Bearing | Section]] = defaultdict(list)
    for part in plan.parts:
        parts[part.shaft].append(part)
    return [_ShaftCount(plan, counter, own) for own in parts.values()]
