"""A project: a drivetrain, its load, and the rules to rate it by."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs

from .._base import fields, forms, units
from .._base.errors import InputError, located, suggest
from .._base.frozen import frozen
from .._plugins.registry import Plugins
from .added_tables import build_added_notches, take_added_elements
from .borrowing import borrow
from .changes import apply, opened
from .counting import Counting
from .element import Element, named_field
from .extensions import ElementKind
from .gears import Gear, GearElement, Mesh, MeshElement
from .keys import as_path, one_of
from .loads import NO_LOAD, Load
from .materials import Lubricant, Material
from .shafts import HOUSING, Bearing, Section, Shaft
from .standards import Rules, read_chain
from .states import Clutch, State

NOT_IN_FILES = frozenset({"elements", "file", "hashes", "warnings"})
_HOUSING = Shaft(name=HOUSING)


class _Way(float):
    """A life that is no time, on its way to the field ``key``."""

    key: str


@forms.reads(forms.number(0, None, None))
def _as_life(value: Any) -> float:
    match = re.fullmatch(r"\s*([\d._,eE+-]+)\s*(\D+)", value) if isinstance(value, str) else None
    unit = match[2].strip() if match else ""
    if match and unit.lower() in ("rev", "revs", "revolutions"):
        key, number = "revolutions", units.parse(match[1], "")
    elif unit in ("km", "mile", "miles"):
        key, number = "distance", units.parse(value, "km")
    else:
        return fields.bounded(units.parse(value, "h"), "h", 0, None, None)
    way = _Way(fields.bounded(number, unit, 0, None, None))
    way.key = key
    return way


@forms.reads(forms.HEADING)
def _as_mark(value: Any) -> str:
    """An order number or a revision. A fraction needs quotes, or 1.10 would become 1.1."""
    return str(value) if type(value) is int else fields.as_text(value)


@attrs.frozen(kw_only=True)
class Project(Rules):
    """All that a project file says. Elements are given as lists, or as mappings by name.

    ``elements`` holds those of kinds that plugins add, gears and meshes among them. Relative paths
    start at ``file``'s folder. ``warnings`` are those of reading the file. A ``life`` that is
    given in km or in revolutions of the load's shaft goes to ``distance`` or ``revolutions``.
    """

    name: str = fields.text("Unnamed project")
    """For results and reports."""
    author: str | None = fields.text(None)
    """For reports."""
    order: str | None = fields.converted(_as_mark, None)
    """The order number, for reports."""
    revision: str | None = fields.converted(_as_mark, None)
    """For reports."""
    standard: str | None = fields.converted(as_path, None)
    """The standard to rate by: a name, or the path of a file."""
    life: float | None = fields.converted(_as_life, None, metadata={"unit": "h"})
    """The required life: a time, a distance such as "300000 km", or revolutions."""
    distance: float | None = fields.quantity("km", None, above=0)
    """The required life as a distance, in place of life."""
    revolutions: float | None = fields.quantity("", None, above=0)
    """The required life in revolutions of the load's shaft, in place of life."""
    load: Load = fields.table(Load, NO_LOAD)
    """The load: nominal, a duty cycle, or records."""
    counting: Counting = fields.table(Counting, Counting())
    """How records become spectra."""
    lubricant: Lubricant = fields.table(Lubricant, Lubricant())
    """The oil, or a grease's base oil."""
    materials: Mapping[str, Material] = named_field(Material)
    """Materials, each as [materials.NAME]."""
    shafts: Mapping[str, Shaft] = named_field(Shaft)
    """Shafts, each as [shafts.NAME]. One may be empty."""
    gears: Mapping[str, Gear] = named_field(Gear)
    """Gears, each as [gears.NAME]."""
    meshes: Mapping[str, Mesh] = named_field(Mesh)
    """Pairs of gears in contact, each as [meshes.NAME]."""
    clutches: Mapping[str, Clutch] = named_field(Clutch)
    """Clutches and brakes, each as [clutches.NAME]."""
    states: Mapping[str, State] = named_field(State)
    """The states of a gearbox that shifts, each as [states.NAME]."""
    sections: Mapping[str, Section] = named_field(Section)
    """Cross-sections of shafts to check, each as [sections.NAME]."""
    bearings: Mapping[str, Bearing] = named_field(Bearing)
    """Rolling bearings, each as [bearings.NAME]."""
    elements: Mapping[str, Element] = named_field(Element)
    plugins: Plugins = attrs.field(factory=Plugins.installed, eq=False, repr=False)
    """Python files of local plugins."""
    file: Path | None = None
    hashes: Mapping[Path, str] = attrs.field(factory=dict, converter=frozen, eq=False, repr=False)
    warnings: tuple[str, ...] = attrs.field(default=(), eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        if isinstance(way := self.life, _Way):
            one_of(self, "life", "distance", "revolutions")
            object.__setattr__(self, way.key, float(way))
            object.__setattr__(self, "life", None)
        one_of(self, "life", "distance", "revolutions", needed=False)
        if HOUSING not in self.shafts:
            shafts = {**self.shafts, HOUSING: _HOUSING}
            object.__setattr__(self, "shafts", frozen(shafts))
        for name in self.meshes.keys() & self.elements.keys():
            if isinstance(self.elements[name], MeshElement):
                raise InputError("is used twice", key=f"meshes.{name}", remedy="Rename one.")
        taken: dict[str, str] = {}
        for table, _, element in rated(self):
            if element.name in taken:
                raise InputError(
                    f"the name is also used in [{taken[element.name]}]",
                    key=f"{table}.{element.name}",
                    remedy="Rename one: results list elements by name.",
                )
            taken[element.name] = table
        for table, element in elements_of(self):
            with located(f"{table}.{element.name}"):
                self._check_references(element)
        self._check_shifting()
        with located("load"):
            self._check_load()
        if self.load == NO_LOAD:
            self._check_alone()

    def changed(self, changes: Mapping[str, Any]) -> Project:
        """A copy with other values, such as ``{"gears.pinion.face_width": 40}``.

        Keys and values are those of the project file, and are checked as a file's are. ``*``
        matches every name, entries of lists count from 1, and None removes an optional value.
        """
        data = _tables_of(self)
        if "life" in fields.as_mapping(changes):  # it may have been given as one of these
            data |= {"distance": None, "revolutions": None}
        apply(data, changes)
        if data.pop("plugins", None):
            raise InputError("cannot be changed", key="plugins", remedy="Load the project anew.")
        kept = {"file": self.file, "hashes": self.hashes, "warnings": self.warnings}
        project = from_tables(data, self.plugins, **kept)
        lent = borrowed(project)
        if lent and (project.standard != self.standard or lent != borrowed(self)):
            chain = read_chain(project.standard, self.folder, self.plugins)
            borrow(elements_of(project), project.materials, chain, self.plugins)
        return project

    def _check_alone(self) -> None:
        """What only acts through [load] would be lost."""
        lost = [f"shafts.{name}.forces" for name, shaft in self.shafts.items() if shaft.forces]
        lost += ["lubricant.temperature"] * bool(self.lubricant.temperature_channel)
        lost += ["states"] * bool(self.states)
        if lost:
            remedy = "Add [load], or put all that acts on each element into its own `loads`."
            raise InputError("has no effect without [load]", key=lost[0], remedy=remedy)

    def _check_shifting(self) -> None:
        meshes = all_meshes(self)
        for name, clutch in self.clutches.items():
            with located(f"clutches.{name}"):
                for shaft in clutch.turning:
                    self._check_end("shafts", shaft)
                for shaft, position in zip(clutch.turning, clutch.positions, strict=False):
                    _check_on(self.shafts[shaft], "positions", position)
                if name in meshes:
                    raise InputError("is also the name of a mesh", remedy="Rename one.")
                if not any(name in state.engaged for state in self.states.values()):
                    raise InputError("is engaged in no state", remedy="Name it under [states].")
        codes: dict[float, str] = {}
        for name, state in self.states.items():
            with located(f"states.{name}"):
                for part in state.engaged:
                    _refer("engaged", part, {**meshes, **self.clutches}, "mesh or clutch")
                for code in state.code:
                    if codes.setdefault(code, name) != name:
                        problem = f"is also that of '{codes[code]}'"
                        raise InputError(problem, key="code", remedy="Give each state its own.")

    def _check_load(self) -> None:
        load = self.load
        if load == NO_LOAD:
            alone = (
                getattr(e, "loads", None) or getattr(e, "kind", "") == "support"
                for *_, e in rated(self)
            )
            if not (list(rated(self)) and all(alone)):
                remedy = "Add [load], or give each bearing and section `loads` of its own."
                raise InputError("is missing", remedy=remedy)
            return
        self._check_end("shaft", load.shaft)
        if load.wheel:
            self._check_end("wheel.shaft", load.wheel.shaft)
        if self.distance and not load.wheel:
            remedy = 'Give wheel = { shaft = "…", radius = … }.'
            raise InputError("is needed for a life in km", key="wheel", remedy=remedy)
        steps: list[tuple[str, Any]] = [
            (f"bins[{i}].", step) for i, step in enumerate(load.bins, 1)
        ]
        steps.insert(0, ("", load))
        for place, step in steps:
            for key in ("output", "speeds"):
                for name in getattr(step, key):
                    self._check_end(f"{place}{key}", name)
            if load.shaft in step.speeds:
                raise InputError(
                    "names the load's shaft", key=f"{place}speeds", remedy="Use speed."
                )
        records: list[tuple[str, Any]] = [
            (f"series[{i}].", series) for i, series in enumerate(load.series, 1)
        ]
        for place, stated in steps + records:
            if stated.state is not None and not self.states:
                raise InputError(
                    "no state is described", key=f"{place}state", remedy="Add [states]."
                )
            if isinstance(stated.state, str):
                _refer(f"{place}state", stated.state, self.states, "state")
        for place, series in records:
            if series.channels:
                remedy = 'Write { channel = "…" } where the value is needed.'
                raise InputError("is not for a file to set", key=f"{place}channels", remedy=remedy)

    def _check_end(self, key: str, name: str) -> None:
        _refer(key, name, self.shafts, "shaft")
        if name == HOUSING or self.shafts[name].carrier:
            raise InputError(
                f"'{name}' cannot carry the load in or out",
                key=key,
                remedy="Name a turning shaft with a fixed axis.",
            )

    @property
    def folder(self) -> Path:
        return self.file.parent if self.file else Path()

    def _check_references(self, element: Element) -> None:
        for key in ("shaft", "carrier", *["seat"] * isinstance(element, Bearing)):
            _refer(key, getattr(element, key, None), self.shafts, "shaft")
        material = getattr(element, "material", None)
        if not (self.standard or ":" in str(material)):  # those may still come to supply it
            _refer("material", material, self.materials, "material")
        if isinstance(element, MeshElement):
            known = self.gears if isinstance(element, Mesh) else all_gears(self)
            for gear in element.gears:
                _refer("gears", gear, known, "gear")
        shaft = (
            element
            if isinstance(element, Shaft)
            else self.shafts.get(getattr(element, "shaft", ""))
        )
        if shaft is None:
            return
        if isinstance(element, Section) and not shaft.segments:
            raise InputError(
                f"the shaft '{shaft.name}' has no segments",
                key="shaft",
                remedy="Give it segments = [{ length = …, diameter = … }].",
            )
        positions = [("position", getattr(element, "position", None))]
        if isinstance(element, Shaft):
            positions = [("coupling", x) for x in shaft.coupling]
            positions += [("forces", force.position) for force in shaft.forces]
            positions += [("carrier_position", shaft.carrier_position)]
        for key, position in positions:
            _check_on(shaft, key, position)


FILE_KEYS = frozenset({"format", *attrs.fields_dict(Project)} - NOT_IN_FILES)


def from_tables(data: dict[str, Any], plugins: Plugins, **fixed: Any) -> Project:
    """The project that a file's tables describe. It takes keys out of ``data``."""
    elements = take_added_elements(data, plugins, FILE_KEYS)
    build_added_notches(data, plugins)
    return fields.build(Project, data, elements=elements, plugins=plugins, **fixed)


def _tables_of(project: Project) -> dict[str, Any]:
    data = {key: value for key, value in opened(project).items() if key not in NOT_IN_FILES}
    if project.shafts[HOUSING] is _HOUSING:  # `*` is not to match what no file names
        data["shafts"] = {name: s for name, s in project.shafts.items() if name != HOUSING}
    for name, element in project.elements.items():
        table, entry = "meshes", opened(element)
        if not isinstance(element, MeshElement):
            kind = kind_of(project, element)
            table = kind.table
            entry |= {"kind": kind.name} if table == "gears" else {}
        data[table] = {**data.get(table, {}), name: entry}
    return data


def borrowed(project: Project) -> set[str]:
    """The materials that it names, and does not describe."""
    named = (getattr(element, "material", None) for _, element in elements_of(project))
    return {name for name in named if name and name not in project.materials}


def _check_on(shaft: Shaft, key: str, position: float | None) -> None:
    if shaft.segments and position is not None and not shaft.segments_at(position):
        raise InputError(
            f"{position:g} mm is off the shaft '{shaft.name}'",
            key=key,
            remedy=f"Its segments run from 0 to {shaft.joints[-1]:g} mm.",
        )


def all_gears(project: Project) -> Mapping[str, GearElement]:
    """Those of every kind. ``project.gears`` holds the cylindrical ones."""
    if not project.elements:
        return project.gears
    added = {name: e for name, e in project.elements.items() if isinstance(e, GearElement)}
    return {**project.gears, **added}


def all_meshes(project: Project) -> Mapping[str, MeshElement]:
    if not project.elements:
        return project.meshes
    added = {name: e for name, e in project.elements.items() if isinstance(e, MeshElement)}
    return {**project.meshes, **added}


def kind_of(project: Project, element: Element) -> ElementKind:
    """Of one that a plugin adds."""
    for kind in project.plugins.all(ElementKind):
        if type(element) is kind.element:
            return kind
    raise InputError(
        f"no plugin registers {type(element).__name__}",
        key=f"elements.{element.name}",
        remedy="Return its kind from drivelife_element_kinds or drivelife_mesh_kinds.",
    )


def rated(project: Project) -> list[tuple[str, str, Element]]:
    """The table, the kind of method and the element, for all that gets checks."""
    found: list[tuple[str, str, Element]] = []
    for table, name in (("gears", "gear"), ("sections", "shaft"), ("bearings", "bearing")):
        for element in getattr(project, table).values():
            found.append((table, name, element))
    for element in project.elements.values():
        if not isinstance(element, MeshElement):
            kind = kind_of(project, element)
            found.append((kind.table, kind.name, element))
    return found


def elements_of(project: Project) -> list[tuple[str, Element]]:
    """Every element, with its table."""
    return [
        *[("shafts", shaft) for shaft in project.shafts.values()],
        *[("meshes", mesh) for mesh in all_meshes(project).values()],
        *[(table, element) for table, _, element in rated(project)],
    ]


def _refer(key: str, name: str | None, known: Mapping[str, Any], what: str) -> None:
    if name is not None and name not in known:
        raise InputError(f"there is no {what} '{name}'", key=key, remedy=suggest(name, known))
