"""Where a gear's teeth are loaded on their way round, and how a sample's load is ranked there."""

from __future__ import annotations

from functools import partial

import numpy as np

from drivelife.plugin import CountedGear, Meshing
from drivelife.spectra import ToothCycles

from ._block import Block
from ._contact_kernels import ALONE, FACTS, PHASE, PITCHES, SPREADS, STAYS
from ._sweep_kernels import BASE, FORWARD, OWN, OWNER, WIDTH, rank_loads
from ._types import Array

_FIRST = np.array([Meshing.TORQUES[0], Meshing.SPEEDS[0]])
# From one speed of the table to the next, a K_V that is linear in it rises by less.
_STEP = 0.125


def _ranked(points: Array, table: Array) -> Array:
    loads = np.empty(len(points))
    rank_loads(points, table, _FIRST, loads)
    return loads


class Gearing:
    """The gear starts ``phase`` pitches past a tooth at its first place, which is the fastest.

    ``places`` and ``own`` have the rows that the kernels take, for a gear that stays on its teeth
    and for one that moves on. Of all that, mates have the ``places`` in common.
    """

    def __init__(self, gear: CountedGear, phase: float, alone: bool) -> None:
        meshes = {meshing.mesh: meshing for meshing in gear.meshings}
        self.teeth, self.meshes = gear.teeth, tuple(meshes)
        self.flanks = np.sign([sum(meshing.unit_torques) for meshing in meshes.values()])
        tables = (m.dynamic_factor for m in meshes.values())
        self._tables = [np.ones((2, 2)) if t is None else np.array(t, order="C") for t in tables]
        self._keys = [table.tobytes() for table in self._tables]

        # Loads of one instant come in the places' order, which must not be that of the file.
        # Rounded, it is also that of a mate, whose teeth are numbered to rise with ours.
        meshings = sorted(gear.meshings, key=lambda m: float(f"{m.unit_torques[0]:.9g}"))
        pitches = np.array([float(f"{gear.teeth * m.ratio:.10g}") for m in meshings])
        first = np.argmax(np.abs(pitches))
        angles = np.array([m.angle - meshings[first].angle for m in meshings], dtype=float)
        pitches, offsets = np.sign(pitches[first]) * np.array([pitches, -gear.teeth * angles])
        order = np.lexsort((np.round(offsets, 9) % 1, -np.abs(pitches)))
        meshings, offsets = [meshings[j] for j in order], offsets[order] + phase
        base = np.floor(np.round(offsets, 9))

        self.places, self.own = np.zeros((2, len(order), FACTS)), np.ones((2, len(order), OWN))
        self.places[..., PITCHES] = pitches[order]
        self.places[..., PHASE] = np.round(offsets - base, 9) + 0.0
        self.own[..., OWNER] = [self.meshes.index(m.mesh) for m in meshings]
        self.own[..., BASE], self.own[..., FORWARD:] = base, [m.unit_torques for m in meshings]
        self.places[0, :, STAYS], self.places[0, :, ALONE] = 1, alone
        # Of a sun's or a ring's equal places, a tooth can rest in only one.
        resting = np.unique(self.own[1, :, OWNER], return_index=True)[1]
        self.places[1, resting, SPREADS], self.own[1, resting, WIDTH] = 1, gear.teeth

        # Where the places keep their distances: the least, and a way in which all teeth mesh
        around = np.sort(offsets % gear.teeth)
        gaps = np.diff(around, append=around[0] + gear.teeth) * (np.ptp(pitches) == 0)
        self.gap, self.cover = float(gaps.min()), float(gaps.max()) + 1
        units = self.own[0, :, FORWARD:]
        self.is_two_sided = bool(units.min() < 0 < units.max())

    def shift(self, pitches: float) -> None:
        self.places[..., PHASE] += pitches

    def ranked(self, points: Array) -> Array:
        """The torque of each point times K_V, in a row for each mesh."""
        return np.array([_ranked(points, table) for table in self._tables])

    def ranked_in(self, block: Block) -> Array:
        rows = [
            block.share(key, partial(_ranked, block.points, table))
            for key, table in zip(self._keys, self._tables, strict=True)
        ]
        return np.array(rows) if rows[1:] else rows[0][None]


def meets_a_step(gear: CountedGear, cycles: ToothCycles) -> bool:
    """Whether loads that may pair up lie where the table of K_V smooths over a step."""
    if not (cycles.mesh >= 0).all(axis=0).any():
        return False
    sizes = np.abs(cycles.torque)
    heavy = sizes > sizes.max(axis=1, keepdims=True) / 2
    for mesh, table in {m.mesh: m.dynamic_factor for m in gear.meshings}.items():
        if table is None:
            continue
        own = heavy & (cycles.mesh == cycles.meshes.index(mesh))
        rows = np.searchsorted(Meshing.TORQUES[1:-1], sizes[own], side="right")
        columns = np.searchsorted(Meshing.SPEEDS[1:-1], np.abs(cycles.speed[own]), side="right")
        rises = np.abs(np.diff(np.log(table)))
        if (np.maximum(rises[:-1], rises[1:])[rows, columns] > _STEP).any():
            return True
    return False
