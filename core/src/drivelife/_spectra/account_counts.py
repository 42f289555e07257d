"""What is counted of each block of a record for the accounts of gears."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping

import attrs
import numpy as np

from .._base.numerics import Array, Indices
from .._mechanics.machine import Points
from .._model.uses import further_shafts
from .cell_sum import CellSum
from .count_request import CountRequest
from .extensions import Counter
from .lanes import Lanes
from .linear_loads import Block
from .own_tallies import Count, Total
from .plan import Plan
from .samples import Samples

_TOGETHER = 3  # gears; more would keep one thread busy while the others wait


class _Stays:
    """Of a block: the stretches within one regime and one octave of speed."""

    def __init__(self, points: Points) -> None:
        self._points, self._seconds = points, 3600 * points.hours
        speed, regime = points.speeds[0], points.regime
        octave = speed.view(np.int64) >> 52
        changes = (octave[1:] != octave[:-1]) | (regime[1:] != regime[:-1])
        self._starts = np.flatnonzero(np.append(True, changes))
        self._lengths = np.diff(self._starts, append=len(speed))
        self._time = np.add.reduceat(self._seconds, self._starts)
        way = np.add.reduceat(self._seconds * speed, self._starts)
        self._speed = np.divide(way, self._time, speed[self._starts], where=self._time > 0)
        self._kinds = 6 * regime[self._starts] + np.sign(speed[self._starts]).astype(np.intp) + 1
        # By the idle regimes. Two lanes may make one at once, which does no harm.
        self._shortened: dict[bytes, tuple[Array, Array, Array, Indices]] = {}

    def samples(self, torques: Array, speeds: Array) -> Samples:
        """By an account's ``factors``."""
        regimes, idle = self._kinds // 6, np.count_nonzero(torques, axis=1) == 0
        if (key := idle.tobytes()) not in self._shortened:
            self._shortened[key] = self._without(idle[regimes])
        seconds, torque, speed, lengths = self._shortened[key]
        plus, minus = torques.ravel()[self._kinds], torques.ravel()[self._kinds + 3]
        factor = np.repeat(plus, lengths)
        if not np.array_equal(plus, minus):
            factor = np.where(torque < 0, np.repeat(minus, lengths), factor)
        return Samples(seconds, torque * factor, speed * np.repeat(speeds[regimes], lengths))

    def _without(self, idle: np.ndarray) -> tuple[Array, Array, Array, Indices]:
        """Unloaded teeth only move on, so an ``idle`` stay is one sample. With the new lengths."""
        seconds, torque, speed = self._seconds, self._points.torque, self._points.speeds[0]
        lengths = np.where(idle, 1, self._lengths)
        if idle.any():
            kept = np.repeat(~idle, self._lengths)
            kept[self._starts] = True
            seconds, torque, speed = seconds[kept], torque[kept], speed[kept]
            at = np.cumsum(lengths)[idle] - 1
            seconds[at], speed[at] = self._time[idle], self._speed[idle]
        return seconds, torque, speed, lengths


class _AccountCount:
    """Of accounts that have one torque and speed, by key, with their requests."""

    def __init__(self, plan: Plan, counter: Counter, requests: Mapping[str, CountRequest]) -> None:
        self._plan, self._requests = plan, requests
        key, request = next(iter(requests.items()))
        self._account = plan.accounts[key]
        gears = tuple(gear for own in requests.values() for gear in own.gears)
        request = attrs.evolve(request, gears=gears, duty=False)
        self._tally = counter.start(request) if request.torque_cycles else None
        self._sum = (
            CellSum(counter, len(plan.machine.regimes)) if further_shafts(plan.project) else None
        )
        self._factors = None if self._sum else self._account.factors(plan.machine)
        self.following: Collection[str] = () if self._sum else requests.keys()

    def add(self, lanes: Lanes, block: Block) -> None:
        if not (self._tally or self._sum):
            return
        if self._factors:
            lanes.add(self, self._add_stays, block.once(_Stays, lambda: _Stays(block.points)))
            return
        parts = [self._plan.of_gear(group, self._account) for group in block.groups]
        for group, values in zip(block.groups, parts, strict=True):
            if self._sum and group.points.regime[0] in self._account.regimes:
                lanes.add(self, self._sum.add, group.points.regime, group.points.hours, values)
        if self._tally:
            rows = (block.in_order([part[name] for part in parts]) for name in ("torque", "speed"))
            lanes.add(self, self._tally.add, Samples(3600 * block.points.hours, *rows))

    def _add_stays(self, stays: _Stays) -> None:
        if self._tally and self._factors:
            self._tally.add(stays.samples(*self._factors))

    def total(self) -> Total:
        whole, rows = self._tally and self._tally.total(), self._sum and self._sum.total()
        spectra = {
            key: attrs.evolve(
                whole, tooth_cycles={g.name: whole.tooth_cycles[g.name] for g in own.gears}
            )
            for key, own in self._requests.items()
            if whole
        }
        return spectra, dict.fromkeys(self._requests, rows) if rows else {}


def account_counts(
    plan: Plan, counter: Counter, requests: Mapping[str, CountRequest]
) -> list[Count]:
    """Accounts share one where their torques and speeds are the same, as in most meshes."""
    alike: dict[Hashable, dict[str, CountRequest]] = defaultdict(dict)
    for key, account in plan.accounts.items():
        signature: Hashable = key
        if not further_shafts(plan.project):
            factors = np.concatenate(account.factors(plan.machine), axis=None) + 0.0
            signature = (*(f"{factor:.12g}" for factor in factors), *sorted(account.regimes))
        alike[signature][key] = requests[key]
    lists = (list(own.items()) for own in alike.values())
    shares = (own[i : i + _TOGETHER] for own in lists for i in range(0, len(own), _TOGETHER))
    return [_AccountCount(plan, counter, dict(own)) for own in shares]
