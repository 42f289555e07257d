"""The load cycles of a tooth: made from a type A spectrum, paired up, and taken apart."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np

from .._base.numerics import Array, Indices
from .._mechanics.engagement import Engagement
from . import binwise
from .shaft_loads import SHORTEST_STAY, reversing_torques
from .spectra import Duty, ToothCycles

# The mesh, the bin of the duty, and the count of some loads on one flank
_Loads = tuple[Indices, Indices, Array]
# The width of a contact, as a share of the pitch that it rolls over
_HERTZIAN = 0.1


def _cycles(
    engagements: Sequence[Engagement], duty: Duty, parts: list[tuple[_Loads | None, _Loads | None]]
) -> ToothCycles:
    meshes, bins, counts = (
        [np.empty((2, 0), dtype=np.intp)],
        [np.empty((2, 0), dtype=np.intp)],
        [np.empty(0)],
    )
    for sides in parts:
        _, some, count = sides[0] or sides[1] or ((), (), np.empty(0))
        keep = count > 0
        meshes.append(
            np.array([side[0] if side else np.full(len(count), -1) for side in sides])[:, keep]
        )
        bins.append(np.array([side[1] if side else some for side in sides])[:, keep])
        counts.append(count[keep])
    mesh, index = np.concatenate(meshes, axis=1), np.concatenate(bins, axis=1)
    return ToothCycles(
        tuple(e.mesh for e in engagements),
        mesh,
        duty.torque[index] * (mesh >= 0),
        duty.speed[index] * (mesh >= 0),
        np.concatenate(counts),
    )


def _split(
    duty: Duty, flank_when_positive: int, first: int, second: int, count: Array
) -> list[tuple[_Loads | None, _Loads | None]]:
    """Cycles between two meshes (``second`` -1 for none), on the flanks that the torque picks."""
    parts = []
    for sign in (1, -1):
        bins = np.flatnonzero(sign * duty.torque > 0)
        one, two = (
            (np.full(len(bins), m), bins, count[bins]) if m >= 0 else None for m in (first, second)
        )
        parts.append((one, two) if (flank_when_positive == 0) == (sign > 0) else (two, one))
    return parts


def pulsating(engagements: Sequence[Engagement], duty: Duty, *, once: bool = False) -> ToothCycles:
    """Every meshing as a cycle of its own; or, for the static checks, every bin ``once``."""
    if len(engagements) == 1 and len(duty.hours) == 1:
        e, torque, speed = engagements[0], duty.torque.item(), duty.speed.item()
        n = 1.0 if once else 60 * abs(speed) * duty.hours.item() * abs(e.ratio) * len(e.angles)
        if n > 0 and (own := e.unit_torques.item(0) * torque):
            mesh, torques, speeds = np.zeros((2, 1), np.intp), np.zeros((2, 1)), np.zeros((2, 1))
            flank = int(own < 0)
            mesh[1 - flank, 0], torques[flank, 0], speeds[flank, 0] = -1, torque, speed
            return ToothCycles((e.mesh,), mesh, torques, speeds, np.array([n]))
    parts = []
    for i, e in enumerate(engagements):
        count = (
            np.ones_like(duty.hours) if once else duty.revolutions * abs(e.ratio) * len(e.angles)
        )
        if e.unit_torques[0]:
            parts += _split(duty, int(e.unit_torques[0] < 0), i, -1, count)
    return _cycles(engagements, duty, parts)


def is_two_sided(engagements: Sequence[Engagement]) -> bool:
    """Whether both flanks are loaded in every revolution, as an idler's are."""
    return {-1, 1} <= {np.sign(e.unit_torques[0]) for e in engagements if e.ratio}


def alternating(engagements: Sequence[Engagement], duty: Duty) -> ToothCycles:
    """Meshings on opposite flanks paired within each revolution, the heaviest first."""
    rates = [abs(e.ratio) * len(e.angles) for e in engagements]
    order = sorted(range(len(rates)), key=lambda i: -abs(engagements[i].unit_torques[0]))
    sides = [[i for i in order if sign * engagements[i].unit_torques[0] > 0] for sign in (1, -1)]
    parts = []
    for first in sides[0]:
        for second in sides[1]:
            rate = min(rates[first], rates[second])
            rates[first] -= rate
            rates[second] -= rate
            parts += _split(duty, 0, first, second, duty.revolutions * rate)
    for flank, side in enumerate(sides):
        for i in side:
            parts += _split(duty, flank, i, -1, duty.revolutions * rates[i])
    return _cycles(engagements, duty, parts)


