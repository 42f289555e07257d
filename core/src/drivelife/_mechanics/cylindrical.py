"""Cylindrical gears as a kind of mesh, and what the layout knows of them besides."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

import attrs

from .._base.errors import InputError
from .._model.gears import Gear, Mesh
from .geometry import GearGeometry
from .links import Link
from .mesh_kind import Drive, MeshForce, MeshKind
from .pair_geometry import PairGeometry

# In modules: how exactly a centre distance is known, and how far backlash may move one that
# follows from the profile shifts.
_ROUNDING, _BACKLASH = 0.01, 0.1


class Cylindrical(MeshKind):
    """The core's own kind, on the geometry of a train's ``pairs``."""

    name, element, mesh = "cylindrical", Gear, Mesh

    def __init__(self, pairs: Mapping[str, PairGeometry]) -> None:
        self._pairs = pairs

    def drive(self, mesh: Mesh, first: Gear, second: Gear) -> Drive:
        teeth = [-gear.teeth if gear.internal else gear.teeth for gear in (first, second)]
        return Drive(teeth=teeth, distance=abs(self._pairs[mesh.name].a))

    def force(self, mesh: Mesh, gear: Gear, mate: Gear, sign: int) -> MeshForce:
        pair = self._pairs[mesh.name]
        own = _geometry(pair, gear.name)
        lead = _lead(pair, own)
        if lead is None:
            raise InputError(
                f"is needed for the thrust on the shaft '{gear.shaft}', as neither gear of the "
                f"mesh '{mesh.name}' has one",
                key=f"gears.{gear.name}.hand",
                remedy='Give "left" or "right".',
            )
        return attrs.evolve(_transverse(pair, own, sign), axial=-sign * lead * 2000 / abs(own.d))


def _geometry(pair: PairGeometry, gear: str) -> GearGeometry:
    return pair.wheel if pair.wheel.gear.name == gear else pair.pinion


def _transverse(pair: PairGeometry, gear: GearGeometry, sign: float) -> MeshForce:
    radius = abs(pair.d_w(gear)) / 2
    radial = -gear.sign * math.tan(pair.alpha_wt) * 1000 / radius
    return MeshForce(radial=radial, tangential=sign * 1000 / radius, radius=radius)


def _lead(pair: PairGeometry, gear: GearGeometry) -> float | None:
    """tan(beta), positive for a right hand."""
    if gear.beta == 0 or gear.gear.double_helical:
        return 0.0
    for known, sign in ((gear, 1), (pair.mate(gear), -pair.wheel.sign)):
        if known.gear.hand:
            return sign * math.tan(gear.beta) * (1 if known.gear.hand == "right" else -1)
    return None


def contact_turns(mesh: Mesh, pair: PairGeometry) -> tuple[float, float]:
    """From the mesh's direction to where each gear is touched, in degrees."""
    if pair.wheel.z > 0:
        return 0, 180
    return (0, 0) if mesh.gears[0] == pair.wheel.gear.name else (180, 180)


def link(mesh: Mesh, pair: PairGeometry, torque: float, *, idles: bool) -> Link:
    """The mesh between its gears' axes. ``torque`` acts on its second gear.

    The pinion ``idles`` if it has another mate, which a ring must then leave room for.
    """
    length, m_n, internal = abs(pair.a), pair.pinion.m_n, pair.wheel.z < 0
    tight, slack = _ROUNDING * m_n, (_ROUNDING if mesh.centre_distance else _BACKLASH) * m_n
    unit = _transverse(pair, _geometry(pair, mesh.gears[1]), math.copysign(1, torque))
    outward = -1 if contact_turns(mesh, pair)[1] else 1
    return Link(
        name=mesh.name,
        ends=mesh.gears,
        length=length,
        tolerance=tight,
        limits=(length - slack, length + tight) if internal else (length - tight, length + slack),
        direction=mesh.direction,
        usual=(180.0, 180.0) if internal and idles else (0.0, 0.0),
        force=outward * abs(torque) * complex(unit.radial, unit.tangential),
        rank=int(internal),
    )


def room(pairs: Mapping[str, PairGeometry]) -> Iterator[tuple[str, str, float]]:
    """External gears that a few meshes hold in one plane, and the distance that they need."""
    mates = defaultdict(list)
    for pair in pairs.values():
        for gear in (pair.pinion, pair.wheel):
            mates[gear].append(pair.mate(gear))
    for gear in mates if len(pairs) > 1 else ():
        # How far each can move out of this gear's plane, as narrow faces slide on wide ones
        slack = {gear: 0.0}
        for _ in range(4):
            for near, so_far in list(slack.items()):
                for far in mates[near]:
                    slack[far] = min(slack.get(far, math.inf), so_far + abs(far.b - near.b) / 2)
        for other, free in slack.items():
            beside = other not in (gear, *mates[gear]) and free < (gear.b + other.b) / 2
            if beside and gear.z > 0 and other.z > 0 and gear.gear.name < other.gear.name:
                yield gear.gear.name, other.gear.name, (gear.d_a + other.d_a) / 2


def faces(gear: Gear) -> list[tuple[float, float]]:
    """From where to where its teeth reach along the axis, from its middle."""
    inner, outer = gear.gap / 2, (gear.face_width + gear.gap) / 2
    return [(-outer, -inner), (inner, outer)] if gear.gap else [(-outer, outer)]
