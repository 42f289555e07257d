"""What each kind of element needs to know of an operating point, as the values of its cells.

The load factor scales what varies, and leaves constant forces alone. So beside a load stand its
constant part, as "NAME at 0", and for a magnitude its varying part too, as "NAME varying".
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from .._base.numerics import Array
from .._mechanics.machine import Points
from .._model.channels import Use
from .._model.project import Project
from .._model.shafts import Bearing, Section
from .cells import GRID
from .linear_loads import Block, Loads, Vector
from .recipe import Row

Values = dict[str, Array]
Planned = dict[str, Row | Array]
# A section's bending and shear are there as vectors too, under names that start so.
AXES = ("x of ", "y of ")
_PARTS = ("", " at 0", " varying")
_INCLINED = ("angular-contact-ball", "tapered-roller")


def scaled(values: Mapping[str, Array], name: str, factor: float) -> Array:
    """A load, with its varying part times ``factor``."""
    whole, constant = values[name], values[f"{name} at 0"]
    if factor == 1:
        return whole
    if f"{name} varying" not in values:
        return constant + factor * (whole - constant)
    varying = values[f"{name} varying"] ** 2
    square = constant**2 + factor * (whole**2 - constant**2 - varying) + factor**2 * varying
    return np.sqrt(np.maximum(square, 0))


def temperature(project: Project, points: Points, bearing: Bearing | None = None) -> Values:
    """The bearing's or else the oil's, if it is a channel."""
    own = bearing and (bearing.temperature_channel or bearing.temperature is not None)
    channel = (
        bearing.temperature_channel if bearing and own else project.lubricant.temperature_channel
    )
    return {"temperature": points.channels[Use(channel, "°C")]} if channel else {}


def ring_speed(project: Project, block: Block, bearing: Bearing) -> Array:
    return block.speed(bearing.shaft, bearing.seat or project.shafts[bearing.shaft].carrier)


def of_bearing(project: Project, block: Block, bearing: Bearing) -> Planned:
    loads = block.statics.loads(bearing.shaft)
    rows = loads.once(bearing.name, lambda: _bearing_rows(project, loads, bearing))
    speed = ring_speed(project, block, bearing)
    return {"speed": np.abs(speed), **rows, **temperature(project, block.points, bearing)}


def _bearing_rows(project: Project, loads: Loads, bearing: Bearing) -> dict[str, Row]:
    """Its shaft's other bearings are there too, since inclined rows push against each other."""
    rows = {"thrust": loads.thrust(0), "thrust at 0": loads.thrust(1), "others": 0.0}
    plus = loads.recipe.plus
    for name, paired in loads.forms(bearing).items():
        # How a force that turns stands to a fixed one is not known, so their sizes add.
        for which, part in enumerate(_PARTS):
            rows[name + part] = plus(*(loads.part(form + 0j, which) for form in paired))
        other = project.bearings.get(name.removeprefix("radial of ")) if " " in name else None
        if other and other.kind in _INCLINED:
            rows["others"] = plus(rows["others"], rows[name])
    return rows


def grid(part: Bearing | Section) -> dict[str, tuple[float, float]]:
    """No cells are spent on what does not load it. A section feels its speed only as turns."""
    if isinstance(part, Section):
        width, even = GRID["speed"]
        return GRID | {"speed": (5 * width, even)}
    is_free = part.locates == "none" and part.kind not in _INCLINED
    return {
        name: own for name, own in GRID.items() if not is_free or name not in ("thrust", "others")
    }


def of_section(project: Project, block: Block, section: Section) -> Planned:
    loads = block.statics.loads(section.shaft)
    rows = loads.once(section.name, lambda: _section_rows(loads, section))
    return {"speed": block.speed(section.shaft, project.shafts[section.shaft].carrier), **rows}


def _section_rows(loads: Loads, section: Section) -> dict[str, Row]:
    """On the more loaded side."""
    forms = loads.forms(section)
    rows = {"torsion": loads.part(forms["torsion"], 0), "torsion at 0": 0.0}
    for which, part in enumerate(_PARTS[:2]):
        rows[f"net thrust{part}"] = loads.thrust(which)
        rows[f"axial{part}"] = loads.axial(section.position, which)
    for load in ("shear", "bending"):
        worse = loads.worse_side(forms[load] + 0j)
        for name, form in zip((load, f"turning {load}"), forms[load] + 0j, strict=True):
            rows |= {name + part: worse(form, which) for which, part in enumerate(_PARTS)}
            for axis, own in zip(AXES, (form.real, form.imag), strict=True):
                rows |= {axis + name + part: worse(own, i) for i, part in enumerate(_PARTS[:2])}
        # On a shaft that stands, the teeth's forces reverse with its torque.
        rows[f"standing {load}"] = loads.with_sense(rows[f"{load} varying"])
        rows[f"standing {load} at 0"] = 0.0
    return rows


def vector(values: Mapping[str, Array], name: str) -> Vector:
    return values[AXES[0] + name], values[AXES[1] + name]


def without_vectors(values: Mapping[str, Array]) -> Values:
    return {name: row for name, row in values.items() if not name.startswith(AXES)}
