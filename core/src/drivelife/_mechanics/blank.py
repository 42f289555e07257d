"""The body under a gear's teeth, as it follows from the gear, its shaft and its bearings."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from .._model.gears import Gear, GearElement, Mounting
from .._model.project import Project
from .._model.shafts import HOUSING, Bearing, Section, Segment, cylinders, same_place
from .bodies import TOUCHING, bearing_body, gear_bodies, rings_of
from .geometry import GearGeometry
from .mounting import mounting_of

# A rim of this many tooth depths holds a tooth as a solid disc does.
_SOLID = 1.2
_THIN_WEB = 0.2  # of the face width
_JOINTS = ("keyway", "spline", "press-fit")


@attrs.frozen(kw_only=True)
class Blank:
    """``rim_thickness`` is the thinnest that the project implies, or None for a solid gear.

    ``bore`` is the hole in all that turns with the gear. A ``fitted`` gear is keyed, splined or
    pressed on. ``coaxial`` names the other gears on its shaft, each with the share of its inertia
    that vibrates with this one. ``warnings`` belong on a check that uses the rim.
    """

    rim_thickness: float | None
    bore: float = 0.0
    fitted: bool = False
    coaxial: tuple[tuple[str, float], ...] = ()
    warnings: tuple[str, ...] = ()


def blank_of(project: Project, g: GearGeometry) -> Blank:
    gear, segments = g.gear, _segments_under(project, g.gear)
    if gear.internal:
        walls = [(s.diameter + g.d_f) / 2 for s in segments if s.diameter > -g.d_f]
        rims = [*walls, gear.rim_thickness] if gear.rim_thickness else walls
        return Blank(rim_thickness=min(rims, default=None), warnings=tuple(_web_warnings(gear)))

    holes = list(_holes(project, g, segments))
    seat = _seat_diameter(project, gear)
    joints = list(_joints(project, g, seat))
    rim, warnings = gear.rim_thickness, [*_web_warnings(gear)]
    diameter, cause = max([*holes, *joints], default=(0.0, ""))
    left = max((g.d_f - diameter) / 2, 0.01 * g.m_n)
    if diameter and (rim is None or left < rim):
        rim = left
        if rim < _SOLID * g.h:
            warnings.append(f"{cause} leaves '{gear.name}' a rim of only {rim:.3g} mm")
    if (
        not (gear.rim_thickness or joints)
        and seat
        and 0.1 * g.m_n < g.d_f - seat < 2 * (_SOLID * g.h + _keyway_depth(seat))
    ):
        warnings.append(
            f"'{gear.name}' is taken as one piece with its shaft; if it is fitted on it, its rim "
            f"has only {(g.d_f - seat) / 2:.3g} mm, less a keyway. Give its rim_thickness: "
            f"{left:.4g} if it is " + ("one piece" if holes else "solid")
        )
    unsized = (
        b.name
        for b in _bearings_in(project, g)
        if not (b.outside_diameter or (b.bore and b.pitch_diameter) or gear.rim_thickness)
    )
    if name := next(unsized, None):
        warnings.append(
            f"the bearing '{name}' in '{gear.name}' may leave it a thinner rim than is rated; "
            "give the bearing's outside_diameter, or the gear's rim_thickness"
        )
    others = [
        other
        for other in project.gears.values()
        if other.shaft == gear.shaft != HOUSING and other.name != gear.name and not other.internal
    ]
    return Blank(
        rim_thickness=rim,
        bore=max((hole for hole, _ in holes if hole < g.d_f), default=0.0),
        fitted=bool(joints),
        coaxial=tuple((other.name, _coupling(project, gear, other)) for other in others),
        warnings=tuple(warnings),
    )


def _web_warnings(gear: Gear) -> Iterator[str]:
    if gear.web_width and gear.web_width < _THIN_WEB * gear.face_width:
        yield (
            f"the web of '{gear.name}' is under a fifth of its face wide; the web's own strength "
            "and the tilt of the rim on it are not rated"
        )


def _reach(gear: Gear) -> float:
    return (gear.face_width + gear.gap) / 2


def _under(gear: Gear, position: float) -> bool:
    return gear.position is not None and abs(position - gear.position) <= _reach(gear) + 1e-6


def _segments_under(project: Project, gear: Gear) -> list[Segment]:
    shaft, x = project.shafts[gear.shaft], gear.position
    if x is None:
        return []
    spans = cylinders(shaft)
    reach = _reach(gear) - 1e-6
    return [segment for segment, (left, right) in spans if left < x + reach and right > x - reach]


def _seat_diameter(project: Project, gear: Gear) -> float:
    """That of the shaft under the middle of the face, or 0 if it is not known."""
    if gear.position is None:
        return 0.0
    segments = project.shafts[gear.shaft].segments_at(gear.position)
    return max((segment.diameter for segment in segments), default=0.0)


def _holes(
    project: Project, g: GearGeometry, segments: list[Segment]
) -> Iterator[tuple[float, str]]:
    gear, shaft = g.gear, project.shafts[g.gear.shaft]
    if gear.position is None and shaft.segments:  # wherever it sits, it has this hole at least
        segments = [min(shaft.segments, key=lambda segment: segment.bore)]
    for segment in segments:
        if segment.bore:
            yield segment.bore, "the bore of its shaft"
    for bearing in _bearings_in(project, g):
        if outside := rings_of(bearing)[1]:
            yield outside, f"the bearing '{bearing.name}' in its bore"


def _bearings_in(project: Project, g: GearGeometry) -> Iterator[Bearing]:
    gear = g.gear
    for bearing in project.bearings.values():
        if bearing.shaft != gear.shaft or bearing.is_thrust:
            continue
        body = bearing_body(bearing, project.shafts[gear.shaft])
        reaches = gear.position is not None and max(map(body.overlap, gear_bodies(g))) > TOUCHING
        if reaches or _under(gear, bearing.position):
            yield bearing


def _keyway_depth(seat: float) -> float:
    """About that of a parallel key's way in the hub."""
    return 2 + 0.045 * seat


