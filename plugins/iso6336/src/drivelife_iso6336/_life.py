"""From an allowable stress number and the factors on it to the strength over the life."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, Literal

from drivelife import InputError
from drivelife.fatigue import SNCurve

from . import strength
from ._mesh import Mesh
from ._numbers import anywhere, minimum
from ._tables import properties

_Part = Literal["flank", "root"]
# A factor at the endurance limit, and for the static strength if it is not 1 there
Influence = tuple[Callable[[], Any], Callable[[], Any] | None]

_LETTERS = {"flank": "Z", "root": "Y"}
# °C. Hardened teeth are tempered from about here.
_TOO_HOT = 150
_bare_curve = lru_cache(maxsize=64)(strength.life_curve)


def read_only(curve: SNCurve) -> SNCurve:
    """For one that serves many proofs."""
    curve.cycles.setflags(write=False)
    curve.stresses.setflags(write=False)
    return curve


def _static_life_factor(mesh: Mesh, part: _Part) -> Any:
    standard = _bare_curve(part, mesh.own.kind).stresses[0]
    return mesh.trace(f"{_LETTERS[part]}_NT_static", standard)


def static_strength(
    mesh: Mesh, part: _Part, limit: Any, influences: Mapping[str, Influence]
) -> SNCurve:
    limit = limit * _static_life_factor(mesh, part)
    for symbol, (_, static) in influences.items():
        if static:
            limit = limit * mesh.trace(f"{symbol}_static", static)
    return SNCurve.fixed(limit)


def fatigue_strength(
    mesh: Mesh, part: _Part, limit: Any, influences: Mapping[str, Influence]
) -> SNCurve:
    """The S-N curve. Each influence moves from its static to its endurance value along it.

    One that is given holds along the whole curve. A given life factor shifts the curve through it.
    """
    trace, kind, cycles, letter = mesh.trace, mesh.own.kind, mesh.contact.cycles, _LETTERS[part]
    shape = _shape(mesh, part)
    bare = _bare_curve(part, kind, **shape)
    highest = bare.stresses.item(0)
    position, top = float(bare.strength(cycles)), _static_life_factor(mesh, part)
    share = max(math.log(position, highest), 0)  # 1 at the static end, 0 from the knee on
    standard = position * (top / highest) ** share
    shift = trace(f"{letter}_NT", standard) / standard

    reference, static = limit * shift, limit * shift * top
    for symbol, (endurance, at_static) in influences.items():
        low = high = trace.given(symbol)
        if low is None:
            low, high = endurance(), trace(f"{symbol}_static", at_static) if at_static else 1.0
            trace(symbol, low * (high / low) ** share if share else low)
        reference, static = reference * low, static * high
    if anywhere(reference > static):
        mesh.warn("the endurance limit comes out above the static strength, and is held to it")
        reference = minimum(reference, static)
    if (temperature := mesh.contact.lubricant.temperature or 0) > 120:
        mesh.warn(
            f"the oil's {temperature:g} °C do not enter ISO 6336; above 120 °C, check that the "
            "material keeps its hardness and the oil its film"
        )
    if temperature > _TOO_HOT:
        trace.block(
            "too-hot", f"the oil has over {_TOO_HOT} °C, and the strength is not reduced for that"
        )
    if cycles > 1e10:
        mesh.warn(f"{letter}_NT ends at 1e10 cycles, and is taken as level beyond")
    trace(f"{letter}_N", shift * ((static / reference) ** share if share else position))
    return strength.life_curve(part, kind, reference, static, **shape)


def _shape(mesh: Mesh, part: _Part) -> dict[str, Any]:
    symbol = f"{_LETTERS[part]}_NT_at_1e10"
    at_1e10 = float(mesh.trace(symbol, 0.85, origin="default"))
    if at_1e10 > 1:
        raise InputError(
            f"{at_1e10:g} would make the strength rise with the cycles",
            key=f"options.iso6336.{symbol}",
            remedy="Give 0.85 to 1.",
        )
    limited = part == "flank" and mesh.trace.setting("limited_pitting")
    if limited and properties(mesh.own.kind)["flank_curve"] != "flank":
        mesh.warn(f"limited_pitting has no effect: {mesh.own.kind} has no such curve")
    return {"at_1e10": at_1e10, "limited_pitting": limited}
