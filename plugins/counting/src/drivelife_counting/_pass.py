"""One pass through one record, which feeds all its spectra."""

from __future__ import annotations

import itertools
import math
import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from typing import Any, Protocol

import numpy as np

from drivelife.plugin import CountRequest, Samples
from drivelife.spectra import Duty, Spectra, TorqueCycles

from . import _merge
from ._block import Block, Cells, Centroids
from ._grid import BLOCK, Grid
from ._importance import BY_NUMBER
from ._motion import Path
from ._peaks import Peaks
from ._rainflow import Cycles, Rainflow
from ._recurrence import synchronous
from ._repeats import Gear
from ._scratch import hand_back
from ._tooth_kernels import CYCLE
from ._types import Array

# Blocks that may wait to be counted.
_AHEAD = 2
_THREADS = min(max(os.cpu_count() or 1, 2), 4)  # for the gears

# A block, and the path so far
_Placed = tuple[Block, Path]


class _DutyCount(Protocol):
    def add(self, samples: Array, block: Block) -> None:
        """It may give the block its cells."""

    def total(self, path: Path) -> Duty: ...


class _CycleCount(Protocol):
    def add(self, torque: Array) -> None: ...

    def total(self, residue: str) -> TorqueCycles: ...


class TypeA:
    """Time at each torque and speed. The torque's centroid is by revolutions, as damage is."""

    def __init__(self) -> None:
        self._grid, self._peaks = Grid(1, BY_NUMBER), Peaks()
        self._parts: list[Duty] = []
        self._centroids = Centroids()

    def add(self, samples: Array, block: Block) -> None:
        seconds, torque, speed = samples
        self._peaks.add(block.points, torque, speed)
        number = self._grid.add_samples(seconds, block.points)
        block.cells = Cells(number, self._grid.used, self._centroids)
        if self._grid.full:
            self._empty()

    def _empty(self) -> None:
        groups, weights, (seconds, timed_torque, timed_speed, turned_torque) = self._grid.take()
        real, turns = seconds > 0, weights * (groups % 2 == 0)
        points = np.divide([timed_torque, timed_speed], np.where(real, seconds, 1))
        np.divide(turned_torque, turns, points[0], where=turns > 0)
        self._centroids.points, self._centroids = points.T, Centroids()
        self._parts.append(Duty(points[0, real], points[1, real], seconds[real] / 3600))
        if len(self._parts) > 1:
            self._parts = [_merge.duty(self._parts, _merge.STORED)]

    def total(self, path: Path) -> Duty:
        self._empty()
        torque, speed = self._peaks.points()
        peaks = Duty(torque, speed, np.zeros(len(torque)))
        return _merge.duty([*self._parts, peaks], _merge.STORED)


class TypeB:
    """Rainflow cycles of the torque, on a grid of range and mean."""

    def __init__(self) -> None:
        self._rainflow, self._grid = Rainflow(), Grid(1, BY_NUMBER)
        self._parts: list[TorqueCycles] = []

    def add(self, torque: Array) -> None:
        self._sum(self._rainflow.feed(torque))

    def total(self, residue: str) -> TorqueCycles:
        # The residue holds the widest cycle, which stays exact.
        rest = self._rainflow.residue(residue)
        self._empty()
        parts = [*self._parts, TorqueCycles(rest.low, rest.high, rest.count)]
        return _merge.torque_cycles(parts, _merge.STORED)

    def _sum(self, cycles: Cycles) -> None:
        for start in range(0, len(cycles.count), BLOCK):
            low, high, count = (
                values[start : start + BLOCK] for values in (cycles.low, cycles.high, cycles.count)
            )
            # As a tooth's pulsating cycles, with the range for a load and the mean for its speed
            rows = np.zeros((len(count), CYCLE))
            rows[:, 1], rows[:, 2], rows[:, 7] = high - low, (high + low) / 2, count
            self._grid.add_cycles(rows, 1, 1)
            if self._grid.full:
                self._empty()
                self._parts = [_merge.torque_cycles(self._parts, _merge.STORED)]

    def _empty(self) -> None:
        _, count, sums = self._grid.take()
        width, mean = sums[:2] / np.where(count > 0, count, 1)
        self._parts.append(TorqueCycles(mean - width / 2, mean + width / 2, count))


