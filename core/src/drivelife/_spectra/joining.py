"""The cycles between separate records, whose order nobody has stated.

A counter closes each record on itself. That gives one largest cycle in each pass. These cycles are
taken out and made anew, in the worst order: the highest peaks with the lowest troughs.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Literal

import attrs
import numpy as np

from .._base.numerics import Array
from .._mechanics.engagement import Engagement
from .._model.loads import Load
from . import binwise, locked, tooth_loads
from .passes import Pass
from .peaks import NEAR_REST
from .spectra import Duty, Spectra, ToothCycles, TorqueCycles

Gears = Mapping[str, Sequence[Engagement]]

# The worst order is worth a warning if it adds this share to the damage of a shaft.
_NOTABLE, _SLOPE = 0.05, 5
# Slopes of a tooth's S-N curve, and the share of the damage that is worth under 1 % of its safety
_TOOTH_SLOPES = ((6, 0.02), (40, 0.1))
# Records whose extremes differ by this share are no copies of each other.
_UNLIKE = 0.1


def closed(
    spectra: Spectra, passes: Sequence[Pass], gears: Gears, load: Load
) -> tuple[Spectra, list[str]]:
    """The sum of ``opened`` records with the cycles that join them, and warnings."""
    passes = [one for one in passes if one.times > 0]
    swings = spectra.torque_cycles
    if not (passes and swings):
        return spectra, []
    load, warnings = _with_events(load, passes)
    most = None if load.load_changes is None else load.load_changes / 2
    # Where the reversals are stated, they alone join the records of opposite signs.
    sides = [passes]
    if load.reversals is not None:
        sides = [[p for p in passes if (p.low + p.high < 0) == below] for below in (False, True)]
    steps = binwise.joined([_torque_steps(side, most) for side in sides if side])
    swings = binwise.joined([swings, steps])
    teeth = {
        gear: _closed_teeth(cycles, passes, gear, tooth_loads.in_order(gears[gear], cycles), load)
        for gear, cycles in spectra.tooth_cycles.items()
    }
    if most is not None and load.reversals is None:
        # Passes that are cut shorter for the shafts reverse the teeth as often.
        stated, unstated = (
            _through_zero(own, own.low.min(initial=0), own.high.max(initial=0))
            for own in (steps, _torque_steps(passes, None))
        )
        missing = 2 * (stated - unstated)
        teeth = _with_more_reversals(teeth, gears, missing) if missing > 0 else teeth
    if most is None and _matters(swings, steps, _own_cycles(passes)):
        warnings.append(
            "the order of the records is unknown, so they are taken to follow each other in the "
            f"worst one, with {2 * steps.count.sum():.3g} large changes of load in the life; give "
            "[load] load_changes or reversals, or continuous = true for files cut from one record"
        )
    elif most is None and load.reversals is None and _are_short(swings, steps, teeth, passes):
        warnings.append(
            "the order of the records is unknown, and they hold so few large cycles that those "
            "from one into the next matter; only the largest of each is joined, which may overrate "
            "roots, flanks and shafts; give continuous = true for files cut from one record, or "
            "[load] load_changes"
        )
    if passes[1:] and any(one.is_brief for one in passes):
        warnings.append(
            "a record ends before a running gear has moved by one tooth, so its loads are joined "
            "to the others' without K_V, which overrates that gear; give longer records, or "
            "continuous = true for files cut from one"
        )
    warnings += _perhaps_parked(passes, teeth)
    if strokes := _opposed_passes(passes, load):
        remedy = 'then join the files with continuous = true, and set [counting] teeth = "worst"'
        for gear, cycles in teeth.items():
            meshes = tooth_loads.in_order(gears[gear], cycles)
            rated = tooth_loads.with_reversals(meshes, cycles, load.reversals or 0)
            loads = binwise.joined([p.peaks[gear].scaled(time=p.times) for p in passes])
            warnings += [f"'{gear}': {w}" for w in locked.doubt(loads, strokes, rated, remedy)]
            if tooth_loads.is_two_sided(meshes):
                teeth[gear] = _with_returns(cycles, meshes, spectra.duty, strokes)
    return Spectra(spectra.duty, binwise.take(swings, swings.count > 0), teeth), warnings


def _with_events(load: Load, passes: Sequence[Pass]) -> tuple[Load, list[str]]:
    """Each of a record's repeats interrupts the others, however few changes the load states."""
    usual = [p for p in passes if not p.is_event and (p.low or p.high)]
    signs = {p.low + p.high < 0 for p in usual}
    events = [p for p in passes if p.is_event] if usual else []
    needed = {
        "load_changes": 2 * sum(p.times for p in events),
        "reversals": 2 * sum(p.times for p in events if (p.low + p.high < 0) not in signs),
    }
    raised, warnings = {}, []
    for key, count in needed.items():
        if (stated := getattr(load, key)) is not None and stated < count * (1 - 1e-9):
            raised[key] = count
            warnings.append(
                f"load.{key} is {stated:.4g}, but the records' `repeats` alone make {count:.4g}, "
                "which are rated; if a record is played many times in a row, give its `hours`"
            )
    changes = raised.get("load_changes", load.load_changes)
    reversals = None if "reversals" in raised else load.reversals  # the worst order makes them
    return attrs.evolve(load, load_changes=changes, reversals=reversals), warnings


