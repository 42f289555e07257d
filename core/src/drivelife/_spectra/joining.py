"""The cycles between separate records, whose order nobody has stated.

A counter closes each record on itself. That gives one largest cycle in each pass. These cycles are
taken out and made anew, in the worst order: the highest peaks with the lowest troughs.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence

import attrs
import numpy as np

from .._mechanics.engagement import Engagement
from .._model.loads import Load
from . import binwise, locked, tooth_loads
from .joined_teeth import closed_teeth, with_returns
from .passes import Pass, own_cycles, standstill, torque_steps, unlikeness
from .peaks import NEAR_REST
from .spectra import Spectra, ToothCycles, TorqueCycles

Gears = Mapping[str, Sequence[Engagement]]

# The worst order is worth a warning if it adds this share to the damage of a shaft.
_NOTABLE, _SLOPE = 0.05, 5
# Slopes of a tooth's S-N curve, and the share of the damage that is worth under 1 % of its safety
_TOOTH_SLOPES = ((6, 0.02), (40, 0.1))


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
    steps = binwise.joined([torque_steps(side, most) for side in _sides(passes, load)])
    swings = binwise.joined([swings, steps])
    teeth = {
        gear: closed_teeth(cycles, passes, gear, tooth_loads.in_order(gears[gear], cycles), load)
        for gear, cycles in spectra.tooth_cycles.items()
    }
    if most is not None and load.reversals is None:
        # Passes that are cut shorter for the shafts reverse the teeth as often.
        stated, unstated = (
            _through_zero(own, own.low.min(initial=0), own.high.max(initial=0))
            for own in (steps, torque_steps(passes, None))
        )
        missing = 2 * (stated - unstated)
        teeth = _with_more_reversals(teeth, gears, missing) if missing > 0 else teeth
    if most is None and _matters(swings, steps, own_cycles(passes)):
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
                teeth[gear] = with_returns(cycles, meshes, spectra.duty, strokes)
    return Spectra(spectra.duty, binwise.take(swings, swings.count > 0), teeth), warnings


def _sides(passes: Sequence[Pass], load: Load) -> list[Sequence[Pass]]:
    """Where the reversals are stated, they alone join the records of opposite signs.

    Each sign may still come to a standstill, and does so in the changes that are no reversals.
    """
    idle, loaded = ([p for p in passes if bool(p.low or p.high) == own] for own in (False, True))
    if load.reversals is None or not loaded:
        return [passes]
    sides = [[p for p in loaded if (p.low + p.high < 0) == below] for below in (False, True)]
    if all(sides) and not idle and (load.load_changes or 0) > load.reversals:
        idle = [standstill(passes, math.inf)]
    return [[*side, *idle] for side in sides if side]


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


def _are_short(
    swings: TorqueCycles,
    steps: TorqueCycles,
    teeth: Mapping[str, ToothCycles],
    passes: Sequence[Pass],
) -> bool:
    """Whether unlike records do much of their damage with one cycle each.

    Their next largest cycles may then reach across the joins too, and those are not made anew.
    """
    if unlikeness(passes) < _NOTABLE:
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


def _matters(whole: TorqueCycles, steps: TorqueCycles, own: TorqueCycles) -> bool:
    unit = (whole.high - whole.low).max(initial=0) or 1
    total, after, before = (
        c.count @ ((c.high - c.low) / unit) ** _SLOPE for c in (whole, steps, own)
    )
    return bool(after - before > _NOTABLE * total)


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
