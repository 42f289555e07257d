"""Rows of loads at many operating points: planned once, and worked out for each block.

Most are zero, constant, or the same as another. None of these costs any work for each point.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence

import attrs
import numpy as np

from .._base.numerics import Array, Indices
from .._mechanics.terms import CONSTANT

Combine = Callable[[Sequence[np.ndarray], Indices, Array], Iterable[Array]]


@attrs.frozen(eq=False)
class _Sum:
    """Of the terms, by a ``form`` as ``Counter.combine`` takes it."""

    form: np.ndarray


@attrs.frozen(eq=False)
class _Call:
    function: Callable[..., Array]
    rows: tuple[Row, ...]


Row = float | _Sum | _Call


def is_steady(values: Array) -> bool:
    """Whether it is one number, broadcast."""
    return not values.strides[0]


def is_zero(values: Array) -> bool:
    return not (values.strides[0] or values[0])


def steady(value: float, size: int) -> Array:
    """As ``numpy.broadcast_to``, in a fifth of the time."""
    return np.ndarray(size, float, struct.pack("d", value), strides=(0,))


def combined(forms: Sequence[np.ndarray], cases: Indices, terms: Array) -> Iterator[Array]:
    """See ``Counter.combine``."""
    for form in forms:
        total = np.zeros(len(cases), form.dtype)
        for term in np.flatnonzero(form.any(axis=0)):
            total += form[:, term][cases] * terms[term]
        yield np.abs(total) if np.iscomplexobj(form) else total


class Recipe:
    """What is asked of it twice is one row."""

    def __init__(self) -> None:
        self._rows: dict[Hashable, Row] = {}

    def linear(self, form: np.ndarray) -> Row:
        """Of factors by case and term. Complex ones give the magnitude of their sum."""
        first = form[0, CONSTANT]
        if not np.delete(form, CONSTANT, axis=1).any() and (form[:, CONSTANT] == first).all():
            return float(abs(first) if np.iscomplexobj(form) else first) + 0.0
        return self._rows.setdefault((form + 0.0).tobytes(), _Sum(form))

    def call(self, function: Callable[..., Array], *rows: Row) -> Row:
        if all(isinstance(row, float) for row in rows):
            return float(function(*np.array(rows)[:, None])[0])
        return self._rows.setdefault((function, rows), _Call(function, rows))

    def plus(self, one: Row, two: Row) -> Row:
        return one if two == 0 else two if one == 0 else self.call(np.add, one, two)

    def where(self, condition: Row, one: Row, two: Row) -> Row:
        if isinstance(condition, float):
            return one if condition else two
        return one if one == two else self.call(np.where, condition, one, two)


@attrs.frozen(eq=False)
class Rows:
    """Those of a recipe, at points that each have one of the ``cases`` and values of ``terms``."""

    cases: Indices
    terms: Array

    def of(
        self, wanted: Mapping[str, Row | Array], combine: Combine = combined
    ) -> dict[str, Array]:
        """Arrays stay as they are. All sums are made in one pass over the terms."""
        rows = dict.fromkeys(_needed(r for r in wanted.values() if not isinstance(r, np.ndarray)))
        sums = [row for row in rows if isinstance(row, _Sum)]
        found = combine([row.form for row in sums], self.cases, self.terms) if sums else ()
        made: dict[Row, Array] = dict(zip(sums, found, strict=True))
        for row in rows:
            if isinstance(row, _Call):
                made[row] = row.function(*(made[own] for own in row.rows))
            elif isinstance(row, float):
                made[row] = steady(row, len(self.cases))
        return {n: row if isinstance(row, np.ndarray) else made[row] for n, row in wanted.items()}


def _needed(rows: Iterable[Row]) -> Iterator[Row]:
    """Each after those that it is made of."""
    for row in rows:
        if isinstance(row, _Call):
            yield from _needed(row.rows)
        yield row
