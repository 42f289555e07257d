"""The cycles of a tooth between separate records, in the worst order."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Literal

import attrs
import numpy as np

from .._base.numerics import Array
from .._mechanics.engagement import Engagement
from .._model.loads import Load
from . import binwise, rocking, tooth_loads
from .passes import Pass, torque_steps, unlikeness
from .spectra import Duty, ToothCycles


def with_returns(
    cycles: ToothCycles, engagements: Sequence[Engagement], duty: Duty, strokes: float
) -> ToothCycles:
    """Beside an idler's teeth, those that come back to one mesh under the opposite load."""
    stroke = rocking.meshings_in(engagements, duty.revolutions.sum() / strokes)
    found = cycles
    for own in engagements:
        loads = tooth_loads.pulsating([own], duty).scaled(time=rocking.crowding(stroke))
        alone = tooth_loads.with_reversals([own], loads, strokes)
        if (alone.mesh >= 0).all(axis=0).any():
            found = binwise.side_by_side(found, tooth_loads.in_one_mesh(cycles, alone))
    return found


def closed_teeth(
    cycles: ToothCycles,
    passes: Sequence[Pass],
    gear: str,
    engagements: Sequence[Engagement],
    load: Load,
) -> ToothCycles:
    turns, share = _stroke(passes, load)
    meshings = rocking.meshings_in(engagements, turns)
    crowding = 1 + share * (rocking.crowding(meshings) - 1)
    if crowding > 1:
        tooth = np.zeros(len(cycles.count), np.intp) if cycles.tooth is None else cycles.tooth
        cycles = attrs.evolve(cycles.scaled(time=crowding), tooth=tooth)
    parts = list(_heaviest_loads(passes, gear, engagements, load))
    unstated = load.reversals is None and load.load_changes is None
    gain = max(_gain(parts), unlikeness(passes) if unstated and not share else 0)
    # However many meshings a stroke has, only one of them joins it to the next.
    joining = 1 + share * (rocking.crowding(min(meshings, 1)) - 1)
    joining *= gain if load.reversals is None else 0
    most = None if load.load_changes is None else load.load_changes / 2
    steps = _tooth_steps(binwise.joined(parts).scaled(time=joining), engagements, most)
    # Teeth that are apart have kept their cycles, and lack only the loads at rest.
    taken = [part for part, p in zip(parts, passes, strict=True) if gear not in p.apart - p.resting]
    back = [part.scaled(time=max(crowding - joining, 0)) for part in taken]
    heaviest = binwise.joined([steps, *back])
    whole = binwise.on_every_tooth(cycles, binwise.take(heaviest, heaviest.count > 0))
    if not unstated:
        return whole
    if steps_at_rest := _parked_steps([p for p in passes if gear in p.resting], engagements):
        parked = binwise.on_every_tooth(cycles, binwise.joined(steps_at_rest))
        whole = binwise.side_by_side(whole, parked)
    strokes = _short_strokes(passes, gear, engagements)
    if not any(strokes):
        return whole
    # Each stroke may bring the same tooth to its heaviest load, and not just the mean tooth.
    loads = [
        binwise.marked(p.peaks[gear].scaled(time=p.times), p.fixed) if short else part
        for p, part, short in zip(passes, parts, strokes, strict=True)
    ]
    steps = _tooth_steps(binwise.joined(loads), engagements, None)
    return binwise.side_by_side(whole, binwise.on_every_tooth(cycles, steps))


def _parked_steps(passes: Sequence[Pass], engagements: Sequence[Engagement]) -> list[ToothCycles]:
    """A tooth that stays in contact through unlike records is bent to and fro as the shaft is."""
    if not passes or not (unlike := unlikeness(passes)):
        return []
    steps = torque_steps(passes, None)
    rows = zip(steps.low, steps.high, unlike * steps.count, binwise.is_fixed(steps), strict=True)
    return [
        binwise.marked(tooth_loads.held(engagements, low, high, count), fixed)
        for low, high, count, fixed in rows
        if low < 0 < high
    ]


def _short_strokes(
    passes: Sequence[Pass], gear: str, engagements: Sequence[Engagement]
) -> list[bool]:
    """Which passes were counted for the mean tooth, though together they rock on a few teeth."""
    if abs(sum(p.times * p.net for p in passes)) > sum(p.times * p.way for p in passes) / 2:
        return []
    turns = max(abs(e.ratio) for e in engagements)
    return [
        gear not in p.apart | p.resting and abs(p.net) * turns <= rocking.LONGEST_STROKE
        for p in passes
    ]


