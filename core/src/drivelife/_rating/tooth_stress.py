"""What a gear method answers, and the spectra that the core makes of it."""

from __future__ import annotations

import math
from typing import Any

import attrs
import numpy as np

from .._base.numerics import Array, Indices
from .contact import Contact
from .fatigue import SNCurve, StressSpectrum


@attrs.frozen(eq=False, slots=False)
class ToothStress:
    """A gear method's answer: the ``stress`` of each load, and the pulsating S-N ``curve``.

    A root stress s, followed by one of s' from the other flank, counts as the pulsating stress
    s + ``reversal`` x s'; by default, as the whole range. A cycle of s' alone counts as
    ``compression`` x s', by default with the same weight. ``dynamic_factor`` is the K_V that
    ``stress`` holds.
    """

    stress: Any
    curve: SNCurve
    reversal: Any = attrs.field(default=1.0, kw_only=True)
    compression: Any = attrs.field(
        default=attrs.Factory(lambda self: self.reversal, takes_self=True), kw_only=True
    )
    dynamic_factor: Any = attrs.field(default=1.0, kw_only=True)


@attrs.frozen(eq=False, slots=False)
class ToothSpectrum(StressSpectrum):
    """One side of a tooth in the mesh ``label``, with the operating point of each bin.

    ``stress`` is the equivalent pulsating stress, and ``mean_stress_factor`` (Y_M) the real peak
    over it. ``torque`` and ``speed`` are those of the load's shaft. The bins are the ``rows`` of
    the loads of ``contact``.
    """

    torque: Array = attrs.field(kw_only=True)
    speed: Array = attrs.field(kw_only=True)
    mean_stress_factor: Array = attrs.field(kw_only=True)
    contact: Contact = attrs.field(kw_only=True, repr=False)
    rows: Indices = attrs.field(kw_only=True, repr=False)


def fault_of(found: object, loads: int) -> str | None:
    """What makes a method's answer unusable for so many loads."""
    if not isinstance(found, ToothStress) or not isinstance(found.curve, SNCurve):
        return f"it returned {type(found).__name__}, no ToothStress with an SNCurve"
    for name in ("stress", "reversal", "compression", "dynamic_factor"):
        low = high = getattr(found, name)
        if not isinstance(low, float):
            values = np.asarray(low, dtype=float)
            if values.shape not in ((1,), (), (loads,)):
                return f"its `{name}` has the shape {values.shape}, and the loads ({loads},)"
            low, high = (values.item(),) * 2 if values.size == 1 else (values.min(), values.max())
        if 0 <= low <= high < math.inf:
            continue
        if not -math.inf < low <= high < math.inf and name != "dynamic_factor":
            return f"it returned NaN or infinity as its `{name}`"
        if name == "stress":
            return "it returned a negative stress"
    if found.curve.stresses.shape[1:] not in ((), (loads,)):
        return f"its curve is for {found.curve.stresses.shape[1:]} loads, and there are {loads}"
    return None