def with_reversals(
    engagements: Sequence[Engagement],
    cycles: ToothCycles,
    reversals: float,
    *,
    fixed: bool = False,
    dynamic: float = 0.0,
) -> ToothCycles:
    """One tooth's heaviest pulsating cycles of each flank, joined into one per two reversals.

    They come last, the heaviest first, and are ``fixed`` anyway if one of their loads is.
    In ranking them, the top speed adds the share ``dynamic`` to a load, as K_V would.
    """
    units = np.abs([e.unit_torques for e in engagements])
    per_speed = dynamic / (np.abs(cycles.speed).max(initial=0) or 1)
    sides = []
    for side in (0, 1):
        bins = np.flatnonzero((cycles.mesh[side] >= 0) & (cycles.mesh[1 - side] < 0))
        torque, speed = cycles.torque[side, bins], cycles.speed[side, bins]
        unit = units[cycles.mesh[side, bins], (torque * speed <= 0).astype(np.intp)]
        size = np.abs(torque) * unit * (1 + per_speed * np.abs(speed))
        sides.append(bins[np.argsort(-size)])
    one, other, count = binwise.paired(
        cycles.count[sides[0]], cycles.count[sides[1]], reversals / 2
    )
    if not len(count):
        return cycles
    picks = np.array([sides[0][one], sides[1][other]])
    left = cycles.count.copy()
    for bins in sides:
        left[bins] -= binwise.first(left[bins], count.sum())
    pairs = ToothCycles(
        cycles.meshes,
        np.take_along_axis(cycles.mesh, picks, axis=1),
        np.take_along_axis(cycles.torque, picks, axis=1),
        np.take_along_axis(cycles.speed, picks, axis=1),
        count=count,
        tooth=None if cycles.tooth is None else cycles.tooth[picks[0]],
        fixed=binwise.is_fixed(cycles)[picks].any(axis=0) | fixed,
    )
    kept = binwise.take(attrs.evolve(cycles, count=left), left > 1e-12 * cycles.count)
    return binwise.joined([kept, pairs])


def in_order(engagements: Sequence[Engagement], cycles: ToothCycles) -> list[Engagement]:
    """As the meshes of the ``cycles`` are numbered."""
    by_mesh = {e.mesh: e for e in engagements}
    return [by_mesh[mesh] for mesh in cycles.meshes]


def _renumbered(cycles: ToothCycles, meshes: tuple[str, ...]) -> ToothCycles:
    """As the cycles of one tooth, among these ``meshes``."""
    index = np.array([*(meshes.index(mesh) for mesh in cycles.meshes), -1])
    return ToothCycles(meshes, index[cycles.mesh], cycles.torque, cycles.speed, cycles.count)


def with_coasting(
    engagements: Sequence[Engagement], cycles: ToothCycles, duty: Duty, reversals: float
) -> ToothCycles:
    """Add the ``reversals`` for which the rarer sign has no time, as loads of that sign.

    It has none at all if it comes only in a peak.
    """
    ends = reversing_torques(duty)
    stays = [3600 * duty.hours[end * duty.torque > 0].sum() / SHORTEST_STAY for end in ends]
    if not ends[0] < 0 < ends[1] or min(stays) >= reversals / 2 or not max(stays):
        return cycles
    top = np.argmax(np.abs(duty.torque) * (duty.hours > 0))
    coast = Duty(ends[np.argmin(stays)], duty.speed[top], 1)
    engagements = in_order(engagements, cycles)
    loads, teeth = pulsating(engagements, coast, once=True), []
    flank = (loads.mesh >= 0).any(axis=1)
    for tooth in binwise.by_tooth(cycles):
        met, others = (tooth.count @ (tooth.mesh[f] >= 0).any(axis=0) for f in (flank, ~flank))
        missing = float(max(min(reversals / 2 - max(min(stays), met), others - met), 0))
        both = binwise.on_every_tooth(tooth, loads.scaled(time=missing))
        teeth.append(with_reversals(engagements, both, 2 * missing) if missing else tooth)
    return binwise.joined(teeth)


