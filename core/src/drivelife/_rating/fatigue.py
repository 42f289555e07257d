"""S-N curves and Miner's rule."""

from __future__ import annotations

import math
import operator
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from .._base.lazy import lazy
from .._base.numerics import Array, Indices, as_floats, largest_passing, log

# Logarithms of a curve's cycles and stresses, and the slope of each of its lines
_Lines = tuple[Array, Array, Array]
_FLOATS = frozenset({float, np.float64})


def _as_points(stresses: Any) -> Array:
    if isinstance(stresses, np.ndarray) or _FLOATS.issuperset(map(type, stresses)):
        return np.array(stresses, dtype=float)
    return np.array(np.broadcast_arrays(*stresses), dtype=float)


@attrs.frozen(eq=False, slots=False)
class SNCurve:
    """Straight lines in log N, log stress through the points ``(cycles[i], stresses[i])``.

    A stress may be an array with one value per bin, where strength depends on the speed.
    Beyond the last point, N ~ stress^-``slope``; without a slope that point is an endurance
    limit. ``knee`` is the cycle count at which the variants of Miner's rule branch off: the last
    point's by default. One point and no slope make a fixed strength.

    >>> curve = SNCurve([1e3, 1e6], [1000, 250])
    >>> round(float(curve.life(500))), float(curve.life(249))
    (31623, inf)
    """

    cycles: Array = attrs.field(converter=as_floats)
    stresses: Array = attrs.field(converter=_as_points)
    slope: float | None = None
    knee: float | None = None

    def __attrs_post_init__(self) -> None:
        if len(self.cycles) != len(self.stresses):
            raise ValueError("an S-N curve needs one stress for each cycle count")
        if self.stresses.size == len(self.stresses):  # plain numbers are checked faster
            positive, rises, before = True, False, math.inf
            for stress in self.stresses.ravel().tolist():
                positive &= 0 < stress < math.inf
                rises |= stress > before * (1 + 1e-12)
                before = stress
        else:
            least, most = self.stresses.min(initial=1), self.stresses.max(initial=1)
            positive = least > 0 and most < math.inf
            rises = bool((self.stresses[1:] > self.stresses[:-1] * (1 + 1e-12)).any())
        if not positive:
            raise ValueError("an S-N curve's stresses must be positive, and not NaN")
        cycles = self.cycles.tolist()
        if rises or not (cycles[0] > 0 and all(map(operator.le, cycles, cycles[1:]))):
            raise ValueError("along an S-N curve, cycles must rise and stresses must not")

    @classmethod
    def fixed(cls, strength: ArrayLike) -> SNCurve:
        """A strength that does not depend on the number of cycles."""
        return cls([1.0], [strength])

    def life(self, stress: ArrayLike) -> Array:
        """Cycles to failure. Above the first point, the first line is extended."""
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            return np.exp(_log_life(self, _lines(self), np.log(np.asarray(stress, dtype=float))))

    def strength(self, cycles: ArrayLike) -> Array:
        """The stress that is endured for ``cycles``. Level before the first point."""
        if isinstance(cycles, float) and 0 <= cycles < math.inf:
            return self._strength_at(cycles)
        log_n, stresses = np.log(self.cycles), self.stresses
        x = np.log(np.maximum(cycles, self.cycles[0]))
        result = np.log(stresses[0]) + 0 * x
        for i in range(len(log_n) - 1):
            part = np.clip((x - log_n[i]) / max(log_n[i + 1] - log_n[i], 1e-14), 0, 1)
            result += part * np.log(stresses[i + 1] / stresses[i])
        if self.slope:
            result = result - np.maximum(x - log_n[-1], 0) / self.slope
        return np.asarray(np.exp(result), dtype=float)

    def _strength_at(self, cycles: float) -> Any:
        """For one count, only the line on which it lies is needed."""
        counts, stresses = self.cycles.tolist(), self.stresses
        i = bisect_left(counts, cycles)
        if i == 0:
            return stresses[0] * 1
        if i == len(counts):
            return stresses[-1] * ((counts[-1] / cycles) ** (1 / self.slope) if self.slope else 1)
        part = math.log(cycles / counts[i - 1]) / math.log(counts[i] / counts[i - 1])
        return stresses[i - 1] * (stresses[i] / stresses[i - 1]) ** part

    def scaled(self, factor: ArrayLike) -> SNCurve:
        """The curve with all stresses multiplied."""
        if isinstance(factor, float):
            return attrs.evolve(self, stresses=self.stresses * factor)
        return attrs.evolve(self, stresses=[s * np.asarray(factor) for s in self.stresses])

    def take(self, bins: int | Indices) -> SNCurve:
        """The curve of some bins only."""
        if self.stresses.ndim == 1:
            return self
        return attrs.evolve(self, stresses=self.stresses[:, bins])

    def with_rule(self, rule: str) -> SNCurve:
        """The curve continued beyond its knee by a variant of Miner's rule.

        ``"original"`` is level, ``"elementary"`` keeps the slope k, ``"haibach"`` has 2k - 1.
        Where k differs between bins, the smallest is taken.
        """
        knee = self.knee or self.cycles[-1]
        before = self.cycles < knee
        if not before.any():
            return self
        cycles = [*self.cycles[before], knee]
        curve = SNCurve(cycles, [*self.stresses[before], self.strength(knee)])
        k = float(np.min(_lines(curve)[2][-1]))
        slope = {"original": None, "elementary": k, "haibach": 2 * k - 1}[rule]
        return attrs.evolve(curve, slope=slope)


