"""Counts that are handed their samples, so that many can run side by side."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from drivelife.plugin import CountRequest, Samples
from drivelife.spectra import Duty, Spectra, TorqueCycles

from . import _merge
from ._block import Block
from ._cycle_bins import CycleBins
from ._grid import BLOCK
from ._motion import Path
from ._pass import Blocks, Pass, TypeA, TypeB
from ._rainflow import Rainflow
from ._scratch import hand_back
from ._types import Array

_ONE_BY_ONE = 2**16  # cycles


class _LeanB:
    """A gearbox may need dozens of these, so none has a grid, which takes 8 MB.

    A smooth signal's cycles are few enough to be merged one by one. Only noise needs the bins.
    """

    def __init__(self) -> None:
        self._rainflow, self._bins = Rainflow(), CycleBins(1)
        self._parts: list[TorqueCycles] = []
        self._seen, self._waiting = 0, 0

    def add(self, torque: Array) -> None:
        cycles = self._rainflow.feed(torque)
        if not len(cycles.count):
            return
        self._seen += len(cycles.count)
        if self._seen > _ONE_BY_ONE:
            self._bins.add(0, cycles.low, cycles.high)
            return
        self._parts.append(TorqueCycles(*np.array([cycles.low, cycles.high, cycles.count])))
        self._waiting += len(cycles.count)
        if self._waiting > BLOCK // 2 or len(self._parts) > 256:
            self._parts, self._waiting = [_merge.torque_cycles(self._parts, _merge.STORED)], 0

    def total(self, residue: str) -> TorqueCycles:
        rest = self._rainflow.residue(residue)
        parts = [*self._parts, *self._bins.parts(0), TorqueCycles(rest.low, rest.high, rest.count)]
        return _merge.torque_cycles(parts, _merge.STORED)


class _Outline:
    """Of type A it keeps the extremes of torque, the time, and the turns in each sense."""

    def __init__(self) -> None:
        self._low, self._high, self._hours = np.inf, -np.inf, 0.0

    def add(self, samples: Array, block: Block) -> None:
        seconds, torque, _ = samples
        self._low, self._high = min(self._low, torque.min()), max(self._high, torque.max())
        self._hours += seconds.sum() / 3600

    def total(self, path: Path) -> Duty:
        half = self._hours / 2
        speeds = np.array([path.net + path.way, path.net - path.way]) / (120 * half or 1)
        ends = [self._low, self._high]
        return Duty([*ends, *ends], [0, 0, *speeds], [0, 0, half, half])


class WholeTally:
    """All that ``count`` gives, in the caller's thread."""

    def __init__(self, request: CountRequest) -> None:
        self._pass = (
            Pass(request, TypeA(), TypeB()) if request.duty else Pass(request, _Outline(), _LeanB())
        )
        self._blocks, self._gears = Blocks(), [gear.name for gear in request.gears]

    def add(self, samples: Samples) -> None:
        self._count(self._blocks.filled(samples))

    def total(self) -> Spectra:
        self._count(self._blocks.rest())
        hand_back()  # what the blocks took, before merging takes more
        return self._pass.total()

    def _count(self, blocks: Iterable[Array]) -> None:
        for block in blocks:
            self._pass.add_to_gears(self._pass.add_to_shaft(block), self._gears)


class CycleTally:
    """Type B alone. Its type A holds only the two extremes."""

    def __init__(self, request: CountRequest) -> None:
        self._cycles, self._residue = _LeanB(), request.residue
        self._low, self._high = np.inf, -np.inf

    def add(self, samples: Samples) -> None:
        self._cycles.add(samples.torque)
        self._low = samples.torque.min(initial=self._low)
        self._high = samples.torque.max(initial=self._high)

    def total(self) -> Spectra:
        extremes = Duty([self._low, self._high], [0, 0], [0, 0])
        return Spectra(extremes, self._cycles.total(self._residue))
