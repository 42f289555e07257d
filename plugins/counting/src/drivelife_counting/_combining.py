"""Loads as sums of terms, a piece at a time, so that each term is fetched from memory once."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ._cell_kernels import PIECE, next_piece
from ._instructions import prefetch
from ._jit import kernel
from ._scratch import scratch
from ._types import Array, Integers


def combine(forms: Sequence[np.ndarray], cases: Integers, terms: Array) -> Array:
    """See ``Counter.combine``."""
    whole = np.array(forms).transpose(0, 2, 1)
    factors = np.ascontiguousarray(np.stack([whole.real, whole.imag], axis=1))
    is_size = np.array([np.iscomplexobj(form) for form in forms])
    rows = np.empty((len(forms), len(cases)))
    cases, terms = np.ascontiguousarray(cases, np.int64), np.ascontiguousarray(terms, float)
    _combine(factors, is_size, cases, terms, scratch("sums", 2, PIECE), rows)
    return rows


@kernel
def _combine(
    factors: Array, is_size: np.ndarray, cases: Integers, terms: Array, sums: Array, rows: Array
) -> None:
    """``factors`` go by row, axis, term and case. Slices would cost as much as the sums."""
    start = 0
    while start < len(cases):
        end, uniform = next_piece(cases, start)
        first, size = np.uint64(start), np.uint64(end - start)
        for row in range(len(rows)):
            for i in range(start, end, 8):  # so that writing it waits for no memory
                prefetch(np.uint64(rows.ctypes.data) + np.uint64(8 * (row * len(cases) + i)))
            for axis in range(1 + is_size[row]):
                for i in range(size):
                    sums[axis, i] = 0
                for term in range(len(terms)):
                    factor = factors[row, axis, term, cases[first]]
                    if not uniform and factors[row, axis, term].any():
                        for i in range(size):
                            own = factors[row, axis, term, np.uint64(cases[first + i])]
                            sums[axis, i] += own * terms[term, first + i]
                    elif factor:
                        for i in range(size):
                            sums[axis, i] += factor * terms[term, first + i]
            if is_size[row]:
                for i in range(size):
                    rows[row, first + i] = np.sqrt(sums[0, i] ** 2 + sums[1, i] ** 2)
            else:
                for i in range(size):
                    rows[row, first + i] = sums[0, i]
        start = end