def with_holds(cycles: ToothCycles, count: float) -> ToothCycles:
    """A flank that has a load at rest gets the heaviest one until it has ``count`` single loads."""
    parts = [cycles]
    for side in (0, 1):
        own = _only(cycles, np.arange(2)[:, None] == side)
        single = cycles.count[(cycles.mesh[side] >= 0) & (cycles.mesh[1 - side] < 0)].sum()
        resting = np.abs(own.torque[side]) * (own.speed[side] == 0)
        if resting.any() and single < count:
            heaviest = binwise.take(own, np.argmax(resting, keepdims=True))
            more = attrs.evolve(heaviest, count=np.array([count - single]))
            parts.append(binwise.marked(more, True))
    return binwise.joined(parts)


def _only(cycles: ToothCycles, extremes: np.ndarray) -> ToothCycles:
    """The cycles with just some of their ``extremes``."""
    extremes = extremes & (cycles.mesh >= 0)
    some = attrs.evolve(
        cycles,
        mesh=np.where(extremes, cycles.mesh, -1),
        torque=cycles.torque * extremes,
        speed=cycles.speed * extremes,
    )
    return binwise.take(some, extremes.any(axis=0))


def unpaired(cycles: ToothCycles) -> ToothCycles:
    """Each alternating cycle as two pulsating ones."""
    return binwise.joined([_only(cycles, np.arange(2)[:, None] == side) for side in (0, 1)])


def at_rest(engagements: Sequence[Engagement], counted: ToothCycles) -> list[ToothCycles]:
    """The loads that type A lacks, on teeth that stay in contact: of each that may be the worst."""
    teeth = binwise.by_tooth(_only(counted, counted.speed == 0))
    sizes = [np.abs(own.torque).max(axis=0, initial=0) for own in teeth]
    worst = {
        int(np.argmax([own.count @ size**slope for own, size in zip(teeth, sizes, strict=True)]))
        for slope in (3, 6, 9)
    }
    names = tuple(e.mesh for e in engagements)
    return [_renumbered(teeth[i], names) for i in sorted(worst)]


def while_creeping(rolling: ToothCycles, counted: ToothCycles) -> list[ToothCycles]:
    """The mean tooth's swings in contact, if a point of its flank meets several of them."""
    if counted.tooth is not None:
        return []
    loads = unpaired(_only(counted, counted.speed != 0))
    swings, meshings = loads.count.sum(), rolling.count.sum()
    if _HERTZIAN * swings <= meshings:
        return []
    return [_renumbered(loads, rolling.meshes).scaled(time=_HERTZIAN - meshings / swings)]


def held(engagements: Sequence[Engagement], low: float, high: float, count: float) -> ToothCycles:
    """A tooth at rest in each mesh, loaded ``count`` times from nothing to both of two torques."""
    torque = np.array([max(high, 0), min(low, 0)])
    columns = []
    for i, e in enumerate(engagements):
        if e.unit_torques[0] and torque.any():
            flanks = torque if e.unit_torques[0] > 0 else torque[::-1]
            columns.append([*np.where(flanks != 0, i, -1), *flanks])
    rows = np.reshape(columns, (-1, 4)).T
    names, counts = tuple(e.mesh for e in engagements), np.full(len(columns), float(count))
    return ToothCycles(names, rows[:2].astype(np.intp), rows[2:], 0 * rows[2:], counts)


def in_one_mesh(every: ToothCycles, alone: ToothCycles) -> ToothCycles:
    """An idler's cycles, with the reversals that a tooth meets in one mesh ``alone``.

    Each takes the place of two cycles between ``every`` mesh and the next.
    """
    pairs = binwise.take(alone, np.flatnonzero((alone.mesh >= 0).all(axis=0)))
    share = 2 * pairs.count.sum() / ((alone.mesh >= 0).sum(axis=0) @ alone.count or 1)
    rest = every.scaled(time=max(1 - share, 0))
    return binwise.on_every_tooth(rest, _renumbered(pairs, every.meshes))
