"""The inner loops for what happens to a tooth between two meshings: it stays in contact.

A contact lasts from one meshing to the next at the same place. All that while, one tooth is taken
to bear the whole torque. Nothing here depends on the number of teeth, so mates can share it.
"""

from __future__ import annotations

import math

import numpy as np

from ._jit import kernel
from ._types import Array, Flags, Integers

# A tooth meshes at a place whenever travel x PITCHES + PHASE passes a whole number: its own.
# A load at rest SPREADS there if the gear may stop on any tooth. Else it STAYS on the same teeth,
# and its starting angle may be tried ALONE, with few or no others.
PITCHES, PHASE, SPREADS, STAYS, ALONE, FACTS = range(6)
# What is kept of each place from one call to the next: the entries on its stack, the number last
# passed, the meshings since the last rest, whether the gear has rested in this contact, the
# torque with which that began, the signed way and the extremes of the open stroke, and the number
# at which the gear last turned back.
DEPTH, HOLDER, SINCE, RESTED, ENTRY, WAY, HIGHEST, LOWEST, TURNED, STATE = range(10)
# A load within a contact has a TORQUE, SPEED and PLACE. It falls on the tooth NUMBER and on those
# that passed before it: on SPAN teeth in all, which is negative if their numbers fell.
# With a SPAN of 0, it counts only if it is the largest of a run on one flank of that tooth.
TORQUE, SPEED, PLACE, NUMBER, SPAN, COLUMNS = 0, 1, 2, 3, 4, 7
# A peak comes with the meshing in a SAMPLE. In its ROLE it ADDS to that meshing's load, REPLACES
# it, or ENDS a stroke as long as its SPAN.
SAMPLE, ROLE = 5, 6
ADDS, REPLACES, ENDS = range(3)
MOST_PEAKS = 4  # of one contact: two of each sign
# A swing has an OTHER torque if it alternates. A STROKE of under a pitch is a partial one.
OTHER, STROKE = 5, 6
# Unsigned indices spare numba's test for negative ones.
_1, _2, _3 = np.array([1, 2, 3], dtype=np.uint64)

# Below this share of its peak, a swing is worth less than a fifth of the peak, and is left out.
_LEAST_SWING = 0.04
# A torque at rest is a load of its own if it is this much above those on arriving and leaving.
_EXCESS = 1.05
# The most of a sudden load that falls on a tooth which shares the contact with another
_SHARED = 2 / 3
# A peak this much above the load before it is a blow, which another angle would put on that tooth.
_BLOW = 1.4
# The torque has reversed if it reaches this share of its peak on the other flank.
_REVERSED = 0.1


