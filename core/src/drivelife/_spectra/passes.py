"""One pass through a record, opened so that it can be joined to those of other records."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from . import binwise, tooth_loads
from .count_request import CountedGear, CountRequest, tooth_load
from .shaft_loads import SHORTEST_STAY
from .spectra import Duty, Spectra, ToothCycles, TorqueCycles

# Records whose extremes differ by this share are no copies of each other.
_UNLIKE = 0.1


@attrs.frozen(eq=False)
class Pass:
    """What joins one record to the others, and the ``times`` that it is played.

    ``count`` is that of the widest cycle, from ``low`` to ``high``, and ``teeth`` has the heaviest
    cycle of each gear, and ``peaks`` its heaviest load on each flank. Some gears are ``resting``
    within one pitch, and some have their teeth ``apart``. ``net`` and ``way`` are turns of the
    load's shaft. If it ``is_brief``, a gear rests only because the record ends so soon. One that
    ``is_event`` has a stated number of repeats.
    """

    low: float
    high: float
    count: float
    teeth: Mapping[str, ToothCycles]
    peaks: Mapping[str, ToothCycles]
    resting: frozenset[str]
    apart: frozenset[str]
    net: float
    way: float
    is_brief: bool
    top_speed: float
    times: float = 1.0
    fixed: bool = False
    is_event: bool = False


def opened(spectra: Spectra, request: CountRequest) -> tuple[Spectra, Pass]:
    """One pass through a record without its largest cycles, and those."""
    duty, swings = spectra.duty, spectra.torque_cycles
    low, high, count = duty.torque.min(), duty.torque.max(), 0.0
    if swings and len(swings.count):
        widest = int(np.argmax(swings.high - swings.low))
        low, high = swings.low[widest], swings.high[widest]
        count = min(swings.count[widest], 1)
        swings = attrs.evolve(
            swings, count=swings.count - count * (np.arange(len(swings.count)) == widest)
        )
    rest, heaviest, counted = {}, {}, {gear.name: gear for gear in request.gears}
    peaks = {gear: _peaks(cycles, counted[gear]) for gear, cycles in spectra.tooth_cycles.items()}
    for gear, cycles in spectra.tooth_cycles.items():
        rest[gear], heaviest[gear] = _without_heaviest(cycles, peaks[gear])
    apart = frozenset(gear for gear, c in spectra.tooth_cycles.items() if c.tooth is not None)
    way, net = float(duty.revolutions.sum()), float(60 * duty.speed @ duty.hours)
    resting = frozenset(gear for gear, c in spectra.tooth_cycles.items() if not c.speed.any())
    resting |= {
        g.name for g in request.gears if all(way * g.teeth * abs(m.ratio) < 1 for m in g.meshings)
    }
    is_brief = any(_feels_its_speed(counted[gear], duty) for gear in resting)
    top_speed = float(np.abs(duty.speed).max())
    joins = Pass(low, high, count, heaviest, peaks, resting, apart, net, way, is_brief, top_speed)
    return Spectra(duty, swings, rest), joins


def standstill(passes: Sequence[Pass], hours: float) -> Pass:
    """So many hours without load, to which the machine may come after each of the ``passes``."""
    none = {gear: binwise.take(c, np.empty(0, np.intp)) for gear, c in passes[0].peaks.items()}
    times = min(sum(one.times for one in passes), 3600 * hours / SHORTEST_STAY)
    return Pass(0, 0, 0, none, none, frozenset(), frozenset(), 0, 0, False, 0, times, fixed=True)


def _feels_its_speed(gear: CountedGear, duty: Duty) -> bool:
    """Whether K_V adds notably to its heaviest load."""
    running, standing = (
        tooth_load(gear, gear.meshings[0].mesh, duty.torque, share * duty.speed).max()
        for share in (1, 1e-9)
    )
    return bool(running > 1.02 * standing)


def _peaks(cycles: ToothCycles, gear: CountedGear) -> ToothCycles:
    """The heaviest load of each flank, once."""
    loads = tooth_loads.unpaired(cycles)
    if len(loads.count):
        sizes = np.zeros(loads.torque.shape)
        for index, mesh in enumerate(loads.meshes):
            own = loads.mesh == index
            sizes[own] = tooth_load(gear, mesh, loads.torque[own], loads.speed[own])
        loads = binwise.take(loads, np.unique(sizes.argmax(axis=1)))
    return attrs.evolve(loads, count=np.ones(len(loads.count)), tooth=None)


def _without_heaviest(cycles: ToothCycles, peaks: ToothCycles) -> tuple[ToothCycles, ToothCycles]:
    """The mean tooth's other cycles, and its heaviest.

    Teeth that are counted apart keep theirs, and lend the heaviest load of each flank.
    """
    if cycles.tooth is not None and len(cycles.count):
        return cycles, peaks
    own = binwise.take(cycles, np.argsort(-np.abs(cycles.torque).sum(axis=0), kind="stable"))
    count = binwise.first(own.count, 1)
    top = binwise.take(attrs.evolve(own, count=count, tooth=None), count > 0)
    return attrs.evolve(own, count=own.count - count), top


def unlikeness(passes: Sequence[Pass]) -> float:
    """From 0 for copies of one record to 1, by their extremes of torque and sense of turning."""
    low, high, net, way = np.array([(p.low, p.high, p.net, p.way) for p in passes]).T
    torque = max(np.ptp(low), np.ptp(high)) / (max(-low.min(), high.max()) or 1)
    motion = np.ptp(net / np.where(way > 0, way, 1))
    return float(min(max(torque, motion) / _UNLIKE, 1))


def own_cycles(passes: Sequence[Pass]) -> TorqueCycles:
    low, high, count, fixed = np.array(
        [(p.low, p.high, p.count * p.times, p.fixed) for p in passes]
    ).T
    return TorqueCycles(low, high, count, fixed=fixed > 0)


def torque_steps(passes: Sequence[Pass], most: float | None) -> TorqueCycles:
    """The widest cycles of the passes. No more than ``most`` of them span two records."""
    own, times = own_cycles(passes), np.array([p.times for p in passes])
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
