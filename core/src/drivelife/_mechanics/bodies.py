"""The room that gears, bearings and shafts certainly take up."""

from __future__ import annotations

import math
from collections.abc import Iterator

import attrs

from .._model.shafts import Bearing, Segment, Shaft, cylinders
from .cylindrical import faces
from .geometry import GearGeometry

TOUCHING = 0.01  # mm
FIT = 0.005  # of a diameter: rounding, as from inches
# The narrowest series of radial bearings are about this wide, over outside diameter less bore.
_NARROWEST = 0.25
# The thinnest ones, such as needle cages, have a bore of this share of their outside diameter.
_THINNEST = 0.9
# Degrees: the steepest usual contact angles, which move the pressure centre out of the bearing.
_STEEPEST = {"angular-contact-ball": 45.0, "tapered-roller": 30.0}


@attrs.frozen
class Body:
    """A ring between two radii, from ``left`` to ``right`` along its shaft.

    It may really lie up to ``play`` to either side of that. A bearing's ``lean`` is the side of
    its pressure centre on which it lies, if that is known.
    """

    name: str
    shaft: str
    left: float
    right: float
    inner: float
    outer: float
    play: float = 0.0
    lean: int = 0

    def overlap(self, other: Body, shift: float = 0.0) -> float:
        """The least that they must move apart along the axis, with the other moved by ``shift``."""
        depth = min(self.right - other.left - shift, other.right + shift - self.left)
        if self.lean * other.lean > 0:  # both positions are pressure centres, or neither is
            return depth - abs(self.play - other.play)
        return depth - self.play - other.play

    def at_its_position(self) -> Body:
        """If that was given as its middle."""
        shift = self.lean * self.play
        return attrs.evolve(self, left=self.left - shift, right=self.right - shift, play=0.0)

    def depth(self, other: Body, distance: float) -> float:
        """How far they reach into each other across their axes, which are this far apart."""
        return min(
            self.outer + other.outer - distance,
            distance + other.outer - self.inner,
            distance + self.outer - other.inner,
        )


def gear_bodies(gear: GearGeometry) -> Iterator[Body]:
    """One for each toothed face. A gear without a position lies about 0."""
    facts, middle = gear.gear, gear.gear.position or 0.0
    radii = (0.0, gear.d_a / 2)
    if facts.internal:
        radii = (-gear.d_a / 2, -gear.d_f / 2 + (facts.rim_thickness or 0))
    for left, right in faces(facts):
        yield Body(facts.name, facts.shaft, middle + left, middle + right, *radii)


def rings_of(bearing: Bearing) -> tuple[float, float]:
    """Bore and outside diameter, or zeros. What is left open is that of the thinnest bearings."""
    bore, outside, pitch = bearing.bore, bearing.outside_diameter, bearing.pitch_diameter
    if pitch and bore and pitch > bore:
        outside = outside or 2 * pitch - bore
    elif pitch and outside and outside / 2 < pitch < outside:
        bore = bore or 2 * pitch - outside
    outside = outside or (bore / _THINNEST if bore else 2 * (pitch or 0) / (1 + _THINNEST))
    return bore or _THINNEST * outside, outside


def _slope(bearing: Bearing) -> float:
    """The tangent of its contact angle, which a tapered bearing's axial factor tells too."""
    if bearing.kind == "tapered-roller" and bearing.Y2 and not bearing.contact_angle:
        return 0.4 / bearing.Y2
    return math.tan(math.radians(bearing.contact_angle or _STEEPEST[bearing.kind]))


def bearing_body(bearing: Bearing, shaft: Shaft) -> Body:
    """As narrow as a bearing of its size can be. Of no known size, it takes up no room."""
    seat = min((s.diameter for s in shaft.segments_at(bearing.position)), default=0.0)
    bore, outside = rings_of(bearing)
    half = _NARROWEST * (outside - bore) / 2
    reach = 0.0
    if bearing.kind in _STEEPEST and (bearing.rows or 1) == 1:
        mean = bearing.pitch_diameter or (outside + bore) / 2 or 1.5 * seat or math.inf
        reach = mean / 2 * _slope(bearing)
    # The bearing lies beyond its pressure centre, as seen along the thrust that it takes.
    side = {"+": 1, "-": -1}.get(bearing.locates, 0) if math.isfinite(reach) else 0
    middle, play = bearing.position, reach
    if side:
        middle, play = middle + side * reach / 2, reach / 2
    span = middle - half, middle + half
    return Body(bearing.name, bearing.shaft, *span, bore / 2, outside / 2, play, side)


def segments_between(shaft: Shaft, left: float, right: float) -> list[Segment]:
    """Those that touch a stretch of the shaft."""
    spans = cylinders(shaft)
    return [segment for segment, (a, b) in spans if a <= right + 1e-6 and left - 1e-6 <= b]
