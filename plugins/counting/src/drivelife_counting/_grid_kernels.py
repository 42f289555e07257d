"""The inner loops of the grid.

A load on its way to a cell is an entry: eight numbers, which is one line of a processor's cache.
A cell is a row of the same form, and holds the sum of its entries. Cells are the leaves of trees.
"""

from __future__ import annotations

import numpy as np

from ._instructions import add_four, prefetch
from ._jit import kernel
from ._types import Array, Links, Words

# An entry has two loads, each with its speed (or mean). Its group and their signs and exponents
# are its ROOT, and their mantissas its PATH from there. Then its class of SIZE, and five sums.
ROOT, PATH, SIZE, WEIGHT, SUMS, ENTRY = 0, 1, 2, 3, 4, 8
# The sums of type A. Those of a cycle are its count times each of its two loads and speeds.
SECONDS, TORQUE_SECONDS, SPEED_SECONDS, TORQUE_TURNS = range(SUMS, ENTRY)
GROUP = np.uint64(36)  # its place in a root, counted from 1
# Classes of size are an eighth of an octave wide, over the range of single precision.
CLASSES = 2**11
# After the classes of four families comes one for the loads that must stay as they are.
EXACT = 4 * CLASSES
BATCH = 256  # entries

# For each level, the bits of the mantissa of a load and of its speed, and the importance that a
# cell holds: no more than would leave it unsplit as a stored bin.
_LADDER = (
    (0, 0, 2e-6),
    (2, 0, 1e-5),
    (3, 1, 4e-5),
    (4, 2, 1.5e-4),
    (5, 3, 7e-4),
    (6, 4, 2e-3),
    (7, 5, 2e-3),
    (9, 5, 2e-3),
    (10, 6, 2e-3),
    (11, 7, 2e-3),
    (12, 8, np.inf),
)
LIMITS = np.array([limit for *_, limit in _LADDER])

_LINE = np.uint64(8 * ENTRY)  # bytes
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)
_1, _2, _4, _9, _18, _40 = np.array([1, 2, 4, 9, 18, 40], dtype=np.uint64)


def _paths(column: int) -> Words:
    """What each mantissa adds to a path: of the four bits of a level, the lowest two."""
    bits = [int(level[column]) for level in _LADDER]
    mantissas, paths = np.arange(2 ** bits[-1]), np.zeros(2 ** bits[-1], dtype=np.int64)
    for level, more in enumerate(np.diff(bits)):
        digit = mantissas >> bits[-1] - bits[level + 1] & 2**more - 1
        paths |= digit << 4 * level + column
    return paths.astype(np.uint64)


_LOAD_PATHS, _SPEED_PATHS = _paths(0), _paths(1)


@kernel
def size_class(size: float) -> int:
    place = (np.float64(abs(size)).view(np.int64) >> 49) - 8 * (1023 - 128)
    return min(max(int(place), 0), CLASSES - 1)


@kernel
def _words(rows: Array) -> Words:
    """A width that the compiler knows makes the indexing cheap."""
    return rows.view(np.uint64).reshape(len(rows), ENTRY)


@kernel
def _place(load: float, speed: float) -> tuple[np.uint64, np.uint64]:
    """Their 18 bits of a root, and their part of a path."""
    one, other = np.float32(load).view(np.uint32), np.float32(speed).view(np.uint32)
    root = np.uint64(one >> 23) << _9 | np.uint64(other >> 23)
    return root, _LOAD_PATHS[one >> 11 & 4095] | _SPEED_PATHS[other >> 15 & 255]


@kernel
def enter_samples(
    seconds: Array, points: Array, totals: Array, extremes: Array, entries: Array
) -> None:
    """The entries of type A, whose weight is added to ``totals[class]``.

    The families are the torque's two signs by turns, then both at rest by time: a shaft's torque
    may still come and go there. New ``extremes`` stay exact: a shaft's proof refers to them.
    """
    entries, points = entries.reshape(len(entries), ENTRY), points.reshape(len(points), 2)
    words, where = _words(entries), np.full(4, -1)
    for i in range(len(seconds)):
        time, torque, speed = seconds[i], points[i, 0], points[i, 1]
        turns, rests = time * abs(speed), speed == 0
        own = np.uint64(size_class(torque) + CLASSES * ((torque < 0) + 2 * rests))
        weight = time if rests else turns
        totals[own] += weight
        root, words[i, PATH] = _place(torque, speed)
        words[i, ROOT], words[i, SIZE] = (
            np.uint64(1 + 2 * (torque == 0) + rests) << GROUP | root,
            own,
        )
        entries[i, WEIGHT], entries[i, SECONDS] = weight, time
        entries[i, TORQUE_SECONDS], entries[i, SPEED_SECONDS] = torque * time, speed * time
        entries[i, TORQUE_TURNS] = torque * turns
        if (torque > min(extremes[0], extremes[2])) | (-torque > min(extremes[1], extremes[3])):
            turning = torque * (turns > 0)
            for k, size in enumerate((torque, -torque, turning, -turning)):
                if size > extremes[k]:
                    extremes[k], where[k] = size, i
    for row in where:
        if row >= 0:
            words[row, SIZE] = EXACT