def _lines(curve: SNCurve) -> _Lines:
    log_n, log_s = np.log(curve.cycles), np.log(curve.stresses)
    rise = (log_n[1:] - log_n[:-1]).reshape((-1,) + (1,) * (log_s.ndim - 1))
    # A level stretch gets a slope so steep that it acts as a threshold.
    return log_n, log_s, rise / np.maximum(log_s[:-1] - log_s[1:], 1e-14)


def _log_life(curve: SNCurve, lines: _Lines, log_stress: Array) -> Array:
    log_n, log_s, slopes = lines
    if curve.slope is None:
        result = np.full(np.broadcast(log_stress, log_s[-1]).shape, np.inf)
    else:
        result = log_n[-1] + curve.slope * (log_s[-1] - log_stress)
    if len(slopes) == 0:
        return result if curve.slope else np.where(log_stress > log_s[0], -np.inf, result)
    for i in reversed(range(len(slopes))):
        excess = log_stress - log_s[i + 1]
        above = excess > 0
        if not np.count_nonzero(above):
            break
        result = np.where(above, log_n[i + 1] - slopes[i] * excess, result)
    return result


@attrs.frozen(eq=False, slots=False)
class StressSpectrum:
    """Stresses, the cycles of each, and the curve that they are held against."""

    stress: Array = attrs.field(converter=as_floats)
    cycles: Array = attrs.field(converter=as_floats)
    curve: SNCurve
    label: str = ""
    unit: str = attrs.field(default="MPa", kw_only=True)

    @lazy
    def _logs(self) -> tuple[Array, Array, _Lines]:
        with np.errstate(divide="ignore"):
            stress = np.where(self.cycles > 0, self.stress, 0)
            return np.log(stress), np.log(self.cycles), _lines(self.curve)

    def damage(self, factor: float = 1.0) -> Array:
        """n/N of each bin, with all stresses multiplied by ``factor``."""
        if level := _one_level(self):
            return np.array([_damage_of(self.curve, level[0] * factor, level[1])])
        log_stress, log_cycles, lines = self._logs
        with np.errstate(over="ignore", invalid="ignore"):
            return np.exp(log_cycles - _log_life(self.curve, lines, log_stress + math.log(factor)))


def _one_level(spectrum: StressSpectrum) -> tuple[float, float] | None:
    """Stress and cycles of a spectrum of one loaded bin, for which plain numbers are faster."""
    stresses = spectrum.curve.stresses
    if spectrum.stress.shape == spectrum.cycles.shape == (1,) and stresses.size == len(stresses):
        stress, cycles = spectrum.stress.item(), spectrum.cycles.item()
        if 0 < stress < math.inf and 0 < cycles < math.inf:
            return stress, cycles
    return None


