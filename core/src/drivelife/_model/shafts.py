"""Shafts, their sections and their bearings. Positions run along the axis from the left end."""

from __future__ import annotations

import itertools
import math
from typing import Any

import attrs

from .._base import fields, forms, units
from .._base.errors import InputError, located
from .channels import Channel, is_channel, part_temperature, varying
from .element import Element
from .own_loads import BearingLoad, SectionLoad

HOUSING = "housing"
# Degrees to the axis. The usual tapers of seats, up to 7:24, stay below.
_STEEP = 10
# Every shaft method knows these, and no plugin may have a notch of their names.
FIRST_NOTCHES = ("plain", "shoulder", "groove", "keyway", "spline", "press-fit")
# The other kinds, and the keys that each needs
_NEEDS = {
    "undercut": ("radius", "depth"),
    "circlip-groove": ("depth", "width"),
    "v-notch": ("depth",),
    "cross-hole": ("diameter",),
}
NOTCHES = (*FIRST_NOTCHES, *_NEEDS)


@attrs.frozen(kw_only=True)
class Segment:
    """A length of shaft. With an ``end_diameter`` on its right it is a cone."""

    length: float = fields.quantity("mm", above=0)
    """Along the axis."""
    diameter: float = fields.quantity("mm", above=0)
    """The outer one; of a cone, that on its left."""
    bore: float = fields.quantity("mm", 0.0, minimum=0)
    """The inner diameter."""
    end_diameter: float | None = fields.quantity("mm", None, above=0)
    """That on its right, which makes it a cone."""

    def __attrs_post_init__(self) -> None:
        if self.bore >= min(self.diameter, self.end_diameter or math.inf):
            raise InputError("leaves no wall", key="bore", remedy="Make it less than the diameter.")


@attrs.frozen(kw_only=True)
class Force:
    """A force whose radial part acts at ``direction``, and a ``moment`` in the same plane.

    That direction is fixed to the housing, or with ``turning`` to the shaft. A positive moment acts
    as a positive radial force does from a lower position. With ``at_torque``, the numbers hold at
    that torque of the load's shaft, and follow its magnitude.
    """

    position: float = fields.quantity("mm")
    """Along the shaft."""
    radial: float | Channel = varying("N", 0.0)
    """The force across the shaft."""
    axial: float | Channel = varying("N", 0.0)
    """The force towards rising positions."""
    moment: float | Channel = varying("N·m", 0.0)
    """It bends the shaft in the plane of direction."""
    direction: float | None = fields.quantity("deg", None)
    """The angle of the radial force, in the sense of positive rotation."""
    at_torque: float | None = fields.quantity("N·m", None, above=0)
    """The numbers hold at this torque of the load's shaft, and follow its magnitude."""
    turning: bool = fields.flag()
    """Whether the direction is fixed to the shaft, and not to the housing."""

    def __attrs_post_init__(self) -> None:
        if self.at_torque and any(map(is_channel, (self.radial, self.axial, self.moment))):
            raise InputError(
                "cannot scale a channel", key="at_torque", remedy="Make two forces of them."
            )


@forms.reads(forms.one_or_more(forms.NUMBER))
def _as_positions(value: Any) -> tuple[float, ...]:
    values = value if isinstance(value, list | tuple) else [value]
    if len(values) > 2:
        raise InputError("has more than two positions", remedy="Give one, or [in, out].")
    return tuple(units.parse(position, "mm") for position in values)


