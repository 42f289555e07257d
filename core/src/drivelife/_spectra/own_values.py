"""What each kind of element needs to know of an operating point, as the values of its cells.

The load factor scales what varies, and leaves constant forces alone. So beside a load stand its
constant part, as "NAME at 0", and for a magnitude its varying part too, as "NAME varying".
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from .._base.numerics import Array
from .._mechanics.machine import Group
from .._model.channels import Use
from .._model.project import Project
from .._model.shafts import Bearing, Section
from .cells import GRID
from .linear_loads import GroupLoads, Loads, Pair, Vector
from .recipe import Row

Values = dict[str, Array]
# By load: the whole and its constant part, each fixed to the housing and turning with the shaft
Vectors = dict[str, list[list[Vector]]]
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


def temperature(project: Project, group: Group, bearing: Bearing | None = None) -> Values:
    """The bearing's or else the oil's, if it is a channel."""
    own = bearing and (bearing.temperature_channel or bearing.temperature is not None)
    channel = (
        bearing.temperature_channel if bearing and own else project.lubricant.temperature_channel
    )
    return {"temperature": group.points.channels[Use(channel, "°C")]} if channel else {}


def of_bearing(project: Project, at: GroupLoads, bearing: Bearing) -> Values:
    planned = at.loads.once(bearing.name, lambda: _bearing_rows(project, at.loads, bearing))
    speed = at.speed(bearing.seat or project.shafts[bearing.shaft].carrier)
    values = {"speed": np.abs(speed)} | {name: at.rows[row] for name, row in planned.items()}
    return values | temperature(project, at.group, bearing)


def _bearing_rows(project: Project, loads: Loads, bearing: Bearing) -> dict[str, Row]:
    """Its shaft's other bearings are there too, since inclined rows push against each other."""
    rows = {"thrust": loads.part(loads.thrust, 0), "thrust at 0": loads.part(loads.thrust, 1)}
    rows["others"], plus = 0.0, loads.recipe.plus
    for name, paired in loads.of_bearing(bearing).items():
        # How a force that turns stands to a fixed one is not known, so their sizes add.
        sizes = zip(*(map(loads.size, loads.vectors(form)) for form in paired), strict=True)
        rows |= zip(_names(name), (plus(*both) for both in sizes), strict=True)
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


def of_section(
    project: Project, at: GroupLoads, section: Section, without: tuple[str, ...]
) -> tuple[Values, Vectors]:
    """Those whose names start with none of ``without``; and its bending and shear as vectors."""
    planned, pairs = at.loads.once(section.name, lambda: _section_rows(at.loads, section))
    values = {"speed": at.speed(project.shafts[section.shaft].carrier)}
    values |= {name: at.rows[row] for name, row in planned.items() if not name.startswith(without)}
    for which, part in enumerate(("", " at 0")):
        thrust = at.rows[planned[f"net thrust{part}"]]
        values[f"axial{part}"] = at.axial(section.position, which, thrust)
    vectors = {
        name: [[(at.rows[x], at.rows[y]) for x, y in kinds] for kinds in parts]
        for name, parts in pairs.items()
    }
    return values, vectors


def _section_rows(
    loads: Loads, section: Section
) -> tuple[dict[str, Row], dict[str, list[list[Pair]]]]:
    """On the more loaded side."""
    forms, pairs = loads.of_section(section), {}
    rows = {"torsion": loads.part(forms["torsion"], 0), "torsion at 0": 0.0}
    rows["net thrust"], rows["net thrust at 0"] = (loads.part(loads.thrust, i) for i in (0, 1))
    for name in ("shear", "bending"):
        fixed, turning = loads.worse_side(forms[name])
        rows |= zip(_names(name), map(loads.size, fixed), strict=True)
        rows |= zip(_names(f"turning {name}"), map(loads.size, turning), strict=True)
        # On a shaft that stands, the teeth's forces reverse with its torque.
        rows[f"standing {name}"] = loads.with_sense(rows[f"{name} varying"])
        rows[f"standing {name} at 0"] = 0.0
        pairs[name] = [[fixed[part], turning[part]] for part in (0, 1)]
    return rows, pairs


def _names(magnitude: str) -> tuple[str, str, str]:
    return magnitude, f"{magnitude} at 0", f"{magnitude} varying"
