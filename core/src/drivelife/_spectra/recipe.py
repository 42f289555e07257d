"""Rows of loads at many operating points: planned once, and worked out for each block.

Most are zero, constant, or the same as another. None of these costs any work for each point.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Hashable

import attrs
import numpy as np

from .._base.numerics import Array
from .._mechanics.terms import CONSTANT

# Of a product of matrices. For a larger one BLAS starts threads, which cost more than they save.
_MULTIPLICATIONS = 2**18


@attrs.frozen(eq=False)
class _Sum:
    """Of the terms, by the recipe's form of this ``number``."""

    number: int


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


class Recipe:
    """What is asked of it twice is one row."""

    def __init__(self) -> None:
        self.forms: list[Array] = []
        self._rows: dict[Hashable, Row] = {}

    def linear(self, form: Array) -> Row:
        if not np.delete(form, CONSTANT).any():
            return float(form[CONSTANT]) + 0.0
        if (key := (form + 0.0).tobytes()) not in self._rows:
            self._rows[key] = _Sum(len(self.forms))
            self.forms.append(form)
        return self._rows[key]

    def call(self, function: Callable[..., Array], *rows: Row) -> Row:
        if all(isinstance(row, float) for row in rows):
            return float(function(*np.array(rows)[:, None])[0])
        return self._rows.setdefault((function, rows), _Call(function, rows))

    def plus(self, one: Row, two: Row) -> Row:
        return one if two == 0 else two if one == 0 else self.call(np.add, one, two)

    def where(self, condition: Row, one: Row, two: Row) -> Row:
        return one if one == two else self.call(np.where, condition, one, two)


class Rows(dict[Row, Array]):
    """Those of a recipe at some points, each made when it is first asked for."""

    def __init__(self, recipe: Recipe, terms: Array) -> None:
        self._recipe, self._terms = recipe, terms
        self._sums: list[Array] = []

    def __missing__(self, row: Row) -> Array:
        if isinstance(row, _Call):
            self[row] = row.function(*(self[own] for own in row.rows))
        elif isinstance(row, _Sum):
            if row.number >= len(self._sums):
                self._sums.extend(_product(self._recipe.forms[len(self._sums) :], self._terms))
            self[row] = self._sums[row.number]
        else:
            self[row] = steady(row, self._terms.shape[1])
        return self[row]


def _product(forms: list[Array], terms: Array) -> Array:
    factors, sums = np.array(forms), np.empty((len(forms), terms.shape[1]))
    step = max(_MULTIPLICATIONS // factors.size // 64, 1) * 64
    for start in range(0, terms.shape[1], step):
        np.matmul(factors, terms[:, start : start + step], out=sums[:, start : start + step])
    return sums