@attrs.frozen(kw_only=True)
class Shaft(Element):
    """A shaft. One with a ``carrier`` is a set of ``count`` planets, each of ``mass``."""

    material: str | None = fields.text(None)
    """The name of the material of its sections."""
    segments: tuple[Segment, ...] = fields.tables(Segment)
    """Its lengths and diameters, from position 0."""
    coupling: tuple[float, ...] = fields.converted(_as_positions, (), metadata={"unit": "mm"})
    """Where the load's torque enters or leaves; [in, out] if it does both."""
    carrier_position: float | None = fields.quantity("mm", None)
    """On a carrier: where the planets' torque enters it."""
    forces: tuple[Force, ...] = fields.tables(Force)
    """Forces on it besides those of its gears."""
    carrier: str | None = fields.text(None)
    """The shaft that carries it, which makes it a set of planets; "housing" for fixed axes."""
    count: int | None = fields.integer(None, maximum=100)
    """The number of planets."""
    load_sharing: float | None = fields.quantity("", None, minimum=1)
    """K_gamma: the heaviest planet's load over the mean."""
    mass: float | None = fields.quantity("kg", None, above=0)
    """Of one planet, for the centrifugal force on its bearings."""

    def __attrs_post_init__(self) -> None:
        if self.carrier is not None and self.count is None:
            raise InputError("is missing", key="count", remedy="Give the number of planets.")
        for key in ("count", "load_sharing", "mass"):
            if self.carrier is None and getattr(self, key) is not None:
                raise InputError(
                    "belongs to a set of planets",
                    key=key,
                    remedy=f'Name the carrier ("{HOUSING}" for fixed axes), or remove it.',
                )

    @property
    def joints(self) -> tuple[float, ...]:
        """The positions of the segments' ends, from 0 to the shaft's length."""
        return tuple(itertools.accumulate((s.length for s in self.segments), initial=0.0))

    def segments_at(self, position: float) -> tuple[Segment, ...]:
        """The segment at a position, or the left and the right one at a joint.

        A cone comes as the cylinder that it is there.
        """
        spans = zip(self.segments, itertools.pairwise(self.joints), strict=True)
        return tuple(
            _cylinder(segment, (position - left) / segment.length)
            for segment, (left, right) in spans
            if left <= position <= right or any(same_place(position, x) for x in (left, right))
        )

    def shoulder_diameter(self, position: float) -> float:
        """The largest diameter at a position, or at the top of a steep cone that rises from there.

        Such a cone is a shoulder with a slanted face, and its foot is a notch.
        """
        here, sides = [segment.diameter for segment in self.segments_at(position)], []
        for segment, left in zip(self.segments, self.joints, strict=False):
            ends = segment.diameter, segment.end_diameter or segment.diameter
            for x, (near, far) in ((left, ends), (left + segment.length, ends[::-1])):
                if same_place(x, position):
                    sides.append((math.degrees(math.atan2(far - near, 2 * segment.length)), far))
        # Two cones in line, and the free end of one, make no corner.
        is_corner = len(sides) > 1 and (min(here) < max(here) or sum(a for a, _ in sides) > _STEEP)
        return max(here + [far for angle, far in sides if is_corner and angle > _STEEP])


def _cylinder(segment: Segment, share: float) -> Segment:
    if segment.end_diameter is None:
        return segment
    diameter = segment.diameter + (segment.end_diameter - segment.diameter) * share
    return attrs.evolve(segment, diameter=diameter, end_diameter=None)


def cylinders(shaft: Shaft) -> list[tuple[Segment, tuple[float, float]]]:
    """The segments with their ends, and each cone in steps."""
    found = []
    for segment, left in zip(shaft.segments, shaft.joints, strict=False):
        steps = 1 if segment.end_diameter is None else 16
        edges = (left + segment.length * i / steps for i in range(steps + 1))
        spans = enumerate(itertools.pairwise(edges))
        found += [(_cylinder(segment, (i + 0.5) / steps), span) for i, span in spans]
    return found


def same_place(a: float, b: float) -> bool:
    return math.isclose(a, b, abs_tol=1e-6)


