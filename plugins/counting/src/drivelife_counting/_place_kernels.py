"""The inner loops that follow a load at places round a shaft.

A place sees swings that swell and fade, so few of its cycles lie between neighbouring turns. The
general rainflow, which is made for noise, takes four times as long for them.
"""

from __future__ import annotations

import math

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ._cell_kernels import as_pointer, largest_size
from ._cycle_bins import bin_cycles
from ._instructions import greater
from ._jit import kernel
from ._types import Array, Integers

# A step: the fixed load as the shaft sees it in mid-step; its size; and the least that a place sees
# of it then, if it passes the peak within the step
_SEEN_X, _SEEN_Y, _SIZE, _NEAR = range(4)
TILE = 512  # steps, which all places then find in the nearest cache
BASE = 3  # entries of a stack below the residue: NaN, with which no cycle closes
ABREAST = 8  # places, whose cycles are closed by turns
_1, _8, _16, _24, _63 = np.array([1, 8, 16, 24, 63], dtype=np.uint64)
_ROUNDING = 1e-9  # a peak right between two steps must not be missed by both

_PER_HALF_TURN = 1 / math.pi

# Of half turns
_SINE = tuple(
    (-1) ** k * math.pi ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(7, -1, -1)
)
_COSINE = tuple((-1) ** k * math.pi ** (2 * k) / math.factorial(2 * k) for k in range(7, -1, -1))


@kernel
def _series(factors: tuple[float, ...], x: float) -> float:
    """In powers of x². Unlike the library's functions, this runs as vectors."""
    a, b, c, d, e, f, g, h = factors
    x *= x
    return ((((((a * x + b) * x + c) * x + d) * x + e) * x + f) * x + g) * x + h


@kernel
def _lay_steps(before: Array, after: Array, x: Array, y: Array, steps: Array) -> None:
    seen_x, seen_y, size, near = steps[_SEEN_X], steps[_SEEN_Y], steps[_SIZE], steps[_NEAR]
    for i in range(len(x)):
        middle = (before[i] + after[i]) * _PER_HALF_TURN / 2
        whole = np.floor(middle + 0.5)
        rest, sign = middle - whole, 1 - 2 * (whole - 2 * np.floor(0.5 * whole))
        cos, sin = sign * _series(_COSINE, rest), sign * rest * _series(_SINE, rest)
        seen_x[i], seen_y[i] = x[i] * cos + y[i] * sin, x[i] * sin - y[i] * cos
    for i in range(len(x)):
        size[i] = np.sqrt(x[i] * x[i] + y[i] * y[i])
        near[i] = size[i] * (
            _series(_COSINE, (after[i] - before[i]) * _PER_HALF_TURN / 2) - _ROUNDING
        )


@kernel
def _history(steps: Array, cos: float, sin: float, out: Array) -> None:
    x, y, size, near = steps[_SEEN_X], steps[_SEEN_Y], steps[_SIZE], steps[_NEAR]
    for i in range(len(out)):
        seen = x[i] * cos - y[i] * sin
        out[i] = np.copysign(size[i], seen) if abs(seen) >= near[i] else seen


@kernel
def _with_turning(x: Array, y: Array, cos: float, sin: float, fixed: Array, out: Array) -> None:
    for i in range(len(out)):
        out[i] = fixed[i] + (x[i] * cos + y[i] * sin)


@kernel
def _add_turns(loads: Array, steps: int, rises: bool, turns: Array, count: int) -> int:
    """Of so many ``steps`` between ``loads``, 64 at a time. A level step counts as falling.

    Valleys are negated, so that one test for a cycle serves both kinds of turn.
    """
    carry, found, sign = np.uint64(rises), np.uint64(count), 1.0 if rises else -1.0
    for start in range(0, steps, 64):
        first = np.uint64(start)
        here = np.uint64(loads.ctypes.data) + _8 * first
        up = greater(here + _8, here)
        turned, carry = up ^ (up << _1 | carry), up >> _63
        while turned:
            turns[found] = sign * loads[first + trailing_zeros(turned)]
            found, turned, sign = found + _1, turned & (turned - _1), -sign
    return int(np.int64(found))


@kernel
def extremes(rows: tuple[Array, ...]) -> tuple[float, float]:
    """The longest of the steps, and a bound on their loads. See ``find_turns``."""
    loads = 0.0
    for i in range(2, len(rows)):
        loads += largest_size(rows[i])
    return largest_size(rows[1] - rows[0]), loads