@kernel
def follow_contacts(
    points: Array,
    steps: Array,
    travel: Array,
    resting: Flags,
    ahead: Integers,
    per_step: float,
    place: Array,
    j: int,
    is_last: bool,
    state: Array,
    stack: Array,
    ring: Array,
    peaks: Array,
    swings: Array,
) -> tuple[int, int]:
    """Follow the torque through the contacts at ``place`` number ``j``.

    Each sample makes its ``steps``, of which ``travel`` keeps those that bring another tooth.
    Samples before the next one ``ahead`` are passed over, unless a contact ends or a stroke begins
    in them. If a sample ``is_last`` of the record, the contact ends with it. ``stack`` has the open
    cycles, and ``ring`` as much room.

    ``peaks`` receives the extremes of each contact whose last instant is not its worst, and
    ``swings`` its other cycles. Returns how many rows of both were filled.
    """
    pitches, phase, spreads = place[PITCHES], place[PHASE], place[SPREADS] > 0
    stays, alone = place[STAYS] > 0, place[ALONE] > 0
    number = np.floor(travel[0] * pitches + phase)
    depth, rested = int(state[DEPTH]), state[RESTED] > 0
    holder, since, entry = state[HOLDER], state[SINCE], state[ENTRY]
    way, highest, lowest = state[WAY], state[HIGHEST], state[LOWEST]
    size, filled = len(points), np.zeros(2, np.uint64)

    def position(boundary: int) -> float:
        return float(travel[np.uint64(boundary)] * pitches + phase)

    def last_quiet(start: int, sense: float) -> int:
        """The sample that ends the last of the next contacts in which nothing happens."""
        while start < size:
            event = min(ahead[np.uint64(start)], size - 1)
            own = np.floor(position(event))
            if sense * (np.floor(position(event + 1)) - own) <= 0 or resting[np.uint64(event)]:
                while event > start and own <= position(event - 1) < own + 1:
                    event -= 1
                return int(event - 1)
            start = event + 1
            while (
                start < size
                and sense * (position(start + 1) - position(start)) >= 1
                and not resting[np.uint64(start)]
            ):
                start += 1
        return size - 1

    def swing(one: float, other: float, speed: float, stroke: float) -> None:
        one, other = (other, one) if abs(other) > abs(one) else (one, other)
        alternates, row = one * other < 0, filled[1]
        # Smith, Watson and Topper: the pulsating load of the same peak x amplitude.
        pulsating = math.copysign(math.sqrt(one * (one - other)), one)
        swings[row, TORQUE] = one if alternates else pulsating
        swings[row, OTHER], swings[row, STROKE] = other if alternates else 0.0, stroke
        swings[row, SPEED], swings[row, SPAN] = (0.0, max(since, 1.0)) if rested else (speed, 1.0)
        swings[row, PLACE], swings[row, NUMBER] = j, number
        filled[1] = row + np.uint64(abs(one - other) > _LEAST_SWING * abs(one))

    def close_cycles(top: int, speed: float) -> None:
        """Unloaded before and after, the contact closes all its cycles but the widest."""
        ring[0], held = stack[top, 0], 1
        for k in range(top + 1, top + depth + 2):
            value = 0.0 if k == depth else stack[np.uint64(k - (depth + 1) * (k > depth)), 0]
            if value == ring[held - 1]:
                continue
            if held > 1 and (value > ring[held - 1]) == (ring[held - 1] > ring[held - 2]):
                held -= 1
            while held > 1 + (k > top + depth):
                if abs(value - ring[held - 1]) < abs(ring[held - 1] - ring[held - 2]):
                    break
                swing(ring[held - 2], ring[held - 1], speed, 1.0)
                held -= 2
            ring[held] = value
            held += 1

    def add_peak(
        torque: float, speed: float, tooth: float, span: float, sample: int, role: int
    ) -> None:
        row = filled[0]
        peaks[row, TORQUE], peaks[row, SPEED] = torque, speed
        peaks[row, PLACE], peaks[row, NUMBER], peaks[row, SPAN] = j, tooth, span
        peaks[row, SAMPLE], peaks[row, ROLE], filled[0] = sample, role, row + _1

    def add_peaks(high: int, low: int, sample: int, after: float) -> None:
        """They go to the tooth that meshes next. Of a gear that stays, both teeth are watched."""
        torque, driving, braking = points[sample, 0], stack[high, 0], -stack[low, 0]
        tooth = holder if after == number else number + (after > number)
        turned = tooth == holder and after != number
        # A tooth that stops under one sign and starts under the other is bent both ways.
        both = rested and spreads and min(driving, braking) > _REVERSED * max(driving, braking)
        for sign in (1.0, -1.0) if high < low else (-1.0, 1.0):
            k = high if sign > 0 else low
            peak, size = stack[k, 0], sign * stack[k, 0]
            # The first entry was the last tooth's load, unless the record began with it.
            known = k == 0 and peak == entry
            is_new = both or not (known or size <= max(sign * torque, 0.0))
            held = rested and size > _EXCESS * max(sign * torque, sign * entry)
            speed, other = 0.0 if held else stack[k, 1], 2 * number + 1 - tooth
            if is_new:
                span = (max(since, 1.0) if held or both else 1.0) * (-1 if after < number else 1)
                add_peak(peak, speed, tooth, span, sample, REPLACES if sign * torque > 0 else ADDS)
            if spreads and rested and turned and size > 0 and not (held or both):
                add_peak(peak, 0.0, tooth, abs(number - state[TURNED]), sample, ENDS)
            if not stays or after == number or size <= 0:
                continue
            # The gear comes back to a position from either side, so which tooth is next must not
            # decide which loads meet: the seats of a stroke of whole turns fall on the same one.
            if turned:
                add_peak(peak, speed, other, 1.0 if is_new else 0.0, sample, ADDS)
            elif alone and is_new and size > _BLOW * sign * entry:
                add_peak(peak, speed, other, 1.0, sample, ADDS)
            elif _SHARED * size > sign * entry:
                add_peak(_SHARED * peak, speed, other, 0.0, sample, ADDS)
            elif not is_new and _SHARED * size > sign * torque:
                add_peak(_SHARED * peak, speed, tooth, 0.0, sample, ADDS)
        if turned:
            state[TURNED] = number

    done = 0
    while done < size:
        is_quiet = depth == 1 and not rested and abs(way) >= 1 and not (is_last or stays)
        last = last_quiet(done, 1.0 if way * pitches > 0 else -1.0) if is_quiet else done - 1
        if last < done:
            last = done
            while last < size and number <= position(last + 1) < number + 1:
                last += 1
            ends, last, i = last < size or is_last, min(last, size - 1), done - 1
            while i < last:
                i = min(ahead[np.uint64(i + 1)], last) if abs(way) >= 1 else i + 1
                at = np.uint64(i)
                torque, step = points[at, 0], steps[at] * per_step
                rested |= resting[at]
                if step * way < 0:
                    if abs(way) < 1:
                        rested = True
                        swing(highest, 0.0, 0.0, abs(way))
                        swing(lowest, 0.0, 0.0, abs(way))
                    way, highest, lowest = 0.0, 0.0, 0.0
                met = torque if (abs(way) < 1) & (step != 0) else 0.0
                way, highest, lowest = way + step, max(highest, met), min(lowest, met)

                if depth:
                    latest = stack[np.uint64(depth - 1), 0]
                    if torque == latest:
                        continue
                    earlier = stack[np.uint64(max(depth - 2, 0)), 0]
                    depth -= (depth > 1) & ((torque > latest) == (latest > earlier))
                while depth > 2:
                    end = np.uint64(depth)
                    a, b, c = stack[end - _3, 0], stack[end - _2, 0], stack[end - _1, 0]
                    if not (min(a, torque) <= min(b, c)) & (max(b, c) <= max(a, torque)):
                        break
                    swing(b, c, points[at, 1], 1.0)
                    depth -= 2
                stack[np.uint64(depth), 0], stack[np.uint64(depth), 1] = torque, points[at, 1]
                depth += 1
            if not ends:
                break
            if depth > 2 or rested or stays:
                high, low = 0, 0
                for k in range(depth):
                    high = k if stack[k, 0] > stack[high, 0] else high
                    low = k if stack[k, 0] < stack[low, 0] else low
                if depth > 2:
                    close_cycles(high if stack[high, 0] > -stack[low, 0] else low, points[last, 1])
                add_peaks(high, low, last, np.floor(position(last + 1)))

        at, after = np.uint64(last), np.floor(position(last + 1))
        stack[0, 0], stack[0, 1], entry = points[at, 0], points[at, 1], points[at, 0]
        since = abs(after - number) + (0.0 if rested else since)
        holder = holder if after == number else after + (after < number)
        done, number, depth, rested = last + 1, after, 1, False

    state[DEPTH], state[RESTED] = depth, rested
    state[HOLDER], state[SINCE], state[ENTRY] = holder, since, entry
    state[WAY], state[HIGHEST], state[LOWEST] = way, highest, lowest
    return int(np.int64(filled[0])), int(np.int64(filled[1]))
