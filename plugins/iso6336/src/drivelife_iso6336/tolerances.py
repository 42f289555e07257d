"""Flank tolerances after ISO 1328-1. Sizes are in mm, tolerances in µm."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._numbers import Array, array, clip, where
from ._tables import table

__all__ = ["Tolerances", "tolerances_1995", "tolerances_2013"]


class Tolerances(NamedTuple):
    """Single pitch, profile form and helix slope: the three that ISO 6336 uses."""

    f_pT: Array
    f_falpha: Array
    f_Hbeta: Array


def _of_class(accuracy: ArrayLike, *class_5: Array) -> Tolerances:
    scale = 2 ** ((array(accuracy) - 5) / 2)
    return Tolerances(*[_rounded(value * scale) for value in class_5])


def _rounded(value: Array) -> Array:
    steps = where(value > 10, 1, where(value >= 5, 2, 10))
    return np.floor(value * steps + (0.5 + 1e-9)) / steps


def tolerances_2013(accuracy: ArrayLike, d: ArrayLike, m_n: ArrayLike, b: ArrayLike) -> Tolerances:
    """ISO 1328-1:2013, for classes 1 to 11, d 5 to 15000, m_n 0.5 to 70 and b 4 to 1200.

    >>> [float(value) for value in tolerances_2013(5, 141.34, 8, 100)]
    [8.5, 9.5, 8.0]
    """
    d, m_n, b = array(d), array(m_n), array(b)
    return _of_class(
        accuracy,
        0.001 * d + 0.4 * m_n + 5,
        0.55 * m_n + 5,
        0.05 * np.sqrt(d) + 0.35 * np.sqrt(b) + 4,
    )


def _range_mean(name: str, value: ArrayLike) -> Array:
    """Outside all ranges, the value itself."""
    limits, value = array(table("ranges_1995")[name]), array(value)
    upper = clip(np.searchsorted(limits, value * (1 - 1e-12)), 1, len(limits) - 1)
    inside = (limits[0] <= value) & (value <= limits[-1])
    return where(inside, np.sqrt(limits[upper - 1] * limits[upper]), value)


def tolerances_1995(accuracy: ArrayLike, d: ArrayLike, m_n: ArrayLike, b: ArrayLike) -> Tolerances:
    """ISO 1328-1:1995, for grades 0 to 12, d 5 to 10000, m_n 0.5 to 70 and b 4 to 1000."""
    root_d, m_n = np.sqrt(_range_mean("d", d)), _range_mean("m_n", m_n)
    return _of_class(
        accuracy,
        0.3 * (m_n + 0.4 * root_d) + 4,
        2.5 * np.sqrt(m_n) + 0.17 * root_d + 0.5,
        0.07 * root_d + 0.45 * np.sqrt(_range_mean("b", b)) + 3,
    )
