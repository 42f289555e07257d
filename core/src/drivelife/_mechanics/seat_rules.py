"""Gears and bearings that do not fit their own shaft, or each other on it."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence

from .._model.findings import Finding
from .._model.gears import Mounting
from .._model.project import Project
from .._model.shafts import HOUSING, Bearing, Segment, Shaft
from .bodies import FIT, TOUCHING, Body, bearing_body, gear_bodies, segments_between
from .geometry import GearGeometry
from .pair_geometry import PairGeometry


def seat_findings(
    project: Project, gears: Mapping[str, GearGeometry], pairs: Mapping[str, PairGeometry]
) -> Iterator[Finding]:
    for shaft in project.shafts.values():
        own = [gears[name] for name in sorted(gears) if gears[name].gear.shaft == shaft.name]
        for gear in own:
            yield from _root_circle(project, shaft, gear)
        if shaft.name == HOUSING:  # it has no one axis
            continue
        placed = [gear for gear in own if gear.gear.position is not None]
        if not (placed or project.bearings):
            continue
        # A thrust bearing's position does not bear on any load, and is often given loosely.
        bearings = [
            bearing
            for _, bearing in sorted(project.bearings.items())
            if bearing.shaft == shaft.name and not bearing.is_thrust
        ]
        yield from _gears_in_each_other(placed)
        yield from _bearings_in_each_other(shaft, bearings)
        for bearing in bearings:
            yield from _bearing_seat(shaft, bearing)
            for gear in placed:
                yield from _bearing_under_gear(project, gear, bearing, alone=len(own) == 1)
    for name, pair in pairs.items():
        if mounting := project.meshes[name].pinion_mounting:
            yield from _given_mounting(project, name, pair, mounting)
        if pair.pinion.gear.double_helical and all(
            _is_located(project, gear.gear.shaft) for gear in (pair.pinion, pair.wheel)
        ):
            message = (
                "both its shafts are held axially, so neither gear can centre itself, and one "
                "helix may bear more than the half that is rated; let one shaft float"
            )
            yield Finding(name, "double-helical", message)


def _is_located(project: Project, shaft: str) -> bool:
    senses = {b.locates for b in project.bearings.values() if b.shaft == shaft}
    return "both" in senses or {"+", "-"} <= senses


def _is_coupled(project: Project, shaft: str) -> bool:
    return shaft == project.load.shaft or shaft in project.load.output


def _root(gear: GearGeometry) -> str:
    return f"the root circle of '{gear.gear.name}' ({gear.d_f:.6g} mm)"


def _root_circle(project: Project, shaft: Shaft, gear: GearGeometry) -> Iterator[Finding]:
    name, x = gear.gear.name, gear.gear.position
    if gear.z < 0:  # a ring sits in a drum
        return
    seats = shaft.segments if x is None else shaft.segments_at(x)
    bore = min((segment.bore for segment in seats), default=0.0)
    if bore >= gear.d_f:
        problem = f"{_root(gear)} lies inside the {bore:g} mm bore of its shaft"
        yield Finding(name, "root-circle", f"{problem}; make the bore smaller or the gear larger")
        return
    yield from _rim(gear, bore, "its shaft's bore" if bore else "its axis")
    if not seats:
        return
    diameter = min(segment.diameter for segment in seats)
    problem = f"{_root(gear)} lies inside its shaft of {diameter:g} mm"
    if diameter > gear.d_a * (1 + FIT):
        remedy = "make the shaft thinner there, or the gear larger"
        message = f"{problem}, and so do its tips ({gear.d_a:.6g} mm); {remedy}"
        yield Finding(name, "root-circle", message)
    elif diameter > gear.d_f + gear.m_n / 2 and x is not None:
        # The body of a pinion is often given as a segment of about its pitch diameter.
        is_body = diameter <= max(gear.d, gear.d_a - 2 * gear.m_n) + gear.m_n / 2 and any(
            segment.length <= 2 * (gear.b + gear.gear.gap) for segment in seats
        )
        if not is_body or any(
            section.shaft == shaft.name and abs(section.position - x) < gear.b / 2 - TOUCHING
            for section in project.sections.values()
        ):
            message = (
                f"{problem}, so the teeth cut into what is rated as solid; give the shaft a "
                "segment of the root diameter there"
            )
            yield Finding(name, "root-circle", message, blocks=False)


def _rim(gear: GearGeometry, bore: float, inside: str) -> Iterator[Finding]:
    """A stated rim that has no room. Whether a rim is too thin is for the methods to say."""
    name, rim, room = gear.gear.name, gear.gear.rim_thickness, (gear.d_f - bore) / 2
    if rim and rim > room + 0.1 * gear.m_n:
        problem = f"'{name}' has {room:.4g} mm between its root circle and {inside}"
        message = f"{problem}, less than its rim_thickness of {rim:g} mm; correct one of them"
        yield Finding(name, "rim-thickness", message)


def _gears_in_each_other(gears: Sequence[GearGeometry]) -> Iterator[Finding]:
    bodies = [body for gear in gears for body in gear_bodies(gear)]
    for one, two in itertools.combinations(bodies, 2):
        if (overlap := one.overlap(two)) > TOUCHING and one.depth(two, 0) > 0:
            yield Finding(
                two.name,
                "overlap",
                f"the gears '{one.name}' ({one.left:g} to {one.right:g} mm) and '{two.name}' "
                f"({two.left:g} to {two.right:g} mm) overlap by {overlap:.4g} mm on the shaft "
                f"'{one.shaft}'; move or narrow one",
            )


def _bearings_in_each_other(shaft: Shaft, bearings: Sequence[Bearing]) -> Iterator[Finding]:
    for first, second in itertools.combinations(bearings, 2):
        one, two = bearing_body(first, shaft), bearing_body(second, shaft)
        if one.overlap(two) > TOUCHING and one.depth(two, 0) > 0:
            yield Finding(
                two.name,
                "overlap",
                f"the bearings '{one.name}' and '{two.name}' stand "
                f"{abs(first.position - second.position):.4g} mm apart, too close for any of "
                "their size; move one, or describe a pair as one bearing with rows = 2",
            )


def _seats(shaft: Shaft, body: Body) -> list[Segment]:
    middle = (body.left + body.right) / 2
    return segments_between(shaft, middle - body.play, middle + body.play)


def _is_inside(shaft: Shaft, body: Body) -> bool:
    """Whether a bearing can sit in the bore of a hollow shaft."""
    size = 2 * body.outer * (1 - FIT)
    return any(segment.bore > 0 and segment.bore >= size for segment in _seats(shaft, body))


def _bearing_seat(shaft: Shaft, bearing: Bearing) -> Iterator[Finding]:
    body, bore = bearing_body(bearing, shaft), bearing.bore
    diameters = [segment.diameter for segment in _seats(shaft, body)]
    # A planet's segments may be its body, with the bearings on a pin inside.
    if not diameters or shaft.carrier or _is_inside(shaft, body):
        return
    if not bore:
        if 0 < 2 * body.outer <= min(diameters):
            message = (
                f"the bearing '{bearing.name}' is no larger than its seat of {min(diameters):g} mm "
                f"on the shaft '{shaft.name}'; correct its diameters or the segments"
            )
            yield Finding(bearing.name, "bearing-seat", message)
        return
    seat = min(diameters, key=lambda diameter: (diameter > bore * (1 + FIT), abs(diameter - bore)))
    if abs(seat - bore) > FIT * bore:
        problem = (
            f"the bearing '{bearing.name}' has a bore of {bore:g} mm, but the shaft "
            f"'{shaft.name}' measures {seat:g} mm at {bearing.position:g} mm"
        )
        remedy = "correct the bore or the segments" + ", unless it sits on a sleeve" * (seat < bore)
        yield Finding(bearing.name, "bearing-seat", f"{problem}; {remedy}", seat > bore)


def _bearing_under_gear(
    project: Project, gear: GearGeometry, bearing: Bearing, *, alone: bool
) -> Iterator[Finding]:
    shaft = project.shafts[bearing.shaft]
    body = bearing_body(bearing, shaft)
    face = max(gear_bodies(gear), key=body.overlap)
    if gear.z < 0 or body.overlap(face) <= TOUCHING:
        return
    problem = (
        f"the bearing '{bearing.name}' at {bearing.position:g} mm lies under the gear "
        f"'{face.name}' ({face.left:g} to {face.right:g} mm)"
    )
    # Planets and idlers run on bearings inside them, and so may any hollow or undescribed shaft.
    runs_on_pin = not (shaft.segments or _is_coupled(project, shaft.name))
    if 2 * body.outer >= gear.d_f:
        problem += f", and is larger than its root circle ({2 * body.outer:g}, {gear.d_f:.6g} mm)"
    elif shaft.carrier or _is_inside(shaft, body) or (runs_on_pin and alone):
        if body.outer:
            yield from _rim(gear, 2 * body.outer, "the bearings inside it")
        return
    elif runs_on_pin:
        message = f"{problem}; unless it runs inside the gear, move one of them"
        yield Finding(face.name, "overlap", message, blocks=False)
        return
    yield Finding(face.name, "overlap", f"{problem}; move one of them, or narrow the face")


def _given_mounting(
    project: Project, mesh: str, pair: PairGeometry, mounting: Mounting
) -> Iterator[Finding]:
    pinion, span, offset = pair.pinion, mounting.bearing_span, abs(mounting.offset)
    name, shaft = pinion.gear.name, project.shafts[pinion.gear.shaft]
    if (mounting.shaft_diameter or 0) > pinion.d_a * (1 + FIT):
        yield Finding(
            mesh,
            "root-circle",
            f"pinion_mounting gives a shaft of {mounting.shaft_diameter:g} mm, thicker than the "
            f"tips of '{name}' ({pinion.d_a:.6g} mm); correct its shaft_diameter",
        )
    width = pinion.b + pinion.gear.gap
    covered = width / 2 - abs(offset - span / 2)
    if covered > TOUCHING and not shaft.carrier:
        mates = sum(name in other.gears for other in project.meshes.values())
        idles = mates > 1 and not _is_coupled(project, shaft.name)
        # A pressure centre can lie a little under a face, beside its bearing.
        certain = covered > width / 4 or (width > span and not mounting.overhung)
        yield Finding(
            mesh,
            "face-span",
            f"the {width:g} mm face of '{name}', {offset:g} mm from the middle of a {span:g} mm "
            f"span, reaches {covered:.4g} mm beyond the centre of a bearing; correct "
            "pinion_mounting, or narrow the face",
            certain and not idles,
        )
