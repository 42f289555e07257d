"""Array types, and the one root finder that the three answers need."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
# In tolerances. Over so short a step a smooth function is straight, and its end needs no look.
_NEAR = 10


def as_floats(values: Any) -> Array:
    found = np.asarray(values, dtype=float)
    return found if found.ndim else found.reshape(1)


def distinct(values: ArrayLike) -> NDArray[Any]:
    """In rising order. ``np.unique`` takes 20 ms at its first call, to import masked arrays."""
    ordered = np.sort(values, axis=None)
    return np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]])


def log(value: float) -> float:
    return math.log(value) if value > 0 else -math.inf


def largest_passing(
    excess: Callable[[float], float],
    start: float = 1.0,
    *,
    slope: float = 1.0,
    tolerance: float,
    strict: bool = False,
    affine: bool = False,
) -> float:
    """The largest x > 0 at which the rising function ``excess`` is not above zero.

    ``excess`` may jump and be infinite, as damage does at an endurance limit; ``slope`` guesses
    its rise per unit of ln x. If it rises ``strict``ly, a value next to zero ends the search.
    If it is about ``affine``, slope · ln(a x + b), as a gear's stress is, that guides the steps.
    Returns 0 or inf if it keeps its sign for 20 decades. SciPy's solvers neither take infinite
    values nor say on which side of a jump they stop.
    """
    origin = math.log(start)
    points = [(origin, excess(start))]
    fails = points[0][1] > 0
    margin = (tolerance if fails else -tolerance) / 4  # aims at the side that ends a strict search
    step = abs(points[0][1]) / slope
    step = min(max(step + margin if strict else 1.1 * step, 4 * tolerance), 4.0)
    zero = partial(_affine_zero, slope=slope) if affine else _zero

    def is_near(x: float) -> bool:
        reach = _NEAR * tolerance
        return abs(x - points[-1][0]) < reach and abs(points[-1][1]) < reach * slope

    while (points[-1][1] > 0) == fails:
        x = points[-1][0]
        if abs(x - origin) >= 46:
            return 0.0 if fails else math.inf
        if len(points) > 1:
            # At first, step just past where the zero seems to be, so as to find the nearest of
            # several; then widen the search.
            ahead = (zero(points) - x) * (-1 if fails else 1)
            near = len(points) <= (6 if strict else 2) and 0 < ahead < 4 * step
            step = 1.05 * ahead + tolerance if near else 4 * step
            if strict and _closes_in(points):
                if not fails and points[-1][1] > -tolerance * slope:
                    return math.exp(x)
                if is_near(end := zero(points) - tolerance / 4):
                    return math.exp(end)
                if 0 < ahead < 4 * abs(x - points[-2][0]):
                    step = max(ahead + margin, tolerance / 4)
        x += min(step, 46.5 - abs(x - origin)) * (-1 if fails else 1)
        points.append((x, excess(math.exp(x))))

    (low, y_low), (high, y_high) = sorted(points[-2:])
    widths = [math.inf] * 3
    while high - low > tolerance and not (strict and y_low > -tolerance * slope):
        x = zero(points) - strict * tolerance / 4  # aim at the side that ends the search
        if strict and is_near(x):
            return math.exp(x)
        # Bisect where the interpolation fails or has stalled.
        if not (low <= x <= high and math.isfinite(y_high - y_low)) or high - low > widths[-3] / 2:
            x = (low + high) / 2
        x = min(max(x, low + tolerance / 2), high - tolerance / 2)
        widths.append(high - low)
        y = excess(math.exp(x))
        points.append((x, y))
        if y > 0:
            high, y_high = x, y
        else:
            low, y_low = x, y
    return math.exp(low)


def _closes_in(points: list[tuple[float, float]]) -> bool:
    """Whether each step has at least halved the excess, so that the next may aim at its zero."""
    return len(points) < 7 and all(abs(b) < abs(a) / 2 for (_, a), (_, b) in pairwise(points))


def _affine_zero(points: list[tuple[float, float]], slope: float) -> float:
    """As ``_zero``, with both axes out of their logarithms."""
    if not all(abs(y) < 20 * slope for _, y in points[-3:]):
        return _zero(points)
    found = _zero([(math.exp(x), math.expm1(y / slope)) for x, y in points[-3:]])
    return math.log(found) if found > 0 else _zero(points)


def _zero(points: list[tuple[float, float]]) -> float:
    """x at y = 0, on the parabola x(y) through the last three points; NaN if there is none."""
    (x_1, y_1), (x_2, y_2) = points[-2:]
    if y_1 == y_2:
        return math.nan
    if len(points) == 2:
        return x_1 * (y_2 / (y_2 - y_1)) + x_2 * (y_1 / (y_1 - y_2))
    x_0, y_0 = points[-3]
    if y_0 in (y_1, y_2):
        return math.nan
    return (
        x_0 * (y_1 / (y_1 - y_0) * (y_2 / (y_2 - y_0)))
        + x_1 * (y_0 / (y_0 - y_1) * (y_2 / (y_2 - y_1)))
        + x_2 * (y_0 / (y_0 - y_2) * (y_1 / (y_1 - y_2)))
    )
