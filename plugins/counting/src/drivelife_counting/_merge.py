"""Spectra added up, with neighbouring bins merged into their centroid where that changes nothing.

A centroid makes an error of the second order, in proportion to its bin's importance times its
variance. At an endurance limit the error is of the first order, but less than both the bin's
width and its importance. A Fineness bounds all three.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from drivelife.spectra import Duty, Spectra, ToothCycles, TorqueCycles

from . import _importance, _peaks, _worst
from ._bin_kernels import split
from ._grid import TIME
from ._types import Array, Flags, Integers


class Fineness(NamedTuple):
    """Limits of a bin: importance times variance, and importance; unless the variance is below."""

    error: float
    share: float
    variance: float


# Bins that will be merged again are kept finer than those that go to the rating.
STORED = Fineness(1e-7, 2e-3, 2e-4**2)
SHELVED = Fineness(3e-7, 4e-3, 2e-4**2)  # of each tooth of a long record
RATED = Fineness(1e-6, 5e-3, 3e-4**2)

# A stress changes far less with the speed than with the torque.
_SPEED = 0.4


def _log(values: Array) -> Array:
    return np.log(np.maximum(np.abs(values), 1e-300))


def _labels(
    coordinates: Sequence[Array], importance: Array, kinds: Integers, fineness: Fineness
) -> Integers:
    """The merged bin of each bin. Bins of different ``kinds`` stay apart."""
    labels = np.empty(len(kinds), dtype=np.int64)
    if len(kinds):
        # Small integers are sorted without comparing them, which is ten times as fast.
        kinds = kinds.astype(np.int16) if np.abs(kinds).max() < 2**15 else kinds
        order = np.argsort(kinds, kind="stable")
        rows = np.empty((len(kinds), 2 + len(coordinates)))
        rows[:, 0] = order
        for column, values in enumerate((importance + 1e-30, *coordinates), 1):
            rows[:, column] = values[order]
        edges = np.flatnonzero(np.diff(kinds[order], prepend=-np.inf, append=np.inf))
        split(rows, edges.astype(np.int64), *fineness, labels)
    return labels


def _centroids(labels: Integers, weights: Array, *values: Array) -> tuple[Array, Array]:
    total = np.bincount(labels, weights).astype(float)
    sums = np.array([np.bincount(labels, weights * value) for value in values])
    return total, sums / np.where(total > 0, total, 1)


def _fixed(parts: Sequence[Duty | TorqueCycles | ToothCycles], sizes: Iterable[int]) -> Flags:
    marks = (
        np.zeros(n, bool) if p.fixed is None else p.fixed for p, n in zip(parts, sizes, strict=True)
    )
    return np.concatenate(list(marks))


def _members(labels: Integers) -> Integers:
    """One of the bins that went into each merged bin."""
    member = np.empty(int(labels.max(initial=-1)) + 1, dtype=np.int64)
    member[labels] = np.arange(len(labels))
    return member


def _marks(parts: Sequence[Duty | TorqueCycles | ToothCycles], fixed: Flags) -> Flags | None:
    return None if all(part.fixed is None for part in parts) else fixed


def duty(parts: Sequence[Duty], fineness: Fineness) -> Duty:
    """Hours and revolutions are kept, and so are the peaks: the bins of no duration.

    The heaviest load that turns keeps a bin of its own: a shaft's proof refers all others to it.
    So do the lowest and the highest torque, which make its widest cycle.
    """
    torque, speed, hours = np.concatenate([(p.torque, p.speed, p.hours) for p in parts], axis=1)
    peaks = _peaks.deciding(torque[hours == 0], speed[hours == 0])
    fixed = _fixed(parts, (len(p.hours) for p in parts))[hours > 0]
    torque, speed, hours = torque[hours > 0], speed[hours > 0], hours[hours > 0]
    turns, signs = hours * np.abs(speed), np.sign([torque, speed]).astype(np.int64)
    importance = _importance.of_bins(torque, turns, signs[0]) + TIME * hours / hours.sum()
    if not speed.all():
        # At rest, a shaft's torque may still come and go.
        importance += _importance.of_bins(torque, hours * (speed == 0), signs[0])
    coordinates = _log(torque), _SPEED * _log(speed)
    turning = torque[turns > 0]
    heaviest = np.isin(torque, [turning.min(initial=0), turning.max(initial=0)])
    heaviest |= (torque == torque.min(initial=np.inf)) | (torque == torque.max(initial=-np.inf))
    kinds = 18 * fixed + 9 * heaviest + 3 * signs[0] + signs[1]
    labels = _labels(coordinates, importance, kinds, fineness)
    fixed = np.append(fixed[_members(labels)], np.zeros(len(peaks[0]), bool))
    _, (torque, _) = _centroids(labels, np.where(turns > 0, turns, hours), torque, speed)
    hours, (_, speed) = _centroids(labels, hours, torque[labels], speed)
    return Duty(
        np.append(torque, peaks[0]),
        np.append(speed, peaks[1]),
        np.append(hours, 0 * peaks[0]),
        fixed=_marks(parts, fixed),
    )


def torque_cycles(parts: Sequence[TorqueCycles], fineness: Fineness) -> TorqueCycles:
    """The widest cycle keeps a bin of its own, for the same reason."""
    low, high, count = np.concatenate([(p.low, p.high, p.count) for p in parts], axis=1)
    real = (count > 0) & (high > low)
    fixed = _fixed(parts, (len(p.count) for p in parts))[real]
    low, high, count = low[real], high[real], count[real]
    width = high - low
    importance = _importance.of_bins(width, count, np.zeros(len(count), dtype=np.int64))
    coordinates = _log(width), 0.5 * np.arcsinh((high + low) / width)
    widest = (width == width.max(initial=0)).astype(np.int64)
    labels = _labels(coordinates, importance, widest + 2 * fixed, fineness)
    count, (low, high) = _centroids(labels, count, low, high)
    return TorqueCycles(low, high, count, fixed=_marks(parts, fixed[_members(labels)]))


def pulsating_size(torque: Array) -> Array:
    """Roughly the pulsating torque that is as bad as a cycle with these extremes on two flanks."""
    one, other = np.abs(torque)
    return np.asarray(np.maximum(one, other) + 0.5 * np.minimum(one, other))


def tooth_cycles(parts: Sequence[ToothCycles], fineness: Fineness) -> ToothCycles:
    """Cycles stay apart by tooth, and by the mesh, flank and signs of each extreme."""
    meshes, apart = parts[0].meshes, parts[0].tooth is not None
    count = np.concatenate([p.count for p in parts])
    real = slice(None) if count.min(initial=1) > 0 else count > 0
    count = count[real]
    mesh = np.concatenate([p.mesh for p in parts], axis=1, dtype=np.intp)[:, real]
    torque = np.concatenate([p.torque for p in parts], axis=1, dtype=float)[:, real]
    speed = np.concatenate([p.speed for p in parts], axis=1, dtype=float)[:, real]
    tooth = np.concatenate(
        [np.zeros(len(p.count), dtype=np.intp) if p.tooth is None else p.tooth for p in parts],
        dtype=np.intp,
    )[real]

    families = (tooth * (len(meshes) + 1) + mesh[0] + 1) * (len(meshes) + 1) + mesh[1] + 1
    fixed = _fixed(parts, (len(p.count) for p in parts))[real]
    kinds = 2 * families + fixed
    for values in (*torque, *speed):
        kinds = 3 * kinds + np.sign(values).astype(np.intp) + 1
    if len(meshes) == 1 and not apart:
        # All sizes are comparable then, and the worse fillet has half of their damage or more.
        families = np.zeros_like(families)
    importance = _importance.of_bins(
        pulsating_size(torque), count, families, _importance.TEETH_BY_NUMBER
    )
    # In an alternating cycle, each extreme makes only a part of the stress.
    part = np.where((mesh >= 0).all(axis=0), 0.6, 1.0)
    coordinates = [*(part * _log(torque)), *(part * _SPEED * _log(speed))]
    labels = _labels(coordinates, importance, kinds, fineness)

    count, centroids = _centroids(labels, count, *torque, *speed)
    member = _members(labels)
    return ToothCycles(
        meshes,
        mesh[:, member],
        centroids[:2],
        centroids[2:],
        count,
        tooth[member] if apart else None,
        fixed=_marks(parts, fixed[member]),
    )


def spectra(parts: Sequence[Spectra], fineness: Fineness) -> Spectra:
    """The sum of spectra that were counted for one request."""
    of_torque = [p.torque_cycles for p in parts if p.torque_cycles]

    def of_gear(gear: str) -> ToothCycles:
        return tooth_cycles(_worst.aligned([p.tooth_cycles[gear] for p in parts]), fineness)

    with ThreadPoolExecutor(2) as threads:
        gears = threads.map(of_gear, parts[0].tooth_cycles)
        return Spectra(
            duty([p.duty for p in parts], fineness),
            torque_cycles(of_torque, fineness) if of_torque else None,
            dict(zip(parts[0].tooth_cycles, gears, strict=True)),
        )
