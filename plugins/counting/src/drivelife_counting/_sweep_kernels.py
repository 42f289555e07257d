"""The inner loops that find which teeth mesh in a sample, and under which load."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _contact_kernels as contact
from ._contact_kernels import COLUMNS, FACTS, MOST_PEAKS, PHASE, PITCHES
from ._jit import kernel
from ._tooth_kernels import (
    ALL_TEETH,
    CELL,
    COUNT,
    CYCLE,
    LOAD,
    MESH,
    REPLACED,
    SPEED,
    SWEEP,
    TOOTH,
    TORQUE,
)
from ._types import Array, Integers, Links

# What a gear knows of a place: its mesh, the tooth that has the number 0 there, how many teeth can
# share a load at rest, and the torque on the gear per unit of load while power flows either way.
OWNER, BASE, WIDTH, FORWARD, BACKWARD, OWN = range(6)
# Unsigned indices spare numba's test for negative ones.
_1, _2, _3 = np.array([1, 2, 3], dtype=np.uint64)

BATCH = 256  # samples
# A stroke of this many pitches rolls over the whole width of a Hertzian contact.
_FULL_STROKE = 0.1
# From so many turns, a stroke may be counted for the mean tooth alone. Its end is a seat that the
# same tooth meets each time, and one more load for each tooth is little if it is none.
_LONG_STROKE = 12


@kernel
def rank_loads(points: Array, table: Array, first: Array, loads: Array) -> None:
    """The torque of each sample, times K_V.

    ``table`` starts at the torque and speed ``first``. It has a row for each octave of torque and
    eight columns for each of speed, so the bits of a number are its place. K_V x torque is
    interpolated, since it is nearly linear in both.
    """
    (rows, columns), per_torque, per_speed = table.shape, 1 / first[0], 1 / first[1]
    factors, below = table.reshape(-1), np.uint64(columns)
    place, (v, of_light, of_heavy) = np.empty(BATCH, np.uint64), np.empty((3, BATCH))
    for start in range(0, len(loads), BATCH):
        pairs, own = points[start : start + BATCH].reshape(-1), loads[start : start + BATCH]
        # The first loop runs on vectors.
        for i in range(len(own)):
            torque, speed = pairs[2 * i], pairs[2 * i + 1]
            down = np.float64(max(abs(torque) * per_torque, 1.0)).view(np.int64) - (1023 << 52)
            along = np.float64(max(abs(speed) * per_speed, 1.0)).view(np.int64) - (1023 << 52)
            down, along = min(down, ((rows - 1) << 52) - 1), min(along, ((columns - 1) << 49) - 1)
            u, v[i] = (down & (1 << 52) - 1) * 2.0**-52, (along & (1 << 49) - 1) * 2.0**-49
            place[i], of_heavy[i] = (down >> 52) * columns + (along >> 49), torque * 2 * u / (1 + u)
            of_light[i] = torque - of_heavy[i]
        for i in range(len(own)):
            at = place[i]
            light = factors[at] + v[i] * (factors[at + _1] - factors[at])
            heavy = factors[at + below] + v[i] * (factors[at + below + _1] - factors[at + below])
            own[i] = of_light[i] * light + of_heavy[i] * heavy


@kernel
def _tooth(number: float, teeth: int) -> float:
    return float(number - teeth * np.floor((number + 0.5) * (1 / teeth)))


@kernel
def own_swings(swings: Array, own: Array, teeth: int, apart: bool, cycles: Array) -> None:
    """The swings within contacts as ``cycles`` of a gear, whose ``own`` places those are."""
    swings, cycles = swings.reshape(len(swings), COLUMNS), cycles.reshape(len(swings), CYCLE)
    for i in range(len(swings)):
        j, stroke = np.uint64(swings[i, contact.PLACE]), swings[i, contact.STROKE]
        one, other = swings[i, contact.TORQUE], swings[i, contact.OTHER]
        mesh, speed = own[j, OWNER], swings[i, contact.SPEED]
        side = _3 * np.uint64(one * (own[j, FORWARD] + own[j, BACKWARD]) < 0)
        cycles[i, side], cycles[i, side + _1], cycles[i, side + _2] = mesh, one, speed
        side, alternates = _3 - side, other != 0
        cycles[i, side], cycles[i, side + _1] = mesh if alternates else -1.0, other
        cycles[i, side + _2] = speed if alternates else 0.0
        width = min(swings[i, contact.SPAN], own[j, WIDTH])
        tooth = _tooth(own[j, BASE] + swings[i, contact.NUMBER], teeth) if apart else ALL_TEETH
        cycles[i, 6] = tooth if width == 1 else ALL_TEETH
        # A partial cycle does little, but never less than the mean tooth's meshings.
        cycles[i, 7] = width * max(min(stroke * (1 / _FULL_STROKE), 1.0) ** 4, stroke * (1 / teeth))


@kernel
def own_peaks(peaks: Array, loads: Array, own: Array, teeth: int, sweeps: Array) -> None:
    """The peaks within contacts as ``sweeps`` of a gear. ``loads[mesh]`` has their ranks."""
    for i in range(len(peaks)):
        j, span = np.uint64(peaks[i, contact.PLACE]), peaks[i, contact.SPAN]
        torque, speed = peaks[i, contact.TORQUE], peaks[i, contact.SPEED]
        unit = own[j, BACKWARD] if torque * speed <= 0 else own[j, FORWARD]
        width, role = min(abs(span), own[j, WIDTH]), peaks[i, contact.ROLE]
        if role == contact.ENDS and span < _LONG_STROKE * teeth:
            width = 0
        lowest = own[j, BASE] + peaks[i, contact.NUMBER] - max(width - 1, 0) * (span > 0)
        sweeps[i, LOAD], sweeps[i, MESH] = loads[np.uint64(own[j, OWNER]), i] * unit, own[j, OWNER]
        sweeps[i, TORQUE], sweeps[i, SPEED] = torque, speed
        sweeps[i, TOOTH], sweeps[i, COUNT], sweeps[i, CELL] = _tooth(lowest, teeth), width, -1
        sweeps[i, REPLACED] = j if role == contact.REPLACES else len(own)


@kernel
def limit_lesser(
    runs: Integers,
    points: Array,
    loads: Array,
    own: Array,
    travel: Array,
    pitch: float,
    cover: float,
    limits: Array,
) -> None:
    """Fill ``limits`` with the load up to which a meshing cannot be a tooth's largest in its run.

    The gear has one mesh. Around a run's top, every tooth meshes within the travel ``cover``, so
    lighter loads pair with nothing. That leaves out the run's first ``pitch``, in which a contact
    may still end with the other sign.
    """
    forward, backward, pairs = abs(own[0, FORWARD]), abs(own[0, BACKWARD]), points.reshape(-1)
    limits[:] = -1

    def size(sample: Any) -> float:
        at = np.uint64(sample)
        unit = backward if pairs[_2 * at] * pairs[_2 * at + _1] <= 0 else forward
        return float(abs(loads[at]) * unit)

    for run in range(len(runs)):
        first, end = runs[run, 0], runs[run, 2]
        origin, last = travel[first], travel[end]
        while first < end and abs(travel[np.uint64(first)] - origin) < pitch:
            first += 1
        if abs(last - travel[first]) < cover:
            continue
        left = right = max(runs[run, 1], first)
        while abs(travel[np.uint64(right)] - travel[np.uint64(left)]) < cover:
            # Any stretch will do, so it grows by ever longer steps to its heavier side.
            step = 1 + (right - left) // 8
            lower, upper = max(left - step, first), min(right + step, end)
            before = size(lower) if left > first else -1.0
            after = size(upper - 1) if right < end else -1.0
            left, right = (lower, right) if before > after else (left, upper)
        least = np.inf
        for sample in range(left, right):
            least = min(least, size(sample))
        limits[first:left], limits[right:end] = least, least


@kernel
def count_lesser(
    points: Array,
    loads: Array,
    own: Array,
    limits: Array,
    samples: Integers,
    met: Array,
    cells: Links,
    left: Array,
    sums: Array,
) -> None:
    """Add what is ``met`` within the ``limits`` to ``sums[cell]``; the rest is ``left``.

    So are the meshings of the ``samples`` that have peaks, which end with one too high.
    """
    forward, backward = abs(own[0, FORWARD]), abs(own[0, BACKWARD])
    pairs, totals = points.reshape(-1), sums.reshape(-1)
    for sample in samples[:-1]:
        limits[sample] = -1
    # The first loop runs on vectors.
    for i in range(len(met)):
        unit = backward if pairs[2 * i] * pairs[2 * i + 1] <= 0 else forward
        left[i] = met[i] * (abs(loads[i]) * unit > limits[i])
    for i in range(len(met)):
        totals[np.uint32(cells[i])] += met[i] - left[i]


@kernel
def sweep_teeth(
    points: Array,
    loads: Array,
    cells: Links,
    travel: Array,
    places: Array,
    own: Array,
    teeth: int,
    peaks: Array,
    samples: Integers,
    start: int,
    sweeps: Array,
    met: Array,
) -> tuple[int, int]:
    """One sweep for each place of a sample that has ``met`` teeth, in no order of time.

    The ``peaks`` come before the meshings of their ``samples``, which end with one too high.
    Returns the sample at which ``sweeps`` was full, and the number of sweeps.
    """
    sweeps, points = sweeps.reshape(len(sweeps), SWEEP), points.reshape(len(points), 2)
    places, own = places.reshape(len(places), FACTS), own.reshape(len(places), OWN)
    found, peak = np.uint64(0), np.uint64(np.searchsorted(samples, start))
    replaced, chosen = np.full(len(places) + 1, -1), np.empty(BATCH, np.uint64)

    def add_peaks(sample: Any, found: np.uint64, peak: np.uint64) -> tuple[np.uint64, np.uint64]:
        while samples[peak] <= sample:
            for column in range(SWEEP):
                sweeps[found, column] = peaks[peak, column]
            replaced[np.uint64(peaks[peak, REPLACED])] = samples[peak]
            found, peak = found + _1, peak + _1
        return found, peak

    for first in range(start, len(points), BATCH):
        if np.int64(found) + (1 + MOST_PEAKS) * len(places) * BATCH > len(sweeps):
            return first, int(np.int64(found))
        some, stop = np.uint64(0), min(first + BATCH, len(points))
        for sample in range(np.uint64(first), np.uint64(stop)):
            chosen[some] = sample
            some += np.uint64(met[np.uint64(sample)] != 0)
        for i in chosen[:some]:
            found, peak = add_peaks(np.int64(i), found, peak)
            torque, speed, cell = points[i, 0], points[i, 1], float(cells[i])
            way = np.uint64(BACKWARD if torque * speed <= 0 else FORWARD)
            for j in range(len(places)):
                before = np.floor(travel[i] * places[j, PITCHES] + places[j, PHASE])
                after = np.floor(travel[i + _1] * places[j, PITCHES] + places[j, PHASE])
                if replaced[j] == np.int64(i):
                    before += np.sign(after - before)
                mesh, tooth = own[j, OWNER], _tooth(own[j, BASE] + min(before, after) + 1, teeth)
                sweeps[found, LOAD] = loads[np.uint64(np.int64(mesh)), i] * own[j, way]
                sweeps[found, MESH], sweeps[found, CELL] = mesh, cell
                sweeps[found, TORQUE], sweeps[found, SPEED] = torque, speed
                sweeps[found, TOOTH], sweeps[found, COUNT] = tooth, abs(after - before)
                found += np.uint64(before != after)
        found, peak = add_peaks(stop - 1, found, peak)
    return len(points), int(np.int64(found))


@kernel
def step_teeth(
    points: Array,
    loads: Array,
    cells: Links,
    travel: Array,
    places: Array,
    own: Array,
    teeth: int,
    peaks: Array,
    samples: Integers,
    start: int,
    sweeps: Array,
    skipped: Array,
    passed: Array,
) -> tuple[int, int]:
    """As ``sweep_teeth``, but one tooth at a time and in the order of time.

    Of a sample's many revolutions, one or two are stepped through. The others all repeat the
    same loads, and their number goes to ``skipped[place, sample]``, if that has room for them.
    ``passed[tooth, place]`` counts the meshings.
    """
    found, peak = np.uint64(0), np.uint64(np.searchsorted(samples, start))
    replaced = np.full(len(places) + 1, -1)
    due, pace, load = np.empty((3, len(places)))
    tooth, step, left = np.empty((3, len(places)), np.int64)
    for sample in range(start, len(points)):
        if np.int64(found) + len(places) * (2 * teeth + 1 + MOST_PEAKS) > len(sweeps):
            return sample, int(np.int64(found))
        while samples[peak] == sample:
            for column in range(SWEEP):
                sweeps[found, column] = peaks[peak, column]
            replaced[np.uint64(peaks[peak, REPLACED])] = sample
            found, peak = found + _1, peak + _1
        total, i = 0, np.uint64(sample)
        torque, speed = points[i, 0], points[i, 1]
        for j in range(len(places)):
            before = travel[i] * places[j, PITCHES] + places[j, PHASE]
            after = travel[i + _1] * places[j, PITCHES] + places[j, PHASE]
            left[j], due[j] = abs(np.floor(after) - np.floor(before)), np.inf
            if left[j]:
                way = abs((travel[i + _1] - travel[i]) * places[j, PITCHES])
                if left[j] > teeth:
                    skip = max(int(way / teeth) - 1, 0) if skipped.size else 0
                    if skip:
                        skipped[j, i], way = skip, way - skip * teeth
                    left[j] = min(left[j] - skip * teeth, 2 * teeth + 1)
                first = np.floor(before) + (after > before)
                tooth[j] = _tooth(own[j, BASE] + first, teeth)
                step[j], pace[j] = 1 if after > before else teeth - 1, 1 / way
                unit = own[j, BACKWARD] if torque * speed <= 0 else own[j, FORWARD]
                due[j] = abs(first - before) * pace[j]
                load[j] = loads[np.uint64(own[j, OWNER]), i] * unit
                total += left[j]
        for _ in range(total):
            at = np.uint64(0)
            for other in range(1, len(places)):
                at = np.uint64(other) if due[np.uint64(other)] < due[at] else at
            sweeps[found, LOAD], sweeps[found, MESH] = load[at], own[at, OWNER]
            sweeps[found, TORQUE], sweeps[found, SPEED] = torque, speed
            sweeps[found, TOOTH], sweeps[found, COUNT], sweeps[found, CELL] = tooth[at], 1, cells[i]
            found += np.uint64(replaced[at] != sample)
            replaced[at] = -1
            passed[np.uint64(tooth[at]), at] += 1
            tooth[at] += step[at] - teeth * (tooth[at] + step[at] >= teeth)
            left[at] -= 1
            due[at] = due[at] + pace[at] if left[at] else np.inf
    return len(points), int(np.int64(found))
