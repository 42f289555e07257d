"""Where the axes of a train lie: the fixed ones in the housing, and planets about their stage's."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import attrs

from .._base.frozen import FrozenDict
from .._base.lazy import lazy
from .._model.findings import Finding
from .._model.gears import GearElement
from .._model.project import Project, all_gears, all_meshes
from .._model.shafts import HOUSING, Shaft
from .graph import Groups
from .linkage import GIVEN, Linkage
from .links import Link, Misfit, turn

# No name holds a line break, so these cannot be a shaft's.
_CENTRE, _HELD = "\ncentre", "\nheld "


def circles(shaft: Shaft) -> bool:
    """Whether it stands about the axis of a stage. A lone planet in the housing is any shaft."""
    return shaft.carrier is not None and (shaft.carrier, shaft.count) != (HOUSING, 1)


@attrs.frozen
class Distance:
    """Between two axes, for each planet if either is a set of them; ``known`` unless assumed."""

    lengths: tuple[float, ...]
    known: bool


class Layout:
    """The solved layout. ``links`` run between gears, and ``room`` is what two gears need.

    ``directions`` holds each mesh's real one, for the first planet of a set. The angle between
    two meshes rests on no assumption if they have the same ``basis``. ``findings`` are the meshes
    that do not close. Of the ``chosen`` meshes, the loops leave the direction open, and it is the
    worst under positive torque.
    """

    def __init__(
        self,
        project: Project,
        links: Sequence[Link],
        room: Iterable[tuple[str, str, float]],
        speeds: Mapping[str, float],
    ) -> None:
        self._project, self._gears = project, all_gears(project)
        self._links, self._room = links, list(room)
        coaxial = [clutch.shafts for clutch in project.clutches.values()]
        coaxial += [(b.shaft, b.seat) for b in project.bearings.values() if b.seat]
        fixed = {name for name, s in project.shafts.items() if not s.carrier} - {HOUSING}
        self._axes = Groups(pair for pair in coaxial if fixed.issuperset(pair))
        self._stages = self._join_stages(links)
        # Starting at the fast end, open directions run from pinion to wheel.
        ends = (project.load.shaft, *sorted(project.load.output))
        self.root = max(ends, key=lambda name: round(abs(speeds[name]), 9))
        # A mesh between crossing axes is no link, and rests on its own direction alone.
        basis = {n: n if m.direction is None else GIVEN for n, m in all_meshes(project).items()}
        directions: dict[str, float] = {}
        misfits: list[tuple[Misfit, bool]] = []
        self.chosen: tuple[str, ...] = ()
        shafts = [self._gears[gear].shaft for link in links for gear in link.ends]
        if len(links) == 1 and self.root in shafts and fixed.issuperset(shafts) and not coaxial:
            # A lone pair always closes, and its places can wait until they are asked for.
            usual, given = 180.0 * shafts.index(self.root), links[0].direction
            directions[links[0].name] = usual if given is None else given % 360
        else:
            for stage, linkage in self._linkages.items():
                directions |= linkage.directions
                basis |= linkage.basis
                self.chosen += tuple(linkage.chosen)
                misfits += [(misfit, bool(stage)) for misfit in linkage.misfits]
        self.directions: Mapping[str, float] = FrozenDict(directions)
        self.basis: Mapping[str, str] = FrozenDict(basis)
        self.findings = tuple(found for misfit in misfits for found in self._findings(*misfit))

    @lazy
    def _linkages(self) -> dict[str | None, Linkage]:
        """That of the fixed axes, and one for each stage of planets."""
        project, links = self._project, self._links
        staged: dict[str | None, list[Link]] = defaultdict(list)
        meshed = [gear for link in links for gear in link.ends]
        for link in links:
            gears = [self._gears[name] for name in link.ends]
            stage = self._stages.get(gears[0].shaft) or self._stages.get(gears[1].shaft)
            one, two = (self._node(gear, stage) for gear in gears)
            usual = (0.0, 0.0) if _CENTRE in (one, two) else link.usual
            # A lone stepped planet in the housing lies at 0° from each of its mates.
            lone = [
                bool(project.shafts[g.shaft].carrier) and meshed.count(g.name) == 1 for g in gears
            ]
            if not stage and lone[0] != lone[1]:
                usual = (0.0, 180.0) if lone[1] else (180.0, 0.0)
            staged[stage].append(link._replace(ends=(one, two), usual=usual))

        needs = [(self._gears[one], self._gears[two], need) for one, two, need in self._room]
        root, linkages = self._axes[self.root], {}
        for stage in (None, *sorted(set(self._stages.values()))):
            apart: dict[tuple[str, str], float] = {}
            for first, second, need in needs:
                pair = self._node(first, stage), self._node(second, stage)
                apart[pair] = max(need, apart.get(pair, 0))
            linkages[stage] = Linkage(
                staged[stage], _CENTRE if stage else root, apart, balanced=bool(stage)
            )
        return linkages

    def orbit(self, planets: str) -> complex:
        """Where the first planet of a set stands about its stage's axis; 0 for other shafts."""
        stage = self._stages.get(planets)
        return self._linkages[stage].places.get(planets, 0j) if stage else 0j

    def stage(self, planets: str) -> str | None:
        """A name that all sets of planets share which keep their places among each other."""
        return self._stages.get(planets)

    def centre(self, shaft: str, gear: str = "") -> complex:
        """The place of a shaft's axis, of its stage's, or of that of a gear on the housing."""
        return self._linkages[None].places.get(self._axis(shaft, gear), 0j)

    def distance(self, one: tuple[str, str], two: tuple[str, str]) -> Distance:
        """Between two parts, each given as its shaft and its name. A planet has neighbours."""
        stages = [self._stages.get(shaft) for shaft, _ in (one, two)]
        first, second = self.orbit(one[0]), self.orbit(two[0])
        if stages[0] and stages[0] == stages[1]:
            count = math.lcm(*(self._project.shafts[shaft].count or 1 for shaft, _ in (one, two)))
            turns = (cmath.rect(1, math.tau * i / count) for i in range(count))
            known = self._linkages[stages[0]].is_known(one[0], two[0])
            return Distance(tuple(abs(first - second * by) for by in turns), known)
        apart = abs(self.centre(*one) - self.centre(*two))
        known = self._linkages[None].is_known(self._axis(*one), self._axis(*two))
        radii = apart, abs(first), abs(second)
        # Planets that orbit pass through every angle; those in the housing need not.
        if sum(radius > 1e-6 for radius in radii) > 1:
            known &= all(self._project.shafts[s].carrier != HOUSING for s, _ in (one, two))
        return Distance((max(2 * max(radii) - sum(radii), 0),), known)

    def _join_stages(self, links: Sequence[Link]) -> dict[str, str]:
        """Put suns and rings on their carrier's axis. Returns the stage of each set of planets."""
        project = self._project
        planets = {name: shaft for name, shaft in project.shafts.items() if circles(shaft)}
        if not planets:
            return {}
        gears = [[self._gears[name] for name in link.ends] for link in links]
        sets = Groups((a.shaft, b.shaft) for a, b in gears if {a.shaft, b.shaft} <= planets.keys())
        stages = {
            name: sets[name] if shaft.carrier == HOUSING else str(shaft.carrier)
            for name, shaft in planets.items()
        }
        for pair in gears:
            for planet, central in (pair, pair[::-1]):
                if planet.shaft in planets and central.shaft not in planets:
                    self._axes.join(stages[planet.shaft], _holder(central.shaft, central.name))
        return stages

    def _axis(self, shaft: str, gear: str) -> str:
        return self._axes[self._stages.get(shaft) or _holder(shaft, gear)]

    def _node(self, gear: GearElement, stage: str | None) -> str:
        if stage is None:
            return self._axis(gear.shaft, gear.name)
        return gear.shaft if gear.shaft in self._stages else _CENTRE

    def _findings(self, misfit: Misfit, of_planets: bool) -> Iterator[Finding]:
        mesh = all_meshes(self._project)[misfit.link]
        names = ", ".join(f"'{name}'" for name in misfit.loop)
        known = {link.name: link.length for link in self._links}
        lengths = ", ".join(f"{known[name]:.6g}" for name in misfit.loop)
        if misfit.cause == "direction":
            real = self.directions[mesh.name]
            if turn(real, mesh.direction or 0) > 0.5:
                yield Finding(
                    mesh.name,
                    "direction",
                    f"the directions of the meshes {names} miss each other by {misfit.gap:.3g} mm; "
                    f"{real:.4g}° from '{mesh.gears[0]}' to '{mesh.gears[1]}' is taken instead of "
                    f"{mesh.direction:g}°. Correct the directions, or leave out those that follow",
                    # Between a sun and a ring, a planet's loads are the same at any angle.
                    blocks=not (of_planets and len(misfit.loop) == 2),
                )
        elif misfit.cause == "assumption":
            message = (
                f"no directions were found that close the meshes {names}: {misfit.gap:.3g} mm "
                "remain; check their centre distances, and give their directions"
            )
            yield Finding(mesh.name, "centre-distance", message, blocks=False)
        elif of_planets:
            shafts = [self._gears[gear].shaft for gear in mesh.gears]
            planets = min(shaft for shaft in shafts if shaft in self._stages)
            problem = "differ" if len(misfit.loop) == 2 else f"miss by {misfit.gap:.3g} mm"
            message = (
                f"the planets '{planets}' do not fit: their centre distances {problem} "
                f"({lengths} mm in {names}); change the teeth or profile shifts, and give each "
                "mesh its centre_distance"
            )
            yield Finding(planets, "planet-assembly", message, misfit.certain)
        else:
            problem = (
                f"the meshes {names} cannot close: their centre distances ({lengths} mm) miss by "
                f"{misfit.gap:.3g} mm; change the teeth, profile shifts or centre_distance"
                if len(misfit.loop) > 1
                else f"the mesh {names} needs {lengths} mm between two shafts that planets hold "
                "on one axis; check its gears' shafts"
            )
            yield Finding(mesh.name, "centre-distance", problem, misfit.certain)


def _holder(shaft: str, gear: str) -> str:
    """The housing has no one axis: each gear on it has its own."""
    return _HELD + gear if shaft == HOUSING else shaft