@attrs.frozen(kw_only=True)
class Notch:
    """The notch at a section. A shoulder takes its diameters from the shaft's segments.

    An undercut's ``depth`` counts from the smaller one. ``width`` is a circlip groove's, and
    ``diameter`` a cross hole's. A plugin's kind of notch has a subclass.
    """

    kind: str = fields.text()
    """The kind of notch."""
    radius: float | None = fields.quantity("mm", None, above=0)
    """At the notch's root."""
    depth: float | None = fields.quantity("mm", None, above=0)
    """The radial depth."""
    keys: int | None = fields.integer(None, maximum=2)
    """The number of keys in a keyway."""
    profile: str | None = fields.choice("straight-sided", "serrated", "involute", default=None)
    """Of a spline."""
    width: float | None = fields.quantity("mm", None, above=0)
    """Of a circlip groove."""
    diameter: float | None = fields.quantity("mm", None, above=0)
    """Of a cross hole."""

    def __attrs_post_init__(self) -> None:
        if type(self) is not Notch:
            return
        with located("kind"):
            object.__setattr__(self, "kind", fields.as_choice(self.kind, NOTCHES))
        needed = _NEEDS.get(self.kind, ())
        if missing := [key for key in needed if getattr(self, key) is None]:
            remedy = f"Give the {self.kind}'s {' and '.join(missing)}."
            raise InputError("is missing", key=missing[0], remedy=remedy)
        for key, kind in (("width", "circlip-groove"), ("diameter", "cross-hole")):
            if getattr(self, key) is not None and self.kind != kind:
                raise InputError(f"belongs to a {kind}", key=key, remedy="Remove it.")


@attrs.frozen(kw_only=True)
class Section(Element):
    """A cross-section of a shaft whose strength is checked."""

    shaft: str = fields.text()
    """The name of its shaft."""
    position: float = fields.quantity("mm")
    """Along the shaft."""
    notch: Notch | None = fields.table(Notch, None)
    """The notch at this section."""
    roughness: float | None = fields.quantity("µm", None, above=0)
    """The surface's Rz."""
    treatment: str | None = fields.choice(
        "none",
        "nitrided",
        "case-hardened",
        "carbonitrided",
        "induction-hardened",
        "flame-hardened",
        "deep-rolled",
        "shot-peened",
        default=None,
    )
    """Of the surface."""
    temperature: float | None = fields.quantity("°C", None, minimum=-273)
    """Of the shaft at this section."""
    loads: SectionLoad | None = fields.table(SectionLoad, None)
    """Its own loads, to rate it alone."""


