"""Loads that may be tied to a position of a gear that goes to and fro, as a gate's tight spot is.

One tooth then takes them in every stroke. Neither a table nor separate records tell whether it is
so, and for most machines it is not, so the user is asked.
"""

from __future__ import annotations

import numpy as np

from . import binwise
from .spectra import Duty, ToothCycles

_SLOPE, _REVERSAL, _NOTABLE = 6, 0.5, 0.05
_ENDURED = 0.7  # of the top load: what lies below may do no damage at all


def _heaviest(loads: ToothCycles, flank: int, count: float) -> float:
    """The damage of so many of a flank's loads."""
    sizes = np.abs(loads.torque[flank])
    order = np.argsort(-sizes)
    return float(binwise.first(loads.count[order], count) @ sizes[order] ** _SLOPE)


def _left(loads: ToothCycles, strokes: float, rated: ToothCycles, least: float) -> float:
    """Of the safety, by the loads that reach the ``least``."""
    loads, rated = (binwise.take(c, np.abs(c.torque).max(axis=0) >= least) for c in (loads, rated))
    one, other = sorted(_heaviest(loads, flank, strokes / 2) ** (1 / _SLOPE) for flank in (0, 1))
    locked = max(
        (other + _REVERSAL * one) ** _SLOPE, *(_heaviest(loads, f, strokes) for f in (0, 1))
    )
    sizes = np.abs(rated.torque) + _REVERSAL * np.abs(rated.torque[::-1])
    tooth = np.zeros(len(rated.count), np.intp) if rated.tooth is None else rated.tooth
    found = max(np.bincount(tooth, rated.count * size**_SLOPE, 1).max() for size in sizes)
    return float((found / locked) ** (1 / _SLOPE)) if locked else 1.0


def doubt(loads: ToothCycles, strokes: float, rated: ToothCycles, remedy: str) -> list[str]:
    """A warning if the heaviest ``loads`` of all teeth, one a stroke, outweigh the ``rated``."""
    top = np.abs(loads.torque).max(initial=0)
    left = min(_left(loads, strokes, rated, least) for least in (0, _ENDURED * top))
    if not left < 1 - _NOTABLE:
        return []
    return [
        "the heaviest loads are taken to fall on all teeth in turn; if they come at the same "
        "position in each stroke, as at a tight spot, the root's safety is up to "
        f"{100 - 100 * left:.0f} % lower; {remedy}"
    ]


def flank_doubt(duty: Duty) -> list[str]:
    """A warning if the torque changes its sign within the strokes of a table."""
    heavy = np.abs(duty.torque) * (duty.hours > 0) > np.abs(duty.torque).max() / 2
    quadrants = set(zip(*np.sign([duty.torque, duty.speed])[:, heavy], strict=True))
    if not any({(1, sense), (-1, sense)} <= quadrants for sense in (1, -1)):
        return []
    return [
        "the loads of each sign are taken to fall on all teeth of a stroke; if the sign goes with "
        "the position, as against a spring or an inertia, some flanks get twice as many, which "
        "costs about 5 % of their safety; then give a record"
    ]