def _perhaps_parked(passes: Sequence[Pass], gears: Collection[str]) -> list[str]:
    """Alone, a record does not show that its whole speed is the offset of a sensor."""
    fastest, heaviest = np.max([(p.top_speed, max(-p.low, p.high)) for p in passes], axis=0)
    slow = [
        p.top_speed
        for p in passes
        if p.top_speed < NEAR_REST * fastest and max(-p.low, p.high) > heaviest / 2
        if not p.resting.issuperset(gears)
    ]
    return [
        f"a heavy record stays below {speed:.3g} rpm, and its gears are taken to turn; if it is "
        'parked and that is an offset, one tooth takes all its loads; then give it speed = "0 rpm"'
        for speed in sorted(slow)[-1:]
    ]


def _through_zero(swings: TorqueCycles, low: float, high: float) -> float:
    """Noise about zero is no reversal: a cycle must reach a tenth of the extremes on both sides."""
    return float(swings.count[(swings.low < low / 10) & (swings.high > high / 10)].sum())


def _with_more_reversals(
    teeth: Mapping[str, ToothCycles], gears: Gears, reversals: float
) -> dict[str, ToothCycles]:
    found = {}
    for gear, cycles in teeth.items():
        engagements = tooth_loads.in_order(gears[gear], cycles)
        held = (tooth_loads.with_holds(tooth, reversals / 2) for tooth in binwise.by_tooth(cycles))
        found[gear] = binwise.joined(
            [tooth_loads.with_reversals(engagements, one, reversals, fixed=True) for one in held]
        )
    return found


def _opposed_passes(passes: Sequence[Pass], load: Load) -> float:
    """The strokes of records that each go one way, and together to and fro."""
    one_way = [p for p in passes if abs(p.net) > p.way / 2]
    most = 2 * min(sum(p.times for p in one_way if sense * p.net > 0) for sense in (1, -1))
    return min(most, load.reversals or load.load_changes or most)


def _with_returns(
    cycles: ToothCycles, engagements: Sequence[Engagement], duty: Duty, strokes: float
) -> ToothCycles:
    """Beside an idler's teeth, those that come back to one mesh under the opposite load."""
    stroke = tooth_loads.meshings_in(engagements, duty.revolutions.sum() / strokes)
    found = cycles
    for own in engagements:
        loads = tooth_loads.pulsating([own], duty).scaled(time=tooth_loads.crowding(stroke))
        alone = tooth_loads.with_reversals([own], loads, strokes)
        if (alone.mesh >= 0).all(axis=0).any():
            found = binwise.side_by_side(found, tooth_loads.in_one_mesh(cycles, alone))
    return found


def _closed_teeth(
    cycles: ToothCycles,
    passes: Sequence[Pass],
    gear: str,
    engagements: Sequence[Engagement],
    load: Load,
) -> ToothCycles:
    turns, share = _stroke(passes, load)
    meshings = tooth_loads.meshings_in(engagements, turns)
    crowding = 1 + share * (tooth_loads.crowding(meshings) - 1)
    if crowding > 1:
        tooth = np.zeros(len(cycles.count), np.intp) if cycles.tooth is None else cycles.tooth
        cycles = attrs.evolve(cycles.scaled(time=crowding), tooth=tooth)
    parts = list(_heaviest_loads(passes, gear, engagements, load))
    unstated = load.reversals is None and load.load_changes is None
    gain = max(_gain(parts), _unlikeness(passes) if unstated and not share else 0)
    # However many meshings a stroke has, only one of them joins it to the next.
    joining = 1 + share * (tooth_loads.crowding(min(meshings, 1)) - 1)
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
    if not passes or not (unlike := _unlikeness(passes)):
        return []
    steps = _torque_steps(passes, None)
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
        gear not in p.apart | p.resting and abs(p.net) * turns <= tooth_loads.LONGEST_STROKE
        for p in passes
    ]


