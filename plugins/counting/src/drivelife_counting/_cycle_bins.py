"""Type B in bins of a fixed fineness: a tenth of a grid's time, and far less of its memory."""

from __future__ import annotations

import numpy as np

from drivelife.spectra import TorqueCycles

from . import _merge
from ._jit import kernel
from ._scratch import aligned
from ._types import Array

# Bins are in 128ths of a signal's top by their mean, and in 64ths of an octave by their range plus
# a 15th of the top. The top is a little more than all its cycles span.
_MEANS, _RANGES = 128, 256
KEYS = _MEANS * _RANGES
_LOWEST, _HIGHEST, _TOP, _LIGHT, _WINDOW = range(5)
_MOST = 2**13  # bins of one signal
# Cycles that together do less than this share of the damage at a low slope get coarse bins.
_LIGHT_SHARE, _SLOPE = 0.01, 4


@kernel
def bin_cycles(
    low: Array,
    high: Array,
    keys: np.ndarray,
    window: Array,
    index: np.ndarray,
    bins: Array,
    used: int,
) -> int:
    """A bin is a count and the sums of lows and highs. Bin 0 stands for none."""
    lowest, highest, beyond = window[_LOWEST], window[_HIGHEST], False
    for i in range(len(low)):
        beyond |= (low[i] < lowest) | (high[i] > highest)
    if beyond:
        window[_LOWEST], window[_HIGHEST] = min(lowest, low.min()), max(highest, high.max())
        span = window[_HIGHEST] - window[_LOWEST]
        if span > 0.93 * window[_TOP]:
            window[_TOP], index[:] = max(1.5 * span, 1e-200), 0
    by_range, by_mean, light = 15 / window[_TOP], _MEANS / 2 / window[_TOP], window[_LIGHT]
    for i in range(len(low)):
        width = high[i] - low[i]
        size = (np.float32(1 + width * by_range).view(np.int32) >> 17) - (127 << 6)
        # The means lie within one top, so they can wrap round. Signs never share a bin.
        turns = (high[i] + low[i]) * by_mean
        mean = np.int32(np.floor(turns) - _MEANS * np.floor(turns * (1 / _MEANS)))
        keys[i] = (mean * _RANGES + size) & (0x7CF8 if width < light else 0x7FFF)
    for i in range(len(low)):
        own = index[keys[i]]
        if not own:
            own = index[keys[i]] = np.uint16(used)
            bins[own, 0] = bins[own, 1] = bins[own, 2] = 0
            used += 1
        bins[own, 0] += 1
        bins[own, 1] += low[i]
        bins[own, 2] += high[i]
    return used


class CycleBins:
    """Of several signals. ``state`` is what ``bin_cycles`` takes, with a row for each."""

    def __init__(self, signals: int) -> None:
        self._windows = np.zeros((signals, _WINDOW))
        self._windows[:, _LOWEST], self._windows[:, _HIGHEST] = np.inf, -np.inf
        self._index = np.zeros((signals, KEYS), dtype=np.uint16)
        self._bins, self._used = np.zeros((signals, 1, 3)), np.ones(signals, dtype=np.int64)
        self._merged: list[list[TorqueCycles]] = [[] for _ in range(signals)]
        self._calls = 0

    def state(self, room: int) -> tuple[Array, np.ndarray, Array, np.ndarray]:
        """With ``room`` for so many more cycles of each signal."""
        self._calls += 1
        if self._calls.bit_count() == 1:  # ever more seldom
            for signal in np.flatnonzero(self._used > 1).tolist():
                self._windows[signal, _LIGHT] = self._light_range(signal)
        for signal in np.flatnonzero(self._used > _MOST).tolist():
            self._merged[signal] = [_merge.torque_cycles(self.parts(signal), _merge.STORED)]
            self._index[signal], self._used[signal] = 0, 1
        used = int(self._used.max())
        if used + min(room, KEYS) > self._bins.shape[1]:
            old, self._bins = self._bins, aligned(len(self._used), used + min(room, KEYS) + 1024, 3)
            self._bins[:, :used] = old[:, :used]
        return self._windows, self._index, self._bins, self._used

    def add(self, signal: int, low: Array, high: Array) -> None:
        windows, index, bins, used = self.state(len(low))
        own = windows[signal], index[signal], bins[signal], used[signal]
        used[signal] = bin_cycles(low, high, np.empty(len(low), np.uint16), *own)

    def parts(self, signal: int) -> list[TorqueCycles]:
        count, low, high = self._bins[signal, 1 : self._used[signal]].T
        return [*self._merged[signal], TorqueCycles(low / count, high / count, count.copy())]

    def _light_range(self, signal: int) -> float:
        cycles = self.parts(signal)[-1]
        order = np.argsort(cycles.high - cycles.low)
        ranges = (cycles.high - cycles.low)[order]
        damage = np.cumsum(cycles.count[order] * (ranges / self._windows[signal, _TOP]) ** _SLOPE)
        return float(ranges[np.searchsorted(damage, _LIGHT_SHARE * damage[-1])])