@attrs.frozen(kw_only=True)
class Bearing(Element):
    """A rolling bearing at its pressure centre. ``locates`` is the sign of thrust that it takes.

    Its outer ring sits in the housing, or in the shaft ``seat`` at ``seat_position``. With
    ``loads`` of its own it needs no shaft. Without ``kind`` and ``C`` it is a "support", which
    is not rated.
    """

    shaft: str = fields.text(None)
    """The name of the shaft that it carries."""
    position: float = fields.quantity("mm", None)
    """Of its pressure centre, along the shaft."""
    seat: str | None = fields.text(None)
    """The shaft that holds its outer ring, if not the housing."""
    seat_position: float | None = fields.quantity("mm", None)
    """Its position along the seat."""
    loads: tuple[BearingLoad, ...] = fields.tables(BearingLoad)
    """Its own loads, to rate it alone."""
    kind: str = fields.choice(
        "deep-groove-ball",
        "angular-contact-ball",
        "self-aligning-ball",
        "cylindrical-roller",
        "tapered-roller",
        "spherical-roller",
        "thrust-ball",
        "thrust-roller",
        "support",
        default=None,
    )
    """The kind of bearing. A support is not rated."""
    locates: str = fields.choice("none", "both", "+", "-", default="none")
    """The direction of the shaft's thrust that it takes."""
    C: float = fields.quantity("N", None, above=0)
    """The basic dynamic load rating."""
    C0: float | None = fields.quantity("N", None, above=0)
    """The basic static load rating."""
    Cu: float | None = fields.quantity("N", None, above=0)
    """The fatigue load limit."""
    f0: float | None = fields.quantity("", None, above=0)
    """The catalogue's calculation factor of a deep groove ball bearing."""
    e: float | None = fields.quantity("", None, above=0)
    """The catalogue's limit of F_a/F_r."""
    Y0: float | None = fields.quantity("", None, minimum=0)
    """The catalogue's static axial factor."""
    Y1: float | None = fields.quantity("", None, minimum=0)
    """The catalogue's axial factor for F_a/F_r up to e."""
    Y2: float | None = fields.quantity("", None, above=0)
    """The catalogue's axial factor for F_a/F_r above e."""
    rows: int | None = fields.integer(None, maximum=8)
    """The number of rows of balls or rollers."""
    contact_angle: float | None = fields.quantity("deg", None, minimum=0, maximum=90)
    """The nominal contact angle."""
    bore: float | None = fields.quantity("mm", None, above=0)
    """The inner diameter, for the modified life."""
    outside_diameter: float | None = fields.quantity("mm", None, above=0)
    """The outer diameter, for the modified life."""
    pitch_diameter: float | None = fields.quantity("mm", None, above=0)
    """Of the set of balls or rollers."""
    stiffness: float | None = fields.quantity("N/mm", None, above=0)
    """The radial stiffness."""
    preload: float | None = fields.quantity("N", None, minimum=0)
    """The axial preload of an opposed pair; on a floating bearing, the force of its spring."""
    temperature: float | None = varying("°C", None, -80, 350)
    """In operation; the oil's if left out."""
    temperature_channel: Channel | None = fields.table(Channel, None)
    """The same as a channel under temperature."""

    def __attrs_post_init__(self) -> None:
        part_temperature(self)
        if self.loads and self.shaft is None:
            object.__setattr__(self, "shaft", HOUSING)
            object.__setattr__(self, "position", self.position or 0.0)
        if not (self.kind or self.C or self.loads):
            object.__setattr__(self, "kind", "support")
        for key in ("shaft", "position", "kind", *["C"] * (self.kind != "support")):
            if getattr(self, key) is None:
                raise InputError("is missing", key=key, remedy=f"Add `{key} = …`.")
        if self.loads:
            self._check_alone()
        if self.seat_position is not None and not self.seat:
            remedy = "Name the shaft along which seat_position counts, or remove that."
            raise InputError("is missing", key="seat", remedy=remedy)
        if self.seat == self.shaft:
            raise InputError("must be another shaft", key="seat", remedy="Name the outer ring's.")
        if self.bore and self.outside_diameter and self.bore >= self.outside_diameter:
            raise InputError("is not below outside_diameter", key="bore", remedy="Check both.")
        if self.stiffness and self.stiffness < max(3000, (self.C or 0) / 4):
            raise InputError(
                f"{self.stiffness:g} N/mm is far too soft for a bearing",
                key="stiffness",
                remedy='Give its unit, as in "500 kN/mm".',
            )
        if self.preload and (self.loads or self.locates == "both"):
            raise InputError(
                "belongs to one of two opposed bearings on a shaft, or to a floating one's spring",
                key="preload",
                remedy='Describe each row as a bearing, with locates = "+" and "-".',
            )
        if self.is_thrust and self.locates == "none" and not (self.loads and self.shaft == HOUSING):
            raise InputError(
                "a thrust bearing must take thrust",
                key="locates",
                remedy='Give "+", "-" or "both".',
            )

    def _check_alone(self) -> None:
        if self.temperature_channel:
            remedy = "Give a number, or a temperature in each step."
            raise InputError("cannot be a channel beside `loads`", key="temperature", remedy=remedy)
        for number, step in enumerate(self.loads, 1):
            if step.radial and self.is_thrust:
                raise InputError(
                    "a thrust bearing takes no radial load",
                    key=f"loads[{number}].radial",
                    remedy="Give that load to a radial bearing, or choose another kind.",
                )
        thrusts = [step.axial for step in self.loads]
        if self.locates in ("+", "-") and min(thrusts) < 0 < max(thrusts):
            raise InputError(
                f'has thrust of both signs, but the bearing locates only "{self.locates}"',
                key="loads",
                remedy='Give one of them to the opposed bearing, or give locates = "both".',
            )

    @property
    def is_thrust(self) -> bool:
        return self.kind.startswith("thrust-")