def _unlikeness(passes: Sequence[Pass]) -> float:
    """From 0 for copies of one record to 1, by their extremes of torque and sense of turning."""
    low, high, net, way = np.array([(p.low, p.high, p.net, p.way) for p in passes]).T
    torque = max(np.ptp(low), np.ptp(high)) / (max(-low.min(), high.max()) or 1)
    motion = np.ptp(net / np.where(way > 0, way, 1))
    return float(min(max(torque, motion) / _UNLIKE, 1))


def _are_short(
    swings: TorqueCycles,
    steps: TorqueCycles,
    teeth: Mapping[str, ToothCycles],
    passes: Sequence[Pass],
) -> bool:
    """Whether unlike records do much of their damage with one cycle each.

    Their next largest cycles may then reach across the joins too, and those are not made anew.
    """
    if _unlikeness(passes) < _NOTABLE:
        return False
    if _matters(swings, steps, binwise.take(steps, np.empty(0, np.intp))):
        return True
    for gear, cycles in teeth.items():
        peaks = binwise.joined([p.peaks[gear].scaled(time=p.times) for p in passes])
        unit = np.abs(peaks.torque).max(initial=0) or 1
        for slope, share in _TOOTH_SLOPES:
            joins, *each = (
                c.count @ ((np.abs(c.torque) / unit) ** slope).sum(axis=0)
                for c in (peaks, *binwise.by_tooth(cycles))
            )
            if joins > share * max(each):
                return True
    return False


def _own_cycles(passes: Sequence[Pass]) -> TorqueCycles:
    low, high, count, fixed = np.array(
        [(p.low, p.high, p.count * p.times, p.fixed) for p in passes]
    ).T
    return TorqueCycles(low, high, count, fixed=fixed > 0)


def _torque_steps(passes: Sequence[Pass], most: float | None) -> TorqueCycles:
    """The widest cycles of the passes. No more than ``most`` of them span two records."""
    own, times = _own_cycles(passes), np.array([p.times for p in passes])
    if len(passes) == 1:
        return own
    down, up = np.argsort(-own.high), np.argsort(own.low)
    peak, trough, count = binwise.paired(times[down], times[up], math.inf)
    peak, trough = down[peak], up[trough]
    fixed = binwise.is_fixed(own)
    steps = TorqueCycles(own.low[trough], own.high[peak], count, fixed=fixed[peak] | fixed[trough])
    steps = binwise.take(steps, steps.high - steps.low > 1e-9 * np.abs(steps.high))
    if most is None or not steps.count.any():
        return steps
    share = most / steps.count.sum()
    # If the passes are too few, they are cut shorter. Slight steps use up few of the changes.
    ranges = steps.high - steps.low
    shorter = max(most * ranges.max() / (steps.count @ ranges), 1)
    stated = attrs.evolve(steps, count=binwise.first(steps.count * shorter, most))
    return binwise.joined([binwise.marked(stated, True), own.scaled(time=max(1 - share, 0))])


def _matters(whole: TorqueCycles, steps: TorqueCycles, own: TorqueCycles) -> bool:
    unit = (whole.high - whole.low).max(initial=0) or 1
    total, after, before = (
        c.count @ ((c.high - c.low) / unit) ** _SLOPE for c in (whole, steps, own)
    )
    return bool(after - before > _NOTABLE * total)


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


def with_stated_reversals(spectra: Spectra, gears: Gears, load: Load) -> tuple[Spectra, float]:
    """Counted spectra with no fewer reversals than the load states, and how many they had."""
    duty, swings = spectra.duty, spectra.torque_cycles
    low, high = duty.torque.min(), duty.torque.max()
    if not (load.reversals and low < 0 < high):
        return spectra, 0.0
    counted = 2 * _through_zero(swings, low, high) if swings else 0.0
    missing = load.reversals - counted
    if missing <= 1e-9 * load.reversals:
        return spectra, counted
    if swings:
        more = TorqueCycles([low], [high], [missing / 2])
        swings = binwise.joined([swings, binwise.marked(more, True)])
    teeth = _with_more_reversals(spectra.tooth_cycles, gears, missing)
    return Spectra(duty, swings, teeth), counted