def _is_joint(section: Section, gear: Gear) -> bool:
    kind = section.notch.kind if section.notch else None
    return section.shaft == gear.shaft and kind in _JOINTS and _under(gear, section.position)


def _joints(project: Project, g: GearGeometry, seat: float) -> Iterator[tuple[float, str]]:
    """The diameter that each joint with the shaft takes out of the gear."""
    gear = g.gear
    for section in project.sections.values():
        if not (section.notch and _is_joint(section, gear)):
            continue
        # One at the edge of teeth that are cut into the shaft holds a neighbour.
        at_edge = same_place(abs(section.position - (gear.position or 0)), _reach(gear))
        if not (at_edge and seat >= g.d_f):
            depth = _keyway_depth(seat) if section.notch.kind == "keyway" else 0
            yield (seat and seat + 2 * depth), f"the {section.notch.kind} '{section.name}'"


def _coupling(project: Project, gear: Gear, other: Gear) -> float:
    """The steps of a planet are one body, and so are gears with half a face of shaft between them.

    That fades out over one more face. At a step, a narrower face could be the safer one.
    """
    if project.shafts[gear.shaft].carrier:
        return 1.0
    if gear.position is None or other.position is None:
        return 0.0
    gap = abs(gear.position - other.position) - _reach(gear) - _reach(other)
    return min(max(1.5 - gap / min(gear.face_width, other.face_width), 0.0), 1.0)


def _softer_than_stated(project: Project, pinion: Gear, stated: Mounting) -> Iterator[str]:
    """The tilt goes by span times offset over diameter⁴."""
    shaft, real = project.shafts[pinion.shaft], mounting_of(project, pinion)
    if real is None or shaft.carrier or real.offset < 0.1 * real.bearing_span:
        return
    # A stepped shaft may be stated by any diameter that it has.
    thickest = max((segment.diameter for segment, _ in cylinders(shaft)), default=0.0)
    too_thick = max((stated.shaft_diameter or 0) / thickest, 1) if thickest else 1
    tilt = stated.bearing_span * abs(stated.offset) / too_thick**4
    if tilt < 0.7 * real.bearing_span * real.offset:
        yield (
            f"'{pinion.name}' sits {real.offset:g} mm off the middle of a {real.bearing_span:g} mm "
            f"span on the shaft '{shaft.name}', and so tilts more than its pinion_mounting says"
        )


def unseen_tilts(project: Project, pinion: Gear, wheel: Gear) -> Iterator[str]:
    """What tilts the faces, but lies outside a formula for a pinion between its bearings."""
    for mesh in project.meshes.values() if project.bearings else ():
        if mesh.pinion_mounting and set(mesh.gears) == {pinion.name, wheel.name}:
            yield from _softer_than_stated(project, pinion, mesh.pinion_mounting)
    for gear in (pinion, wheel):
        shaft, x = project.shafts[gear.shaft], gear.position
        supports = [
            b.position
            for b in project.bearings.values()
            if b.shaft == shaft.name and not b.is_thrust
        ]
        overhung = x is not None and len(supports) > 1 and not min(supports) <= x <= max(supports)
        if overhung and (gear is wheel or pinion.teeth == wheel.teeth):
            yield f"'{gear.name}' is overhung"
        added = (e for e in project.elements.values() if isinstance(e, GearElement))
        if any(force.radial or force.moment for force in shaft.forces) or any(
            e.shaft == shaft.name for e in added
        ):
            yield f"a radial force bends the shaft '{shaft.name}'"
