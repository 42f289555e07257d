"""Parts on different shafts that run into each other, and faces that miss each other.

Each shaft's positions start at its own left end. Meshes tie them together, since the narrower
face of two lies within the wider one.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping

import attrs

from .._model.findings import Finding
from .._model.project import Project
from .._model.shafts import HOUSING, Shaft, cylinders
from .bodies import Body, bearing_body, gear_bodies
from .geometry import GearGeometry
from .graph import Forest, Step
from .layout import Layout

_TOUCHING = 0.01  # mm
_MISSING = 0.05  # of a face: what may stand beside its mate
_ROUNDED = 2.0  # mm: by which positions from a drawing may contradict each other


def clash_findings(
    project: Project, gears: Mapping[str, GearGeometry], layout: Layout
) -> Iterator[Finding]:
    is_pair = len(gears) == 2 and len(project.meshes) == 1 and not project.bearings
    if is_pair and not any(shaft.segments or shaft.carrier for shaft in project.shafts.values()):
        return  # two mates, and nothing else
    machine = _Machine(project, gears, layout)
    yield from machine.missed_faces()
    yield from machine.missed_seats()
    yield from machine.parts_in_each_other()
    yield from machine.parts_in_shafts()


class _Machine:
    def __init__(self, project: Project, gears: Mapping[str, GearGeometry], layout: Layout) -> None:
        self._project, self._gears, self._layout = project, gears, layout
        self._mates = {frozenset(mesh.gears) for mesh in project.meshes.values()}
        self._bodies = [body for name in sorted(gears) for body in gear_bodies(gears[name])]
        self._bodies += [
            bearing_body(bearing, project.shafts[bearing.shaft])
            for _, bearing in sorted(project.bearings.items())
            if not bearing.is_thrust and bearing.shaft != HOUSING
        ]
        # By mesh: what turns a position on its second gear's shaft into one on its first's, and
        # by how much that may be off
        self._shifts: dict[str, tuple[float, float]] = {}
        edges = {}
        for name, mesh in project.meshes.items():
            one, two = (project.gears[gear] for gear in mesh.gears)
            slack = abs(one.face_width + one.gap - two.face_width - two.gap) / 2
            planes = [(gear.position or 0) - gear.face_offset for gear in (one, two)]
            self._shifts[name] = planes[0] - planes[1], slack
            edges[name] = self._ruler(one.shaft, one.name), self._ruler(two.shaft, two.name)
        tightest = sorted(edges, key=lambda name: (self._shifts[name][1], name))
        self._ties = Forest({name: edges[name] for name in tightest})

    def missed_faces(self) -> Iterator[Finding]:
        for name in self._ties.chords:
            loop = self._ties.loop(name)
            shift, slack = self._along(loop)
            one, two = sorted(self._project.meshes[name].gears)
            if abs(shift) - slack > _MISSING * min(self._gears[one].b, self._gears[two].b):
                others = ", ".join(sorted(f"'{mesh}'" for mesh, _ in loop[1:]))
                yield Finding(
                    name,
                    "face-offset",
                    f"with the shafts placed by {others}, the faces of '{one}' and '{two}' lie "
                    f"{abs(shift):.4g} mm off each other, but are rated on their whole common "
                    "width; correct the gears' positions",
                )

    def missed_seats(self) -> Iterator[Finding]:
        """A bearing's load enters its seat at a place that the rest of the machine fixes too."""
        firsts: dict[tuple[str, str], tuple[str, float]] = {}
        for name, bearing in sorted(self._project.bearings.items()):
            seat, shaft = bearing.seat, bearing.shaft
            if seat is None or HOUSING in (seat, shaft) or bearing.is_thrust:
                continue
            place = bearing.position if bearing.seat_position is None else bearing.seat_position
            trees = self._ties.trees
            if trees[seat] == trees[shaft]:
                path = self._ties.path(seat, shaft)
                shift, slack = self._along(path)
                by = ", ".join(sorted(f"'{mesh}'" for mesh, _ in path))
            else:
                first = f"'{name}'", place - bearing.position
                (by, shift), slack = firsts.setdefault((seat, shaft), first), 0.0
            if abs(bearing.position + shift - place) > slack + _ROUNDED:
                yield Finding(
                    name,
                    "seat-position",
                    f"with the shafts placed by {by}, it lies at {bearing.position + shift:.4g} mm "
                    f"of '{seat}', but its load is put at {place:g} mm; correct its seat_position, "
                    "or the other positions",
                )

    def parts_in_each_other(self) -> Iterator[Finding]:
        for one, two in itertools.combinations(self._bodies, 2):
            if one.shaft == two.shaft != HOUSING or one.name == two.name:
                continue
            if not self._are_near(one, two):
                continue
            depth, known = self._across(one, two)
            if depth > _TOUCHING and (self._overlap(one, two) or 0) > _TOUCHING:
                # A gear comes first, so it gets the finding where it meets a bearing.
                yield self._finding(one, f"'{two.name}'", depth, known)
            elif depth > _TOUCHING and known and one.name not in self._gears:
                yield from self._side_by_side(one, two, depth)

    def _side_by_side(self, one: Body, two: Body, depth: float) -> Iterator[Finding]:
        """Two bearings that clear each other only if they lie beside their pressure centres."""
        if (self._overlap(one.at_its_position(), two.at_its_position()) or 0) > _TOUCHING:
            message = (
                f"'{one.name}' reaches {depth:.4g} mm into '{two.name}', unless they lie far "
                "enough from their pressure centres to pass each other; check their real places"
            )
            yield Finding(one.name, "overlap", message, blocks=False)

    def parts_in_shafts(self) -> Iterator[Finding]:
        for shaft in sorted(self._project.shafts):
            pieces = self._pieces(shaft)
            for body in self._bodies if pieces else ():
                if body.shaft != shaft and self._are_near(body, max(pieces, key=lambda p: p.outer)):
                    yield from self._in_shaft(body, pieces)

    def _in_shaft(self, body: Body, pieces: list[Body]) -> Iterator[Finding]:
        shaft = pieces[0].shaft
        own = [gear for gear in self._gears.values() if gear.gear.shaft == shaft]
        if any(g.z < 0 for g in own):  # a ring's shaft is a drum about what runs in it
            return
        for mate in (g for g in own if frozenset((g.gear.name, body.name)) in self._mates):
            # Its teeth may be cut into the shaft, but not into a collar that is above their tips.
            x = mate.gear.position
            pieces = [
                piece
                for piece in pieces
                if x is not None
                and piece.outer > mate.d_a / 2
                and not piece.left <= x <= piece.right
            ]
        if not pieces:
            return
        distance = self._layout.distance((body.shaft, body.name), (shaft, ""))
        parts = [body] * len(pieces)
        if min(distance.lengths) < _TOUCHING:
            if body.name not in self._gears or body.inner:
                return
            # On one axis, a shaft can pass through the hole of the gear's own shaft.
            holder, gear = self._project.shafts[body.shaft], self._gears[body.name]
            seats = holder.segments_at((body.left + body.right) / 2)
            hole = max((segment.bore for segment in seats), default=gear.d_f)
            body = Body(body.name, body.shaft, body.left, body.right, hole / 2, body.outer)
            parts = [_beyond_bores(body, holder, 2 * piece.outer) for piece in pieces]
        depths = [
            (self._across(part, piece)[0], self._overlap(part, piece))
            for part, piece in zip(parts, pieces, strict=True)
        ]
        what = f"the shaft '{shaft}'"
        hits = [depth for depth, overlap in depths if (overlap or 0) > _TOUCHING]
        if max(hits, default=0) > _TOUCHING:
            yield self._finding(body, what, max(hits), distance.known)
        elif depths[0][1] is None and distance.known and body.name in self._gears:
            depth = min(depth for depth, _ in depths)
            if depth > _TOUCHING and not body.inner and self._are_neighbours(body.shaft, shaft):
                yield Finding(
                    body.name,
                    "overlap",
                    f"the tips of '{body.name}' reach {depth:.4g} mm into the line of {what}, "
                    "which must end before them; give the gears' positions to have this checked",
                    blocks=False,
                )

    def _finding(self, body: Body, other: str, depth: float, known: bool) -> Finding:
        problem = f"'{body.name}' reaches {depth:.4g} mm into {other}"
        if known:
            message = f"{problem}; change their sizes or positions, or the meshes' directions"
        else:
            message = f"with the directions that are assumed, {problem}; give each `direction`"
        return Finding(body.name, "overlap", message, known)

    def _pieces(self, name: str) -> list[Body]:
        """A shaft's segments, or else its axis between its outermost parts."""
        shaft = self._project.shafts[name]
        if name == HOUSING or any(s.carrier == name for s in self._project.shafts.values()):
            return []  # a carrier reaches around its stage
        if shaft.segments:
            spans = cylinders(shaft)
            return [Body("", name, a, b, s.bore / 2, s.diameter / 2) for s, (a, b) in spans]
        own = [b for b in self._bodies if b.shaft == name and self._ruler(name, b.name) == name]
        left = min((body.left + body.play for body in own), default=0.0)
        right = max((body.right - body.play for body in own), default=0.0)
        return [Body("", name, left, right, 0, 0)] if left <= right else []

    def _ruler(self, shaft: str, part: str) -> str:
        """What a part's position counts from: its shaft, or nothing but itself."""
        gear = self._project.gears.get(part)
        return f"\n{part}" if gear and (gear.position is None or shaft == HOUSING) else shaft

    def _along(self, steps: list[Step]) -> tuple[float, float]:
        shifts = [(sign * self._shifts[name][0], self._shifts[name][1]) for name, sign in steps]
        return sum(shift for shift, _ in shifts), sum(slack for _, slack in shifts)

    def _overlap(self, one: Body, two: Body) -> float | None:
        """The least along the axis; None if nothing ties their positions together."""
        start, end = self._ruler(one.shaft, one.name), self._ruler(two.shaft, two.name)
        if self._ties.trees[start] != self._ties.trees[end]:
            return None
        shift, slack = self._along(self._ties.path(start, end))
        return one.overlap(two, shift) - slack

    def _across(self, one: Body, two: Body) -> tuple[float, bool]:
        distance = self._layout.distance((one.shaft, one.name), (two.shaft, two.name))
        # Mates reach into each other, but a planet must clear its mate's neighbours.
        lengths = distance.lengths[frozenset((one.name, two.name)) in self._mates :]
        return max((one.depth(two, length) for length in lengths), default=0.0), distance.known

    def _are_near(self, one: Body, two: Body) -> bool:
        layout = self._layout
        reach = sum(body.outer + abs(layout.orbit(body.shaft)) for body in (one, two))
        return abs(layout.centre(one.shaft, one.name) - layout.centre(two.shaft, two.name)) < reach

    def _are_neighbours(self, one: str, two: str) -> bool:
        """Whether two fixed shafts mesh. Planets often reach past the end of their sun's shaft."""
        shafts = ({self._project.gears[gear].shaft for gear in pair} for pair in self._mates)
        return not any(map(self._layout.stage, (one, two))) and {one, two} in shafts


def _beyond_bores(gear: Body, shaft: Shaft, diameter: float) -> Body:
    """The gear without those ends of its face under which a pilot of this diameter has room."""
    closed = [
        span
        for segment, span in cylinders(shaft)
        if segment.bore < diameter and span[0] < gear.right and span[1] > gear.left
    ]
    if not closed:
        return gear
    return attrs.evolve(
        gear, left=max(gear.left, closed[0][0]), right=min(gear.right, closed[-1][1])
    )
