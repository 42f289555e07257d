"""Whether planets can be put in at equal spacing, and whether their facts fit together."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from .._model.findings import Finding
from .._model.project import Project
from .geometry import GearGeometry
from .graph import Groups
from .layout import Layout
from .sharing import load_sharing

_LIGHTEST_IRON = 7000  # kg/m³


def spacing_findings(
    project: Project, gears: Mapping[str, GearGeometry], layout: Layout
) -> Iterator[Finding]:
    """Teeth that do not meet their gaps, and neighbours that collide."""
    if not any(shaft.carrier for shaft in project.shafts.values()):
        return
    meshes = [[gears[name] for name in mesh.gears] for mesh in project.meshes.values()]
    sets = Groups(
        (one.gear.shaft, two.gear.shaft)
        for one, two in meshes
        if layout.stage(one.gear.shaft) and layout.stage(two.gear.shaft)
    )
    # For each mesh, the teeth by set of planets; under None, those of its sun or ring
    rows: dict[str, list[dict[str | None, int]]] = defaultdict(list)
    for pair in meshes:
        row = {g.gear.shaft if layout.stage(g.gear.shaft) else None: g.z for g in pair}
        if planets := [shaft for shaft in row if shaft]:
            rows[sets[planets[0]]].append(row)
    for name, teeth in rows.items():
        count = project.shafts[name].count or 1
        if any(rest % count for rest in _remainders(teeth)):
            central = ", ".join(map(str, sorted(abs(row[None]) for row in teeth if None in row)))
            stepped = len({(s, z) for row in teeth for s, z in row.items() if s}) > len(
                {s for row in teeth for s in row if s}
            )
            yield Finding(
                name,
                "planet-assembly",
                f"the planets '{name}' cannot be assembled at equal spacing: with {central} teeth "
                f"on their suns and rings, the tooth counts do not divide by {count}; change the "
                "teeth or the count" + ", or accept this if each planet is timed alone" * stepped,
            )
    for name, gear in gears.items():
        shaft = gear.gear.shaft
        gaps = layout.distance((shaft, name), (shaft, name)).lengths[1:]
        if gaps and min(gaps) <= gear.d_a:
            yield Finding(
                shaft,
                "planet-assembly",
                f"the tips of {len(gaps) + 1} neighbours collide: the planets '{name}' measure "
                f"{gear.d_a:.6g} mm, and stand {min(gaps):.6g} mm apart; use fewer or smaller ones",
            )


def mass_findings(project: Project, gears: Mapping[str, GearGeometry]) -> Iterator[Finding]:
    """A planet that is lighter than its own teeth hides the centrifugal force on its bearings."""
    for name, shaft in project.shafts.items():
        if not (shaft.carrier and shaft.mass):
            continue
        # The teeth fill about the ring from the root circle to half their height.
        teeth = sum(
            math.pi
            * abs(g.d_f)
            * g.h
            / 2
            * g.b
            * 1e-9
            * (project.materials[g.gear.material].density or _LIGHTEST_IRON)
            for g in gears.values()
            if g.gear.shaft == name
        )
        if shaft.mass < teeth:
            yield Finding(
                name,
                "planet-mass",
                f"a planet of '{name}' has a mass of {shaft.mass:g} kg, but its teeth alone weigh "
                f"about {teeth:.2g} kg; give the mass of one whole planet",
            )


def sharing_findings(project: Project) -> Iterator[Finding]:
    """Two planets in mesh bear one force, so neither set can share its load better."""
    for name, mesh in project.meshes.items():
        one, two = (project.shafts[project.gears[gear].shaft] for gear in mesh.gears)
        low, high = sorted((one, two), key=load_sharing)
        are_mates = one.carrier and two.carrier and one.count == two.count
        if are_mates and load_sharing(low) < load_sharing(high):
            message = (
                f"the planets '{low.name}' are rated with a load_sharing of {load_sharing(low):g}, "
                f"but their mates in '{name}' have {load_sharing(high):g}; give both the same"
            )
            yield Finding(low.name, "load-sharing", message)


def _remainders(meshes: Sequence[Mapping[str | None, int]]) -> list[int]:
    """Numbers of teeth that the count of planets must divide.

    Seen from the next planet, suns and rings are turned by 1/count. Each mesh then asks that the
    teeth which its two gears have turned add up to a whole number. Euclid's algorithm removes the
    planets' own turns; for a simple planet it leaves the sum of the sun's and the ring's teeth.
    """
    rows = [defaultdict(int, mesh) for mesh in meshes]
    for planets in {shaft for mesh in meshes for shaft in mesh if shaft}:
        while len(involved := [row for row in rows if row[planets]]) > 1:
            pivot, *others = sorted(involved, key=lambda row: abs(row[planets]))
            for row in others:
                times = row[planets] // pivot[planets]
                for key, teeth in pivot.items():
                    row[key] -= times * teeth
        rows = [row for row in rows if not row[planets]]
    return [row[None] for row in rows]
