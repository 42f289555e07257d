"""How much a load matters, whatever method will rate it.

Its importance is the sum of three shares: of the cycles, which a bearing under constant forces
feels; of the damage at a bearing's slope; and of the damage, at a gear's slope, of only the loads
as heavy or heavier. The last one keeps the loads fine around any endurance limit, and keeps a
rare peak from making all else look negligible.
"""

from __future__ import annotations

import numpy as np

from ._grid_kernels import CLASSES
from ._jit import kernel
from ._types import Array, Integers

# The middle of each class
_SIZES = np.exp2((np.arange(CLASSES) + 0.5) / 8 - 128)
_BEARING, _GEAR = _SIZES**3, _SIZES**6
# The importance of all cycles by their mere number. No tooth feels it, but pictures do.
BY_NUMBER, TEETH_BY_NUMBER = 0.3, 0.01


@kernel
def weigh(totals: Array, by_number: float, shares: Array) -> None:
    """From the cycles in ``totals[family, class of size]``, the importance of one cycle of each.

    A family is rated apart from the others, so its damage is all that counts for its loads.
    """
    count, wholes = 0.0, np.full(len(totals), 1e-300)
    for family in range(len(totals)):
        for size in range(CLASSES):
            if totals[family, size]:
                count += totals[family, size]
                wholes[family] += totals[family, size] * _BEARING[size]
    for family in range(len(totals)):
        heavier = 1e-300
        for size in range(CLASSES - 1, -1, -1):
            if totals[family, size] > 1e-100:
                heavier += totals[family, size] * _GEAR[size]
                by_damage = _GEAR[size] / heavier + _BEARING[size] / wholes[family]
                shares[family, size] = by_damage + by_number / count


def of_bins(sizes: Array, cycles: Array, families: Integers, by_number: float = BY_NUMBER) -> Array:
    """The importance of each bin of a spectrum."""
    if not len(sizes):
        return np.zeros(0)
    # Numbered without gaps, and without the sorting that numpy.unique would do
    families = families - families.min()
    numbers = np.cumsum(np.bincount(families) > 0) - 1
    octaves = (np.abs(sizes).view(np.int64) >> 49) - 8 * (1023 - 128)
    classes = numbers[families] * CLASSES + np.clip(octaves, 0, CLASSES - 1)
    sums = np.bincount(classes, cycles, (numbers[-1] + 1) * CLASSES)
    totals = np.asarray(sums, dtype=float).reshape(-1, CLASSES)
    shares = np.zeros_like(totals)
    weigh(totals, by_number, shares)
    return np.asarray(cycles * shares.ravel()[classes])