@kernel
def enter_cycles(cycles: Array, meshes: int, teeth: int, totals: Array, extremes: Array) -> None:
    """Turn rows of cycles into entries, in place. The heaviest so far stays exact."""
    cycles = cycles.reshape(len(cycles), ENTRY)
    words, heaviest, where = _words(cycles), extremes[0], -1
    for i in range(len(cycles)):
        one, one_speed, other, other_speed = cycles[i, 1], cycles[i, 2], cycles[i, 4], cycles[i, 5]
        count = cycles[i, 7]
        pair = (cycles[i, 0] + 1) * (meshes + 1) + cycles[i, 3] + 1
        group = np.uint64(np.int64(pair * (teeth + 1) + cycles[i, 6] + 2))
        size = max(abs(one), abs(other)) + 0.5 * min(abs(one), abs(other))
        own = np.uint64(size_class(size))
        totals[own] += count
        if size > heaviest and count > 0:
            heaviest, where = size, i
        first, second = _place(one, one_speed), _place(other, other_speed)
        words[i, ROOT] = group << GROUP | first[0] << _18 | second[0]
        words[i, PATH], words[i, SIZE] = first[1] | second[1] << _2, own
        cycles[i, WEIGHT] = count
        cycles[i, SUMS], cycles[i, SUMS + 1] = count * one, count * one_speed
        cycles[i, SUMS + 2], cycles[i, SUMS + 3] = count * other, count * other_speed
    if where >= 0:
        words[where, SIZE], extremes[0] = EXACT, heaviest


@kernel
def fill_cells(
    entries: Array,
    shares: Array,
    time_share: float,
    limits: Array,
    branches: int,
    roots: Words,
    links: Links,
    table: Array,
    sizes: Links,
    cells: Links,
) -> int:
    """Add each entry to the cell on its path, unless that would exceed its level's ``limits``.

    Such a cell is closed, and ``branches`` take its place. A unit of weight has the importance
    ``shares[class]``, and a second ``time_share``. ``roots`` is a hash table of each tree's
    first place in ``links``. A link is 0, the first of some branches, or the complement of a cell's
    number. ``sizes`` are the cells, links and roots in use. Stops when one of them may run out, and
    returns how many entries have their number in ``cells``.
    """
    entries, table = entries.reshape(len(entries), ENTRY), table.reshape(len(table), ENTRY)
    words, keys, roots = _words(entries), _words(table), roots.reshape(len(roots), 2)
    wrap, digit = np.uint64(len(roots) - 1), np.uint64(branches - 1)
    slots, levels = np.empty(BATCH, np.uint32), np.empty(BATCH, np.uint32)
    paths = np.empty(BATCH, np.uint64)
    sums, terms = np.uint64(table.ctypes.data + 8 * SUMS), np.uint64(entries.ctypes.data + 8 * SUMS)
    for start in range(0, len(entries), BATCH):
        if sizes[0] + BATCH > len(table) or sizes[1] + BATCH * branches * len(limits) > len(links):
            return start
        if 4 * sizes[2] > len(roots):
            return start
        first, size = np.uint64(start), min(BATCH, len(entries) - start)
        for k in range(size):
            root, paths[k] = words[first + np.uint64(k), ROOT], words[first + np.uint64(k), PATH]
            slot = root * _SCRAMBLE >> _40 & wrap
            while roots[slot, 0] != root:
                if not roots[slot, 0]:
                    roots[slot, 0], roots[slot, 1] = root, sizes[1]
                    sizes[1], sizes[2] = sizes[1] + 1, sizes[2] + 1
                    break
                slot = slot + _1 & wrap
            slots[k], levels[k] = roots[slot, 1], 0

        # Most of a batch descends without a branch, so that the waits for memory overlap.
        for depth in range(len(limits)):
            shift, going = np.uint64(4 * depth), 0
            for k in range(size):
                link = links[slots[k]]
                below = np.uint32(link) + np.uint32(paths[k] >> shift & digit)
                slots[k] = below if link > 0 else slots[k]
                levels[k] += link > 0
                going += link > 0
            if going < BATCH // 8:
                break
        for k in range(size):
            prefetch(np.uint64(table.ctypes.data) + np.uint64(~links[slots[k]] * 8 * ENTRY))

        for k in range(size):
            i, slot, level = first + np.uint64(k), np.uint64(slots[k]), np.uint64(levels[k])
            share = shares[words[i, SIZE]]
            own = entries[i, WEIGHT] * share + entries[i, SECONDS] * time_share
            while True:
                link = links[slot]
                if link < 0:
                    cell = np.uint64(~link)
                    held = table[cell, WEIGHT] * share + table[cell, SECONDS] * time_share
                    if not own + held > limits[level]:
                        break
                elif link == 0 and not own > limits[level]:
                    cell = np.uint64(sizes[0])
                    links[slot], keys[cell, ROOT] = ~sizes[0], words[i, ROOT]
                    sizes[0] += 1
                    break
                if link <= 0:
                    link = links[slot] = sizes[1]
                    sizes[1] += branches
                slot, level = np.uint64(link) + (paths[k] >> _4 * level & digit), level + _1
            table[cell, WEIGHT] += entries[i, WEIGHT]
            add_four(sums + _LINE * cell, terms + _LINE * i)
            cells[i] = cell
    return len(entries)