@kernel
def find_turns(
    rows: tuple[Array, ...],
    start: int,
    places: Array,
    depths: Integers,
    latest: Array,
    turns: Array,
    counts: Integers,
    room: Array,
) -> int:
    """Follow the steps from ``start`` while all places have room for ``turns``; returns how far.

    The ``rows`` are the angles before and after each step, x and y of the fixed load, and those of
    the turning one, or empty ones. A place is the cosine and sine of its start, and of its angle.
    Its ``latest`` load is NaN at first. ``room`` is for the steps and two more rows.
    """
    # A place's loads follow its latest one, and start a line of the cache.
    joined, loads = room[_NEAR + 1][7:], room[_NEAR + 1][8:]
    has_turning = len(rows[4]) > 0
    fixed = room[_NEAR + 2] if has_turning else loads
    counts[:] = 0
    while start < len(rows[0]) and counts.max() + TILE < turns.shape[1]:
        size = min(TILE, len(rows[0]) - start)
        tile = slice(start, start + size)
        _lay_steps(rows[0][tile], rows[1][tile], rows[2][tile], rows[3][tile], room)
        own_fixed, own = fixed[:size], loads[:size]
        for p in range(len(places)):
            if p == 0 or places[p, 0] != places[p - 1, 0] or places[p, 1] != places[p - 1, 1]:
                _history(room, places[p, 0], places[p, 1], own_fixed)
            if has_turning:
                _with_turning(rows[4][tile], rows[5][tile], places[p, 2], places[p, 3], fixed, own)
            if np.isnan(latest[p]):
                latest[p], turns[p, 0], counts[p] = own[0], -own[0], 1
            joined[0], latest[p] = latest[p], own[-1]
            loads[size : size + -size % 64] = own[-1]
            rises = (depths[p] + counts[p] - BASE) % 2 == 1
            counts[p] = _add_turns(joined, size, rises, turns[p], counts[p])
        start += size
    return start


@kernel
def _step(turn: np.uint64, top: np.uint64, pair: np.uint64) -> tuple[np.uint64, ...]:
    """The four-point rule, on addresses: it closes a cycle, or lays the ``turn`` on the stack.

    A cycle's turns go into the ``pair``, each by whether its place on the stack is odd or even.
    There is no branch, since no processor could foresee it.
    """
    stack, new, odd = as_pointer(top - _24), as_pointer(turn)[0], top & _8
    before, last = stack[1], stack[2]
    closes = np.uint64((new >= before) & (stack[0] >= last))
    as_pointer(pair + odd)[0], as_pointer(pair + (odd ^ _8))[0], stack[3] = last, before, new
    return turn + _8 - _8 * closes, top + _8 - _24 * closes, pair + _16 * closes


@kernel
def _close(
    turns: Array, counts: Integers, stacks: Array, depths: Integers, pairs: Array
) -> Integers:
    """Of ABREAST places, since each step waits for the last. Returns their numbers of ``pairs``."""
    at, found = np.empty((ABREAST, 4), np.uint64), np.empty(ABREAST, np.int64)
    for p in range(ABREAST):
        at[p, 0], at[p, 1] = turns[p].ctypes.data, stacks[p][depths[p] :].ctypes.data
        at[p, 2], at[p, 3] = pairs[p].ctypes.data, at[p, 0] + _8 * np.uint64(counts[p])
    while (at[:, 0] < at[:, 3]).all():
        for _ in range((at[:, 3] - at[:, 0]).min() // _8):
            for p in range(ABREAST):
                at[p, 0], at[p, 1], at[p, 2] = _step(at[p, 0], at[p, 1], at[p, 2])
    for p in range(ABREAST):
        turn, top, pair, end = at[p]
        while turn < end:
            turn, top, pair = _step(turn, top, pair)
        found[p] = (pair - np.uint64(pairs[p].ctypes.data)) // _16
        depths[p] += counts[p] - 2 * found[p]
    return found


@kernel
def count_turns(
    turns: Array,
    counts: Integers,
    stacks: Array,
    depths: Integers,
    windows: Array,
    index: np.ndarray,
    bins: Array,
    used: Integers,
) -> None:
    """Lay each place's turns on its stack, and bin the cycles that they close."""
    most = stacks.shape[1] // 2 + 1
    low, high, keys = np.empty(most), np.empty(most), np.empty(most, np.uint16)
    pairs = np.empty((ABREAST, most, 2))
    for first in range(0, len(turns), ABREAST):
        some = slice(first, first + ABREAST)
        found = _close(turns[some], counts[some], stacks[some], depths[some], pairs)
        for p in range(first, first + ABREAST):
            # A stack starts with a valley.
            valley, size = np.int64(stacks[p].ctypes.data) // 8 % 2, np.uint64(0)
            own = pairs[p - first]
            for i in range(found[p - first]):
                least, largest = -own[i, valley], own[i, 1 - valley]
                low[size], high[size] = least, largest
                size += np.uint64(largest > least)
            if size:
                cycles = low[:size], high[:size]
                used[p] = bin_cycles(*cycles, keys, windows[p], index[p], bins[p], used[p])
