"""The inner loops that sum an element's samples in cells."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from ._jit import kernel
from ._types import Array, Integers, Words

# The first sums of a cell. That of the speed is by time.
HOURS, WEIGHT, SPEED = range(3)
TOP = 3  # of an axis
LINE = 8  # sums, which lie in one line of the cache
PIECE = 2**9  # samples, so that their rows stay in the nearest cache
_SHORT = 64
SLOT_BITS, REGIME_BITS = 17, 12
_SCRAMBLE, _SHIFT = np.uint64(0x9E3779B97F4A7C15), np.uint64(64 - SLOT_BITS)


def _add_line(_: Any, address: Any, terms: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.VectorType(ir.DoubleType(), LINE)
        at, line = builder.inttoptr(arguments[0], kind.as_pointer()), kind(ir.Undefined)
        for i, term in enumerate(numba.core.cgutils.unpack_tuple(builder, arguments[1])):
            line = builder.insert_element(line, term, ir.IntType(32)(i))
        builder.store(builder.fadd(builder.load(at, align=8), line), at, align=8)
        return context.get_dummy_value()

    return numba.void(numba.uint64, terms), emit


def _as_pointer(_: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], ir.DoubleType().as_pointer())

    return numba.types.CPointer(numba.float64)(numba.uint64), emit


# Adds a LINE of floats to those at an address, as one vector.
add_line: Callable[[Any, tuple[float, ...]], None] = intrinsic(_add_line)
as_pointer: Callable[[Any], Any] = intrinsic(_as_pointer)


@kernel
def _row(address: np.uint64, start: int, stop: int) -> Array:
    """Rows come as addresses: numba has no quick way to take a varying number of arrays."""
    row: Array = numba.carray(as_pointer(address), stop)
    return row[start:]


@kernel
def largest_size(values: Array) -> float:
    """Or NaN, if there is one. As integers, their bits are compared as vectors."""
    top = np.int64(0)
    for i in range(len(values)):
        top = np.maximum(top, np.float64(abs(values[i])).view(np.int64))
    return float(np.int64(top).view(np.float64))


@kernel
def next_piece(labels: Integers, start: int) -> tuple[int, bool]:
    """Its end, and whether all its labels are one. It ends where they change, unless too soon."""
    own, differing = labels[start : start + PIECE], 0
    for i in range(len(own)):
        differing |= own[i] ^ own[0]
    if not differing:
        return start + len(own), True
    same = 1
    while own[same] == own[0]:
        same += 1
    return (start + same, True) if same >= _SHORT else (start + min(len(own), 4 * _SHORT), False)


@kernel
def _mark_beyond(
    values: Array, regimes: Integers, uniform: bool, bounds: Array, beyond: np.ndarray
) -> None:
    if uniform:
        low, high = bounds[regimes[0], 0], bounds[regimes[0], 1]
        for i in range(len(values)):
            beyond[i] |= (values[i] < low) | (values[i] > high)
    else:
        for i in range(len(values)):
            own = np.uint64(regimes[i])
            beyond[i] |= (values[i] < bounds[own, 0]) | (values[i] > bounds[own, 1])


@kernel
def _add_index(values: Array, knee: float, width: float, keys: Integers) -> None:
    """Signs never share a cell, and zero has one of its own."""
    if not knee:
        for i in range(len(keys)):
            index = np.int64(np.ceil(min(abs(values[i]) / width, 1e15)))
            keys[i] = keys[i] * 1_000_003 + (-index if values[i] < 0 else index)
        return
    scale, steps = 1 / knee, np.float32(math.log(2) / width)
    for i in range(len(keys)):
        # The bits of a float are nearly its logarithm, and a parabola does the rest.
        bits = np.float32(1 + abs(values[i]) * scale).view(np.int32)
        part = np.float32(bits & 0x7FFFFF) * np.float32(2.0**-23)
        octaves = np.float32((bits >> 23) - 127) + part * (
            np.float32(1.346) - np.float32(0.346) * part
        )
        index = np.int64(np.int32(octaves * steps)) + 1
        keys[i] = keys[i] * 1_000_003 + index * ((values[i] > 0) - np.int64(values[i] < 0))


@kernel
def _find_cells(
    keys: Integers, hours: Array, slots: np.ndarray, labels: Integers, used: int, cells: np.ndarray
) -> int:
    # First without a branch, so that the waits for memory overlap
    for i in range(len(keys)):
        cells[i] = slots[np.uint64(keys[i]) * _SCRAMBLE >> _SHIFT]
    for i in range(len(keys)):
        if labels[cells[i]] == keys[i] and cells[i]:
            continue
        slot = np.uint64(keys[i]) * _SCRAMBLE >> _SHIFT
        while slots[slot] and labels[slots[slot]] != keys[i]:
            slot = (slot + np.uint64(1)) & np.uint64(len(slots) - 1)
        if not slots[slot] and hours[i] > 0:
            slots[slot], labels[used], used = used, keys[i], used + 1
        cells[i] = slots[slot]
    return used


@kernel
def _weigh(rows: Words, start: int, stop: int, beyond: np.ndarray, terms: Array) -> None:
    """Loads count by revolutions, and at rest by time."""
    hours, speed = _row(rows[HOURS], start, stop), _row(rows[SPEED], start, stop)
    time, weight, way = terms[HOURS], terms[WEIGHT], terms[SPEED]
    for i in range(len(hours)):
        own = 0.0 if beyond[i] else hours[i]
        time[i], way[i] = own, own * speed[i]
        weight[i] = own * (abs(speed[i]) if speed[i] else 1.0)
    for column in range(SPEED + 1, len(rows)):
        values, weighed = _row(rows[column], start, stop), terms[column]
        for i in range(len(values)):
            weighed[i] = values[i] * weight[i]


@kernel
def sum_samples(
    regimes: Integers,
    rows: Words,
    start: int,
    axes: Array,
    bounded: Integers,
    bounds: Array,
    beyond: np.ndarray,
    slots: np.ndarray,
    labels: Integers,
    sums: Array,
    used: int,
) -> tuple[int, int]:
    """Add samples from ``start`` while there is room; returns how far, and ``used``.

    There is a row for each column of the ``sums``, which go by line and cell. An axis is a column,
    or -1 for a load that is zero, with its knee, width and top. If samples exceed a top, it is
    raised to them and none is added. ``labels`` has each cell's key, which ends in its regime.
    Samples are marked as ``beyond`` by the ``bounds`` of the columns ``bounded``, and then count
    for no hours. Such samples make no cell: they go to cell 0, if theirs is not there.
    """
    fits, stop = True, len(regimes)
    for axis in axes:
        top = largest_size(_row(rows[int(axis[0])], start, stop)) if axis[0] >= 0 else 0.0
        if top > axis[TOP]:
            axis[TOP], fits = top, False
    all_keys, cells = np.empty(PIECE, np.int64), np.empty(PIECE, np.uint16)
    terms = np.zeros((LINE * len(sums), PIECE + LINE))
    while fits and start < stop and used + PIECE <= len(labels):
        end, uniform = next_piece(regimes, start)
        keys = all_keys[: end - start]
        keys[:] = 0
        for axis in axes:
            if axis[0] >= 0:
                _add_index(_row(rows[int(axis[0])], start, end), axis[1], axis[2], keys)
            else:
                for i in range(len(keys)):
                    keys[i] *= 1_000_003
        regime, out = regimes[start:end], beyond[start:end]
        for i in range(len(keys)):
            keys[i] = keys[i] << REGIME_BITS | regime[i]
        for i in range(len(bounded)):
            _mark_beyond(_row(rows[bounded[i]], start, end), regime, uniform, bounds[i], out)
        _weigh(rows, start, end, out, terms)
        used = _find_cells(keys, terms[HOURS], slots, labels, used, cells)
        for line in range(len(sums)):
            table, t = np.uint64(sums[line].ctypes.data), terms[LINE * line :]
            for i in range(len(keys)):
                own = t[0, i], t[1, i], t[2, i], t[3, i], t[4, i], t[5, i], t[6, i], t[7, i]
                add_line(table + np.uint64(8 * LINE) * cells[i], own)
        start = end
    return start, used