def _damage_of(curve: SNCurve, stress: float, cycles: float) -> float:
    """As ``_log_life`` has it, for one stress."""
    counts, stresses = curve.cycles.tolist(), curve.stresses.ravel().tolist()
    for i in range(1, len(counts)):
        if stress > stresses[i]:
            fall = max(math.log(stresses[i - 1] / stresses[i]), 1e-14)
            slope = math.log(counts[i] / counts[i - 1]) / fall
            break
    else:
        if not curve.slope:
            return math.inf if stress > stresses[0] and len(counts) == 1 else 0.0
        i, slope = -1, curve.slope
    exponent = math.log(cycles / counts[i]) + slope * log(stress / stresses[i])
    return math.exp(exponent) if exponent < 709 else math.inf


def damage(spectra: Sequence[StressSpectrum], factor: float = 1.0) -> float:
    """Miner's sum, with all stresses multiplied by ``factor``."""
    total = 0.0
    for spectrum in spectra:
        if level := _one_level(spectrum):
            total += _damage_of(spectrum.curve, level[0] * factor, level[1])
        else:
            total += _total(spectrum.damage(factor))
    return total


def _total(values: Array) -> float:
    return float(values.item() if values.size == 1 else values.sum())


def static_limit(spectra: Sequence[StressSpectrum]) -> float:
    """Miner's sum if every cycle had the stress of the curve's first point."""
    cycles = first = 0.0
    for spectrum in spectra:
        cycles += _total(spectrum.cycles)
        if len(spectrum.curve.cycles) > 1:
            first = max(first, spectrum.curve.cycles.item(0))
    return cycles / first if first else math.inf


def _is_fixed(curve: SNCurve) -> bool:
    return len(curve.cycles) == 1 and not curve.slope


def safety(spectra: Sequence[StressSpectrum], limit: float = 1.0) -> float:
    """The factor on all stresses that brings Miner's sum to ``limit``.

    A spectrum with fewer cycles than its curve's first point is rated as if it had that many:
    strength does not rise beyond that point.
    """
    if len(spectra) == 1 and (level := _one_level(spectra[0])):
        (stress, cycles), curve = level, spectra[0].curve
        if _is_fixed(curve):
            return float(curve.stresses.item() / stress)
        # Only a curve of one point and a slope rises beyond its first point.
        if len(curve.cycles) > 1 or cycles / limit >= curve.cycles.item(0):
            return float(curve.strength(cycles / limit).item() / stress)
    spectra = [s for s in spectra if ((s.stress > 0) & (s.cycles > 0)).any()]
    if not spectra:
        return math.inf
    total = sum(float(s.cycles.sum()) for s in spectra)
    limit = min(limit, static_limit(spectra))
    usage = max(
        float(np.max((s.stress / s.curve.strength(total / limit))[s.cycles > 0])) for s in spectra
    )
    # The answer if all cycles had the highest stress; exact for a single load level.
    start = 1 / usage
    if all(_is_fixed(s.curve) for s in spectra):
        return start
    above = start * (1 + 1e-11)
    first = damage(spectra, above)
    if first > limit >= damage(spectra, start * (1 - 1e-11)):
        return start

    def excess(factor: float) -> float:
        return log((first if factor == above else damage(spectra, factor)) / limit)

    found = largest_passing(excess, above, slope=30, tolerance=3e-11, strict=True)
    return min(found, *map(_ceiling, spectra))


def _ceiling(spectrum: StressSpectrum) -> float:
    """A first line that is vertical, once extended, would let a few cycles have any stress."""
    curve = spectrum.curve
    if len(curve.cycles) < 2 or curve.cycles[0] < curve.cycles[1]:
        return math.inf
    return 1 / float(np.max((spectrum.stress / curve.stresses[0])[spectrum.cycles > 0]))