def _stroke(passes: Sequence[Pass], load: Load) -> tuple[float, float]:
    """Where records of one direction make up a rocking motion: its stroke, and their share."""
    net, way, times = np.array([(p.net, p.way, p.times) for p in passes]).T
    one_way = np.abs(net) > way / 2
    turns = float(times[one_way] @ way[one_way])
    if not turns or abs(times[one_way] @ net[one_way]) > turns / 2:
        return math.inf, 0.0
    strokes = 2 * min(times[one_way & (sign * net > 0)].sum() for sign in (1, -1))
    strokes = load.reversals or load.load_changes or strokes
    return turns / strokes if strokes else math.inf, turns / float(times @ way)


def _heaviest_loads(
    passes: Sequence[Pass], gear: str, engagements: Sequence[Engagement], load: Load
) -> Iterator[ToothCycles]:
    """Each pass's heaviest cycle. A parked tooth is unloaded whenever an unlike record follows."""
    low, high, times, parked = np.array(
        [(p.low, p.high, p.times, gear in p.resting) for p in passes]
    ).T
    # Alike are the parked records whose ranges of torque overlap.
    alike = _total_below(low, times * parked, high, "right")
    alike -= _total_below(high, times * parked, low, "left")
    stated = [] if load.load_changes is None else [load.load_changes]
    if load.reversals is not None and (low + high).min() < 0 < (low + high).max():
        stated.append(load.reversals)
    unlike = times.sum() - alike
    unlike *= unlike > 1e-9 * alike
    arrivals = np.where(unlike > 0, max(stated) / 2, 0) if stated else np.minimum(unlike, alike)
    holds = parked * arrivals * times / np.maximum(alike, times)
    for one, count in zip(passes, holds, strict=True):
        lent = gear in one.apart and gear in one.resting
        parts = [one.teeth[gear].scaled(time=0 if lent else max(one.times - count, 0))]
        if count:
            parts.append(tooth_loads.held(engagements, one.low, one.high, count))
        yield binwise.marked(binwise.joined(parts), one.fixed)


def _total_below(
    values: Array, weights: Array, limits: Array, side: Literal["left", "right"]
) -> Array:
    order = np.argsort(values)
    return np.append(0, np.cumsum(weights[order]))[np.searchsorted(values[order], limits, side)]


def _gain(parts: Sequence[ToothCycles]) -> float:
    """From 0, where no order of the records is worse than their own, to 1.

    Within one record, chance has already decided which loads meet on a tooth. So each record
    stands here for one load on each flank.
    """
    unit, gains = max(np.abs(part.torque).max(initial=0) for part in parts) or 1, [0.0]
    count = np.array([(part.torque != 0) @ part.count for part in parts]).T
    for k in (6, 20):
        damage = np.array([np.abs(part.torque / unit) ** k @ part.count for part in parts]).T
        size = (damage / np.where(count > 0, count, 1)) ** (1 / k)
        first, second = np.argsort(-size, axis=1)
        i, j, pairs = binwise.paired(count[0, first], count[1, second], math.inf)
        own, worst = (
            n @ ((a + b) ** k - a**k - b**k)
            for n, a, b in (
                (count.min(axis=0), *size),
                (pairs, size[0, first[i]], size[1, second[j]]),
            )
        )
        gains.append(2 * (1 - own / worst) if worst > 0 else 0)
    return min(max(gains), 1.0)


def _tooth_steps(
    own: ToothCycles, engagements: Sequence[Engagement], most: float | None
) -> ToothCycles:
    """The same loads, with the heaviest of both flanks in turn; at ``most`` so often."""
    steps = tooth_loads.with_reversals(engagements, tooth_loads.unpaired(own), math.inf)
    pairs = steps.count * (steps.mesh >= 0).all(axis=0)
    if most is None or most >= pairs.sum():
        return steps
    share = most / pairs.sum()
    count = np.where(pairs > 0, binwise.first(pairs, most), share * steps.count)
    return binwise.joined([attrs.evolve(steps, count=count), own.scaled(time=1 - share)])
