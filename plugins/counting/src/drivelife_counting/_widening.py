"""A tooth bears the whole load over a stretch of its contact, and not at one point only.

So it may meet a sudden load that comes just after its meshing, or that has just gone.
"""

from __future__ import annotations

import numpy as np

from ._block import Block
from ._contacts import REST
from ._types import Array

# Pitches to either side of a meshing: the single contact of a spur pair with a contact ratio of 1.5
_REACH = 0.25
# A load that changes by less than this share over that reach is moved by less.
_SUDDEN = 0.1


def _from_the_end(values: Array) -> Array:
    return np.asarray(np.minimum.accumulate(values[::-1])[::-1])


def widened(block: Block, pitches: float) -> Block:
    """A record that repeats, with sudden loads coming earlier and going later on the same path.

    The gear makes so many ``pitches`` in a turn. No load moves past a stop or a turning back.
    """
    size, reach, speed = len(block.points), _REACH / pitches, np.abs(block.points[:, 1])
    # Three plays, so that the middle one has both its neighbours
    steps, loads = np.tile(np.diff(block.travel), 3), np.tile(np.abs(block.points[:, 0]), 3)
    sense = np.sign(steps) * np.tile(speed > REST * speed.max(), 3)
    way, work = (np.append(0, np.cumsum(np.abs(steps) * w))[:-1] for w in (1, loads))
    ahead, behind = (np.abs(np.interp(way + d, way, work) - work) for d in (reach, -reach))
    fall = (behind - ahead) / (_SUDDEN * np.maximum(behind, ahead) + 1e-300)
    wanted = way + reach * np.clip(fall, -1, 1)
    # Where two loads reach into the same valley, they meet in the middle.
    least = np.maximum.accumulate(np.where(fall > 0, wanted, -np.inf))
    most = _from_the_end(np.where(fall < 0, wanted, np.inf))
    moved = (np.clip(way, least, most) + np.maximum(np.minimum(way, most), least)) / 2
    stops = (sense == 0) | (sense != np.roll(sense, 1))
    last_stop = np.maximum.accumulate(np.where(stops, way, -np.inf))
    moved = np.clip(moved, last_stop, _from_the_end(np.where(stops, way, np.inf)))
    travel = block.travel + (sense * (moved - way))[size : 2 * size + 1]
    # Summed from the steps, so that rounding never turns the gear backwards.
    steps = np.sign(steps[:size]) * np.abs(np.diff(travel))
    return block.along(np.cumsum(np.append(travel[0], steps)))