class Blocks:
    """Rows of seconds, torque and speed in blocks of one length, however the reader cut them."""

    def __init__(self) -> None:
        self._block, self._size = np.empty((3, BLOCK)), 0

    def filled(self, samples: Samples) -> Iterator[Array]:
        rows, start = (samples.seconds, samples.torque, samples.speed), 0
        while size := min(BLOCK - self._size, len(samples.seconds) - start):
            for row, values in zip(self._block, rows, strict=True):
                row[self._size : self._size + size] = values[start : start + size]
            start, self._size = start + size, self._size + size
            if self._size == BLOCK:
                yield self._block
                self._block, self._size = np.empty((3, BLOCK)), 0

    def rest(self) -> Iterator[Array]:
        if self._size:
            yield self._block[:, : self._size].copy()

    def of(self, chunks: Iterable[Samples]) -> Iterator[Array]:
        for samples in chunks:
            yield from self.filled(samples)
        yield from self.rest()


class Pass:
    """It is handed the counts of types A and B, and keeps those of type C."""

    def __init__(self, request: CountRequest, duty: _DutyCount, cycles: _CycleCount) -> None:
        self._residue, self._duty = request.residue, duty
        self._cycles = cycles if request.torque_cycles else None
        self._gears = {gear.name: Gear(gear, request.teeth == "worst") for gear in request.gears}
        self._path, self._blocks = Path(), 0
        self._ratios = {max(abs(m.ratio) for m in gear.meshings) for gear in request.gears}

    def add_to_shaft(self, samples: Array) -> _Placed:
        block = Block.of(samples, self._path.net)
        self._duty.add(samples, block)
        if self._cycles:
            self._cycles.add(samples[1])
        self._path, self._blocks = self._path.after(block), self._blocks + 1
        # Ever fewer blocks are looked at, so that a long record takes no longer.
        if self._ratios and self._blocks.bit_count() == 1:
            locked = self._path.locked.union(synchronous(block, self._ratios))
            self._path = self._path._replace(locked=locked)
        return block, self._path

    def add_to_gears(self, placed: _Placed, names: Iterable[str]) -> None:
        block, path = placed
        for name in names:
            self._gears[name].add(block, path, is_last=len(block.points) < BLOCK)

    def total(self) -> Spectra:
        duty = self._duty.total(self._path)  # first, since the gears need its cells' centroids
        with ThreadPoolExecutor(_THREADS) as threads:
            totals = threads.map(Gear.total, self._gears.values())
            cycles = self._cycles.total(self._residue) if self._cycles else None
            gears = dict(zip(self._gears, totals, strict=True))
        warnings = (w for name, gear in self._gears.items() for w in gear.warnings(gears[name]))
        return Spectra(duty, cycles, gears, warnings=tuple(warnings))


def count(samples: Iterable[Samples], request: CountRequest) -> Spectra:
    """The spectra of one record.

    While this thread reads on, one counts types A and B, and others share the gears for type C.
    Each takes the blocks in their order, so timing changes no number.
    """
    counting, names = Pass(request, TypeA(), TypeB()), [gear.name for gear in request.gears]
    # Mates stay together where they can, since they rank their loads alike.
    each = 2 * math.ceil(len(names) / 2 / _THREADS) or 1
    shares = [names[first : first + each] for first in range(0, len(names), each)]

    def add_to_gears(counting: Pass, placing: Future[_Placed], own: list[str]) -> None:
        counting.add_to_gears(placing.result(), own)

    waiting: deque[list[Future[Any]]] = deque()
    with ExitStack() as stack:
        shaft, *others = (stack.enter_context(ThreadPoolExecutor(1)) for _ in [None, *shares])
        for block in Blocks().of(samples):
            placing = shaft.submit(counting.add_to_shaft, block)
            work = zip(others, shares, strict=True)
            waiting.append(
                [placing, *(t.submit(add_to_gears, counting, placing, own) for t, own in work)]
            )
            for counted in waiting.popleft() if len(waiting) > _AHEAD else ():
                counted.result()
        for counted in itertools.chain(*waiting):
            counted.result()
    spectra = counting.total()
    if request.teeth == "worst":
        del counting
        hand_back()
    return spectra
