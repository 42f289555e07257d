"""Type C: the loads that the teeth of one gear meet, counted by rainflow."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from drivelife.plugin import CountedGear
from drivelife.spectra import ToothCycles

from . import _tooth_kernels as kernels
from ._block import Block, Cells, Centroids
from ._contact_kernels import PITCHES
from ._contacts import Contacts, Found
from ._gearing import Gearing
from ._grid import BLOCK, with_room
from ._scratch import scratch
from ._sweep_kernels import FORWARD, OWNER, own_swings
from ._sweeps import Sweeps
from ._tally import Tally
from ._tooth_kernels import ALL_TEETH, CELL, COUNT, CYCLE, EXTREME, LOAD, MESH, SWEEP, TOOTH
from ._types import Array, Integers

# At most, residues are joined in so many parts of a pitch, and with so many loads.
_PARTS, _REPLAYED = 256, 2**16


class Teeth:
    """Follows every tooth of a gear through a record; each ``apart``, or for their mean.

    While ``moves_on`` is set, the gear may come to rest anywhere, so a load at rest falls on every
    tooth that could be the one to hold it each time. ``sense`` is that of the first motion, if it
    is known. The first mate starts ``phase`` pitches past a tooth; ``alone``, that has to stand for
    the phases that are not tried. If the record is ``replayed``, each block follows its like.
    ``passed[tooth, place]`` counts the meshings of teeth that are apart.
    """

    def __init__(
        self,
        gear: CountedGear,
        apart: bool,
        sense: float = 0.0,
        phase: float = 0.5,
        *,
        alone: bool = False,
        replayed: bool = False,
    ) -> None:
        self._teeth, self._apart, self._replayed = gear.teeth, apart, replayed
        self._gearing = Gearing(gear, phase, alone)
        self._contacts = Contacts.first(len(gear.meshings), sense)
        self._first = np.empty((0, 2))
        self.moves_on = False
        self.passed = np.zeros((gear.teeth, len(gear.meshings)))
        # The way in pitches at the fastest place, and the meshings that were found along it.
        self._way = self._met = 0.0

        self._stacks = np.zeros((gear.teeth, 16, EXTREME))
        self._depths = np.zeros(gear.teeth, dtype=np.int64)
        # The pulsating cycles in each cell of the type A grid and each mesh
        self._pulsating = np.zeros((0, len(self._gearing.meshes)))
        self._centroids: Centroids | None = None
        self._tally = Tally(self._gearing.meshes, gear.teeth, apart)
        self._weight = 1.0  # of a paired or a pulsating cycle

    @property
    def shortfall(self) -> float:
        """The meshings that the way is worth over those that were met, which are whole."""
        return self._way / self._met if self._met else 1.0

    def add(self, block: Block, *, counts: bool = True) -> None:
        """A block that does not ``count`` only leaves the contacts as they are at its end."""
        travel, size = block.travel, len(block.points)
        if not len(self._first):
            self._first = block.points[:1].copy()
        if self._replayed:
            travel = np.append(travel, travel[1:] - travel[0] + travel[-1])
        for start in range(0, size, BLOCK):
            stop = min(start + BLOCK, size)
            part = Block(block.points[start:stop], travel[start : stop + 1])
            part, places = block if size <= BLOCK else part, self._gearing.places[+self.moves_on]
            found = self._contacts.through(part, places, travel[stop + 1 :])
            self._contacts = found.contacts
            if counts:
                self._count(part, found)

    def shift(self, pitches: float) -> None:
        """Start further on. The gear must not have turned by a pitch yet."""
        self._gearing.shift(pitches)

    def end_contacts(self, *, reversed_: bool) -> None:
        """Close what is open at the end of a record. ``reversed_`` says if it ever turned back."""
        # If the gear moves on, the last contact goes on into the next play.
        places, first = self._gearing.places[+self.moves_on], self._first if self.moves_on else None
        for found in self._contacts.ended(places, first, reversed_=reversed_):
            self._count(Block(found.points, found.travel), found)

    def take(self, *, apart: bool) -> ToothCycles:
        """The cycles that have closed so far. From here on, the teeth are ``apart`` or not."""
        self._empty_cells()
        cycles = self._tally.total()
        self._apart, self._tally = apart, Tally(self._gearing.meshes, self._teeth, apart)
        return cycles

    def total(self, advance: float = 0.0, *, slips: bool = False) -> ToothCycles:
        """The remaining cycles, of a record that is played again ``advance`` further on.

        If that ``slips`` off a whole number of pitches, a tooth comes to every other's place.
        """
        self._end_runs()
        # Which peaks meet on a tooth goes by fractions of a pitch, so each is cut into parts.
        loads = self._stacks[..., LOAD][np.arange(self._stacks.shape[1]) < self._depths[:, None]]
        matters = not slips and loads.min(initial=0) < 0 < loads.max(initial=0)
        most = int(np.clip(_REPLAYED // len(loads), 1, _PARTS)) if matters else 1
        pitches = Fraction(advance * self._gearing.places[0, 0, PITCHES]).limit_denominator(most)
        parts = pitches.denominator
        places = self._teeth * parts
        shift, self._weight = pitches.numerator % places, 1 / parts
        while slips and np.gcd(shift, places) > 1:
            shift += 1
        if shift:
            # Next time, a tooth meets what the one `shift` before it met this time.
            rings = np.gcd(shift, places)
            order = (np.arange(rings)[:, None] - shift * np.arange(places // rings)) % places
            self._replay(order.ravel() // parts, order.ravel() % rings, 1)
        # A residue followed by itself closes the cycles of one repetition.
        self._replay(np.arange(self._teeth), np.arange(self._teeth), 2)
        return self.take(apart=False)

    def _replay(self, order: Integers, onto: Integers, times: int) -> None:
        """Move the residues of the teeth in ``order`` ``onto`` other teeth, several ``times``."""
        row, level = np.nonzero(np.arange(self._stacks.shape[1]) < self._depths[order, None])
        extremes = self._stacks[order[row], level]
        self._depths[:] = 0
        self._stacks[:] = 0
        sweeps = np.zeros((len(row), SWEEP))
        sweeps[:, :EXTREME], sweeps[:, TOOTH] = extremes, onto[row]
        sweeps[:, COUNT], sweeps[:, CELL] = 1, -1
        sweeps = np.tile(sweeps, (times, 1))
        self._pair(sweeps)
        self._end_runs()
        # Where two residues meet on one flank, one extreme is left over.
        self._add_pulsating(sweeps)

    def _count(self, block: Block, found: Found) -> None:
        """The loads of a block's meshings, and those that were ``found`` within its contacts."""
        gearing, own = self._gearing, self._gearing.own[+self.moves_on]
        self._way, self._met = self._way + found.way, self._met + found.met
        cycles = scratch("cycles", len(found.swings), CYCLE)
        own_swings(found.swings, own, self._teeth, self._apart, cycles)
        self._tally.add(cycles)
        if not (len(found.peaks) or found.way):
            return
        sums = self._sums_for(block.cells) if block.cells and not self._apart else None
        sweeps = Sweeps(block, found, gearing, own, sums)
        # Order within a sample matters only if a tooth can meet both flanks in it.
        stepwise = self._apart or (gearing.is_two_sided and found.longest + 1 > gearing.gap)
        skips = stepwise and found.longest > 1.9 * self._teeth
        skipped = np.zeros((len(own), len(block.points) * skips))
        parts = (
            sweeps.tooth_by_tooth(skipped, self.passed) if stepwise else sweeps.sample_by_sample()
        )
        for part in parts:
            self._pair(part)
            self._add_pulsating(part)
        if skips and skipped.any():
            self.passed += skipped.sum(axis=1)
            self._add_revolutions(skipped, block.points)

    def _sums_for(self, cells: Cells) -> Array:
        if cells.centroids is not self._centroids:
            self._empty_cells()
        self._centroids, self._pulsating = cells.centroids, with_room(self._pulsating, cells.used)
        return self._pulsating

    def _empty_cells(self) -> None:
        """The type A grid that they lie on must have been emptied."""
        cell, mesh = np.nonzero(self._pulsating)
        points = self._centroids.points[cell] if self._centroids else np.empty((0, 2))
        self._tally.add_binned(self._rows(self._pulsating[cell, mesh], (mesh, points)))
        self._pulsating[:], self._centroids = 0, None

    def _pair(self, sweeps: Array) -> None:
        while len(sweeps):
            deepest = int(self._depths.max())
            if deepest + 1 >= self._stacks.shape[1]:
                self._stacks = np.concatenate([self._stacks, np.zeros_like(self._stacks)], axis=1)
            cycles = scratch("cycles", BLOCK // 2 + self._teeth * self._stacks.shape[1], CYCLE)
            done, found = kernels.pair_loads(
                sweeps, self._stacks, self._depths, self._apart, cycles
            )
            self._tally.add(cycles[:found], self._weight)
            sweeps = sweeps[done:]

    def _end_runs(self) -> None:
        ending = np.zeros((1, SWEEP))
        ending[0, MESH], ending[0, COUNT] = -1, self._teeth
        self._pair(ending)

    def _add_pulsating(self, sweeps: Array) -> None:
        cycles = scratch("cycles", len(sweeps), CYCLE)
        found = kernels.count_pulsating(sweeps, self._apart, self._pulsating, cycles)
        self._tally.add(cycles[:found], self._weight)

    def _add_revolutions(self, skipped: Array, points: Array) -> None:
        """Whole revolutions under one load. Opposite flanks pair up, the heaviest first."""
        some = skipped.any(axis=0) & (points[:, 0] != 0)
        left, points = self._teeth * skipped[:, some], points[some]
        own = self._gearing.own[0]
        units, meshes = own[:, FORWARD:].sum(axis=1), own[:, OWNER].astype(np.intp)
        order = np.argsort(-np.abs(units), kind="stable")

        def add(count: Array, *meshings: int) -> None:
            real = count > 0
            sides = [(np.full(real.sum(), meshes[j]), points[real]) for j in meshings]
            self._tally.add(self._rows(count[real], *sides))

        for first in order[units[order] > 0]:
            for second in order[units[order] < 0]:
                paired = np.minimum(left[first], left[second])
                left[[first, second]] -= paired
                add(paired, first, second)
        for meshing in order:
            add(left[meshing], meshing)

    def _rows(self, count: Array, *sides: tuple[Integers, Array]) -> Array:
        """Cycles of all teeth, from the meshes and operating points of one or two extremes."""
        cycles = np.zeros((len(count), CYCLE))
        cycles[:, 0:6:3], cycles[:, 6], cycles[:, 7] = -1, ALL_TEETH, count
        for mesh, points in sides:
            flank = (points[:, 0] * self._gearing.flanks[mesh] < 0).astype(np.intp)
            at = CYCLE * np.arange(len(count)) + 3 * flank
            for column, values in enumerate((mesh, *points.T)):
                cycles.ravel()[at + column] = values
        return cycles
