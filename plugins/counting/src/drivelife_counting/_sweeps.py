"""The loads that a block puts on a gear's teeth, in the order in which each tooth meets them."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from . import _sweep_kernels as kernels
from ._block import Block
from ._contact_kernels import MOST_PEAKS, PITCHES, SAMPLE
from ._contacts import Found
from ._gearing import Gearing
from ._grid import BLOCK
from ._scratch import scratch
from ._tooth_kernels import SWEEP
from ._types import Array

_NO_CELLS = np.full(BLOCK, -1, dtype=np.int32)


class Sweeps:
    """Of a block's meshings and of the peaks ``found`` in its contacts, at a gear's ``own`` places.

    They come in parts, of which each overwrites the last. With ``sums``, they name their cells.
    """

    def __init__(
        self, block: Block, found: Found, gearing: Gearing, own: Array, sums: Array | None
    ) -> None:
        self._block, self._found, self._gearing, self._own = block, found, gearing, own
        size, self._loads = len(block.points), gearing.ranked_in(block)
        self._sums = sums
        self._cells = _NO_CELLS[:size] if sums is None or not block.cells else block.cells.number
        self._peaks = scratch("peaks", len(found.peaks), SWEEP)
        ranks = gearing.ranked(found.peaks[:, :2].copy())
        kernels.own_peaks(found.peaks, ranks, own, gearing.teeth, self._peaks)
        self._samples = np.full(len(found.peaks) + 1, size)
        self._samples[:-1] = found.peaks[:, SAMPLE]

    def tooth_by_tooth(self, skipped: Array, passed: Array) -> Iterator[Array]:
        """See ``step_teeth``."""
        return self._parts(kernels.step_teeth, skipped, passed)

    def sample_by_sample(self) -> Iterator[Array]:
        """Meshings that surely pair with no other go straight to the ``sums``."""
        block, (travel, places) = self._block, (self._found.travel, self._found.places)
        met = self._found.meshings
        if self._sums is not None and len(self._loads) == 1 and self._gearing.gap:
            size, pitch = len(block.points), 1 / places[0, PITCHES]
            loads, limits = (block.points, self._loads[0], self._own), scratch("limits", size)
            kernels.limit_lesser(
                block.runs(), *loads, travel, pitch, self._gearing.cover * pitch, limits
            )
            every, met = met, scratch("met", size)
            kernels.count_lesser(*loads, limits, self._samples, every, self._cells, met, self._sums)
        return self._parts(kernels.sweep_teeth, met)

    def _parts(self, kernel: Callable[..., tuple[int, int]], *more: Array) -> Iterator[Array]:
        points, found, teeth = self._block.points, self._found, self._gearing.teeth
        loads = points, self._loads, self._cells, found.travel, found.places, self._own, teeth
        least = len(self._own) * (2 * teeth + (1 + MOST_PEAKS) * kernels.BATCH)
        room, done = scratch("sweeps", BLOCK // 2 + least, SWEEP), 0
        while done < len(points):
            done, filled = kernel(*loads, self._peaks, self._samples, done, room, *more)
            yield room[:filled]
