"""The inner loops of type C: how the loads of each tooth pair up.

A tooth is unloaded between meshings. Of a run of loads on one flank, rainflow therefore closes
all but the largest as pulsating cycles, and only the largest of each run meet the four-point rule.
"""

from __future__ import annotations

import numpy as np

from ._jit import kernel
from ._types import Array, Integers

# An extreme is a signed LOAD, and the MESH, TORQUE and SPEED that it came from.
LOAD, MESH, TORQUE, SPEED, EXTREME = range(5)
# A sweep is an extreme that COUNT teeth meet in a row, from TOOTH upwards. It has a CELL on the
# type A grid, or -1. With a COUNT of 0, one tooth meets it, but only as its run's largest load.
# A peak within a contact has REPLACED the next meshing at some place.
TOOTH, COUNT, CELL, REPLACED, SWEEP = range(EXTREME, 9)
# A cycle is a mesh, torque and speed for flank 0 and for flank 1, then its tooth and count.
CYCLE, ALL_TEETH = 8, -1
# Unsigned indices spare numba's test for negative ones.
_1, _2, _3 = np.array([1, 2, 3], dtype=np.uint64)


@kernel
def pair_loads(
    sweeps: Array, stacks: Array, depths: Integers, apart: bool, cycles: Array
) -> tuple[int, int]:
    """Take the largest load of each tooth's runs out of the sweeps' COUNT, and pair them.

    ``stacks[tooth, :depth]`` is a tooth's residue, and the entry above it the largest load of its
    open run. A sweep of the MESH -1 only ends runs. Returns the sweep at which ``stacks`` or
    ``cycles`` was full, and the number of cycles: of each tooth ``apart``, or of all together.
    """
    teeth, room = stacks.shape[0], stacks.shape[1]
    # Widths that the compiler knows make the indexing cheap.
    sweeps, cycles = sweeps.reshape(len(sweeps), SWEEP), cycles.reshape(len(cycles), CYCLE)
    stacks = stacks.reshape(teeth, room, EXTREME)
    held, source = np.empty(teeth), np.full(teeth, -1)
    deepest, found, done = 0, np.uint64(0), len(sweeps)
    for i in range(teeth):
        held[i] = stacks[i, depths[i], LOAD]
        deepest = max(deepest, depths[i])
    # While all teeth hold more than `floor` on one flank, a lighter load there changes nothing.
    floor, touched = 0.0, 0

    def settle(tooth: np.uint64) -> np.uint64:
        top = np.uint64(depths[tooth])
        stacks[tooth, top, LOAD] = held[tooth]
        if source[tooth] >= 0:
            sweep = np.uint64(source[tooth])
            for k in (MESH, TORQUE, SPEED):
                stacks[tooth, top, k] = sweeps[sweep, k]
            sweeps[sweep, COUNT] -= 1
        return top

    def emit(tooth: np.uint64, last: np.uint64, paired: bool, row: np.uint64) -> np.uint64:
        side = _3 * np.uint64(stacks[tooth, last, LOAD] < 0)
        for k in (_1, _2, _3):
            cycles[row, side + k - _1] = stacks[tooth, last, k]
            cycles[row, _2 - side + k] = stacks[tooth, last - _1, k] if paired else -1.0 * (k == _1)
        cycles[row, 6], cycles[row, 7] = np.int64(tooth) if apart else ALL_TEETH, 1.0
        # Neighbouring teeth mostly close the same cycle.
        same = row > 0 and cycles[row, 1] == cycles[row - _1, 1]
        if same:
            for column in range(7):
                same &= cycles[row, column] == cycles[row - _1, column]
            cycles[row - _1, 7] += same
        return np.uint64(row + _1 - np.uint64(same))

    for sweep in range(len(sweeps)):
        ends, load = sweeps[sweep, MESH] < 0, sweeps[sweep, LOAD]
        if load == 0 and not ends:
            sweeps[sweep, COUNT] = 0
            continue
        sign = 1.0 if load > 0 else -1.0
        if sign * floor >= sign * load and not ends:
            continue
        if deepest + 1 >= room or np.int64(found) + teeth * (deepest + 2) >= len(cycles):
            done = sweep
            break
        if sign * floor < 0:
            floor = 0.0
        first, width = int(sweeps[sweep, TOOTH]), int(min(max(sweeps[sweep, COUNT], 1), teeth))
        for number in range(first, first + width):
            tooth = np.uint64(number - teeth * (number >= teeth))
            largest = sign * held[tooth]
            if largest > 0 and not ends:
                if sign * load <= largest:
                    continue
                if source[tooth] < 0:  # it was taken out of an earlier call's sweeps
                    found = emit(tooth, np.uint64(depths[tooth]), False, found)
            elif largest != 0:
                top = settle(tooth)
                while top >= _3 and (
                    (abs(stacks[tooth, top - _2, LOAD]) <= abs(stacks[tooth, top, LOAD]))
                    & (abs(stacks[tooth, top - _1, LOAD]) <= abs(stacks[tooth, top - _3, LOAD]))
                ):
                    found = emit(tooth, top - _1, True, found)
                    for k in range(EXTREME):
                        stacks[tooth, top - _2, k] = stacks[tooth, top, k]
                    top -= _2
                depths[tooth] = top + _1
                deepest = max(deepest, depths[tooth])
            held[tooth], source[tooth] = load, -1 if ends else sweep
        touched += width
        if touched >= 2 * teeth:
            least, touched = np.inf, 0
            for i in range(teeth):
                least = min(least, sign * held[i])
                if least <= 0:
                    break
            floor = sign * max(least, 0.0)
    for i in range(teeth):
        settle(np.uint64(i))
    return done, int(np.int64(found))


@kernel
def count_pulsating(sweeps: Array, apart: bool, sums: Array, cycles: Array) -> int:
    """Add what is left of the sweeps to ``sums[cell, mesh]``.

    Those without a cell become ``cycles``, whose number is returned.
    """
    row, sweeps = np.uint64(0), sweeps.reshape(len(sweeps), SWEEP)
    for i in range(len(sweeps)):
        mesh, count = sweeps[i, MESH], sweeps[i, COUNT]
        torque, speed = sweeps[i, TORQUE], sweeps[i, SPEED]
        if count <= 0:
            continue
        if sweeps[i, CELL] >= 0:
            cell, own = np.uint64(np.int64(sweeps[i, CELL])), np.uint64(np.int64(mesh))
            sums[cell, own] += count
            continue
        side = _3 * np.uint64(sweeps[i, LOAD] < 0)
        cycles[row, side], cycles[row, side + _1], cycles[row, side + _2] = mesh, torque, speed
        side = _3 - side
        cycles[row, side], cycles[row, side + _1], cycles[row, side + _2] = -1.0, 0.0, 0.0
        cycles[row, 6] = sweeps[i, TOOTH] if apart and count == 1 else ALL_TEETH
        cycles[row, 7] = count
        row += _1
    return int(np.int64(row))
