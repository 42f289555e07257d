"""The terms on which each element is rated: its options, its material and its required safeties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce

from .._base.errors import InputError, located, suggest
from .._model.element import Element
from .._model.gears import GearElement
from .._model.materials import Material
from .._model.project import Project, all_meshes, elements_of, rated
from .._model.shafts import Section
from .._model.standards import Rules, Standard, combined
from .layers import Layer
from .options import OptionChecker


class Terms:
    """The element decides first, then its mesh or shaft, then the project, then the standard."""

    def __init__(self, project: Project, chain: Sequence[Standard]) -> None:
        self._project = project
        self._required: dict[str, dict[str, float]] = {}
        tables: list[Rules] = [project, *(standard.tables for standard in chain)]
        self.rules: Rules = reduce(combined, tables if chain else [project, Rules()])
        own = list(rated(project))
        self.elements = {element.name: element for _, _, element in own}
        self.kinds = {element.name: kind for _, kind, element in own}
        self.keys = {element.name: f"{table}.{element.name}" for table, _, element in own}
        self._meshes: dict[str, list[Element]] = {}
        for mesh in all_meshes(project).values():
            for gear in dict.fromkeys(mesh.gears):
                self._meshes.setdefault(gear, []).append(mesh)

        checker = OptionChecker(project.plugins)
        owners: list[tuple[str, Element | Material]] = [*elements_of(project)]
        owners += [("materials", material) for material in project.materials.values()]
        self._layers = {
            id(owner): checker.layer(
                f"{table}.{owner.name}.options", owner.options, pairs=table == "meshes"
            )
            for table, owner in owners
            if owner.options
        }
        if project.options:
            self._layers[id(project)] = checker.layer("options", project.options)
        self._inherited = []
        for standard in chain:
            if standard.tables.options:
                with located(file=standard.path):
                    self._inherited.append(checker.layer("options", standard.tables.options))

    def element(self, name: str) -> Element:
        if name not in self.elements:
            raise InputError(
                f"there is no element '{name}'",
                file=self._project.file or "",
                remedy=suggest(name, self.elements),
            )
        return self.elements[name]

    def material_of(self, element: Element) -> Material | None:
        shaft = self._project.shafts.get(getattr(element, "shaft", ""))
        name = getattr(element, "material", None) or (shaft and shaft.material)
        return self._project.materials[name] if name else None

    def layers_of(self, element: Element, mesh: Element | None = None) -> list[Layer]:
        if not self._layers:
            return self._inherited
        shaft = self._project.shafts.get(getattr(element, "shaft", ""))
        owners = (element, mesh, shaft, self.material_of(element), self._project)
        return [self._layers[id(o)] for o in owners if id(o) in self._layers] + self._inherited

    def parents(self, element: Element) -> list[Element]:
        """Those that pass their method and required safeties on to it."""
        if isinstance(element, GearElement):
            return self._meshes.get(element.name, [])
        return [self._project.shafts[element.shaft]] if isinstance(element, Section) else []

    def required(self, element: Element, mode: str) -> float | None:
        name = element.name
        if self.elements.get(name) is not element:
            return self._all_required(element).get(mode)
        if name not in self._required:
            self._required[name] = self._all_required(element)
        return self._required[name].get(mode)

    def _all_required(self, element: Element) -> dict[str, float]:
        """By mode. Each source overrides those before it."""
        found: dict[str, float] = {}
        around: dict[str, float] = {}
        # Sections and bearings both have a mode "static"; "bearing-static" tells them apart.
        prefix = f"{self.kinds[element.name]}-"
        for required in (self.rules.required, self._project.required):
            found |= required
            for key in required:
                if key.startswith(prefix):
                    found[key.removeprefix(prefix)] = required[key]
        for parent in self.parents(element):
            for mode, safety in parent.required.items():
                around[mode] = max(safety, around.get(mode, safety))
        return {**found, **around, **element.required}

    def warnings(self, active: set[str]) -> Iterator[str]:
        """Options for absent plugins, and those in ``active`` namespaces that went unused."""
        for layer in self._layers.values():
            yield from layer.warnings(active)
        for layer in self._inherited:
            yield from (f"in the standard, {warning}" for warning in layer.absent)
        for shaft in self._project.shafts.values():
            sections = [s for s in self._project.sections.values() if s.shaft == shaft.name]
            if (shaft.method or shaft.required) and not sections:
                yield f"shafts.{shaft.name}: method and required have no effect without sections"
