"""numpy's functions, with a short cut for single numbers, on which they take ten times as long.

Single numbers are numpy's own floats, so they overflow and divide by zero as arrays do.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_FLOAT: Any = np.float64
_NUMBERS = frozenset({np.float64, float, int})
_FLAGS = frozenset({np.bool_, bool})


def array(values: Any) -> Array:
    if type(values) is _FLOAT:
        return values  # type: ignore[no-any-return]
    return _FLOAT(values) if type(values) in _NUMBERS else np.asarray(values, dtype=float)


def minimum(a: Any, b: Any) -> Any:
    if type(a) in _NUMBERS and type(b) in _NUMBERS:
        return _FLOAT(a if a < b or a != a else b)
    return np.minimum(a, b)


def maximum(a: Any, b: Any) -> Any:
    if type(a) in _NUMBERS and type(b) in _NUMBERS:
        return _FLOAT(a if a > b or a != a else b)
    return np.maximum(a, b)


def clip(values: Any, low: float, high: float) -> Any:
    return minimum(maximum(values, low), high)


def where(condition: Any, a: Any, b: Any) -> Array:
    if type(condition) in _FLAGS and type(a) in _NUMBERS and type(b) in _NUMBERS:
        return _FLOAT(a if condition else b)  # type: ignore[no-any-return]
    return array(np.where(condition, a, b))


def anywhere(condition: Any) -> bool:
    return bool(condition if type(condition) in _FLAGS else np.count_nonzero(condition))


def everywhere(condition: Any) -> bool:
    return bool(condition if type(condition) in _FLAGS else condition.all())


def lowest(values: Any) -> float:
    return float(values if type(values) in _NUMBERS else np.min(values))


def highest(values: Any) -> float:
    return float(values if type(values) in _NUMBERS else np.max(values))
