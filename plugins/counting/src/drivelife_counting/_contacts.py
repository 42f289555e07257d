"""The torque on teeth that stay in contact: at rest, rocking within a pitch, or creeping.

Mates pass their pitches alike. They find the same contacts, so only the first one follows them.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from . import _motion_kernels as motion
from ._block import Block
from ._contact_kernels import (
    COLUMNS,
    DEPTH,
    ENTRY,
    MOST_PEAKS,
    PHASE,
    PITCHES,
    SAMPLE,
    SINCE,
    STATE,
    WAY,
    follow_contacts,
)
from ._scratch import scratch
from ._types import Array, Flags, Integers

# A gear rests while it is slower than this share of its top speed.
REST = 0.01
_SENSE, _FARTHEST, _NUDGE, _TOP_SPEED = 0, 1, 4, 5


class Contacts(NamedTuple):
    """The open contact at each of a gear's places. It is never changed, only replaced.

    ``gate`` is the state of ``drop_short_strokes``, then a nudge to the phases, and the top speed.
    """

    gate: Array
    states: Array
    stacks: tuple[Array, ...]

    @classmethod
    def first(cls, places: int, sense: float) -> Contacts:
        states = np.zeros((places, STATE))
        states[:, SINCE] = 2.0**53
        gate = np.array([sense, np.nan, np.nan, np.nan, 0, 0])
        return cls(gate, states, (np.empty((0, 2)),) * places)

    def through(self, block: Block, places: Array, then: Array) -> Found:
        """The first of the ``places`` is the fastest. ``then`` is the travel after the block."""
        facts = self.gate, self.states, *self.stacks, places, then
        key = tuple(values.tobytes() for values in facts)
        return block.share(key, lambda: self._through(block, places, then))

    def ended(self, places: Array, first: Array | None, *, reversed_: bool) -> Iterator[Found]:
        """What closes at the end of a record, which goes on with the point ``first`` if any."""
        steps: list[tuple[Array, float, bool, bool]] = []
        if reversed_:  # the least motion that ends the open stroke
            steps.append((self.stacks[0][-1:], -1e-100 * np.sign(self.states[0, WAY]), True, False))
        if not self.gate[_SENSE]:  # the tooth is never unloaded, so the residue follows itself
            steps.append((self.stacks[0], 0.0, True, False))
        else:
            if first is not None:
                steps.append((first, 0.0, abs(first[0, 1]) <= REST * self.gate[_TOP_SPEED], False))
            # The open contacts end as they began.
            steps.append((np.array([[self.states[0, ENTRY], 0.0]]), 0.0, False, True))
        contacts = self
        for points, step, resting, is_last in steps:
            size = len(points)
            still = np.full(size, step), np.zeros(size + 1), np.full(size, resting), np.arange(size)
            yield (found := _follow(contacts, points, _Motion(*still), places, is_last))
            contacts = found.contacts

    def _through(self, block: Block, places: Array, then: Array) -> Found:
        points, travel, steps = block.points, block.travel, block.steps()
        gate, states, rates = self.gate.copy(), self.states.copy(), np.abs(places[:, PITCHES])
        gate[_TOP_SPEED] = max(gate[_TOP_SPEED], steps.fastest)
        if np.isnan(gate[_FARTHEST]):
            gate[_FARTHEST:_NUDGE] = travel[0]
        sense = gate[_SENSE]
        runs_on = steps.least > 0 and sense * steps.travel[0] > 0 and gate[_FARTHEST] == travel[0]
        if runs_on:
            kept, gate[_FARTHEST] = travel, travel[-1]
        else:
            kept = np.empty(len(travel))
            motion.drop_short_strokes(travel, 1 / rates[0], gate, kept, then)
        if not gate[_NUDGE] and (moved := np.flatnonzero(kept != kept[0])).size:
            # A tooth that starts exactly in a mesh has left it, whichever way the gear turns.
            gate[_NUDGE] = 1e-6 * np.sign(kept[moved[0]] - kept[0])
        places = places.copy()
        places[:, PHASE] += gate[_NUDGE] * np.sign(places[:, PITCHES])

        slow, resting = REST * gate[_TOP_SPEED], np.zeros(len(points), dtype=bool)
        if steps.least * rates.min() >= 1:  # every sample has meshings of its own
            ahead = np.full(len(points), len(points))
            ahead[0] = 0
        elif runs_on and steps.slowest > slow:
            ahead, states[:, WAY] = block.turns(), sense
        else:
            is_slow = block.share(("slow", slow), lambda: np.abs(points[:, 1]) <= slow)
            motion.find_rests(is_slow, steps.travel, kept, resting)
            ahead = block.events(slow)
        moving = _Motion(steps.travel, kept, resting, ahead)
        found = _follow(Contacts(gate, states, self.stacks), points, moving, places, False)
        # Of a travel that goes one way, the ends tell all.
        way, met = motion.measure(kept[[0, -1]] if runs_on else kept, *places[0, :2])
        return found._replace(longest=steps.longest * rates[0] + 2, way=way, met=met)


class _Motion(NamedTuple):
    """Of consecutive samples: see ``follow_contacts``."""

    steps: Array
    travel: Array
    resting: Flags
    ahead: Integers


class Found(NamedTuple):
    """The ``contacts`` after some ``points``, with the ``peaks`` and ``swings`` within them.

    The ``travel`` lacks the strokes that bring no other tooth to the ``places``. At the first of
    those, it makes a ``way`` in pitches, no step beyond the ``longest``, and has ``met`` teeth.
    ``meshings`` are those of each point, at all places.
    """

    contacts: Contacts
    points: Array
    travel: Array
    places: Array
    peaks: Array
    swings: Array
    meshings: Array
    longest: float = 0.0
    way: float = 0.0
    met: float = 0.0


def _follow(
    contacts: Contacts, points: Array, moving: _Motion, places: Array, is_last: bool
) -> Found:
    states, stacks, peaks, swings = contacts.states.copy(), [], [], []
    for j, (place, state, before) in enumerate(zip(places, states, contacts.stacks, strict=True)):
        most = len(before) + len(points) + 2
        stack, ring = scratch("stack", most, 2), scratch("ring", most)
        rows = (
            scratch("sweeps", MOST_PEAKS * len(points), COLUMNS),
            scratch("cycles", 3 * most, COLUMNS),
        )
        stack[: len(before)], per_step = before, abs(places[0, PITCHES])
        filled = follow_contacts(
            points, *moving, per_step, place, j, is_last, state, stack, ring, *rows
        )
        stacks.append(stack[: int(state[DEPTH])].copy())
        peaks.append(rows[0][: filled[0]].copy())
        swings.append(rows[1][: filled[1]].copy())
    if len(places) > 1:
        peaks, swings = [np.concatenate(peaks)], [np.concatenate(swings)]
        peaks[0] = peaks[0].take(np.argsort(peaks[0][:, SAMPLE], kind="stable"), axis=0)
    after = Contacts(contacts.gate, states, tuple(stacks))
    motion.count_meshings(moving.travel, places, meshings := np.empty(len(points)))
    return Found(after, points, moving.travel, places, peaks[0], swings[0], meshings)
