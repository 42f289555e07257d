"""Who rates what: the methods of each element, and the design rules."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .._base.errors import InputError, located, suggest
from .._base.frozen import frozen
from .._mechanics.mesh_kind import MeshKind
from .._model.element import Element
from .._model.extensions import ElementKind
from .._model.gears import GearElement
from .._model.project import Project, elements_of
from .._model.scope import refuse_unrated
from .._model.shafts import Bearing
from .._model.standards import Rules, Standard
from .design_rule import DesignRule
from .method import Method
from .reliability import ReliabilityModel
from .terms import Terms


class Selection:
    """It also refuses kinds and modes that no installed plugin has."""

    def __init__(self, project: Project, chain: Sequence[Standard], terms: Terms) -> None:
        self._plugins, self._terms = project.plugins, terms
        for standard in chain:
            if not standard.registered:
                with located(file=standard.path):
                    self._check_keys(standard.tables)
        self.methods: Mapping[str, list[Method]] = frozen(
            {name: self._choose(e) for name, e in terms.elements.items()}
        )
        self._check_keys(project)
        for table, element in elements_of(project):
            if element.required:
                with located(f"{table}.{element.name}"):
                    self._check_modes(element)
        if project.reliability.model:
            with located("reliability.model"):
                self._plugins.get(ReliabilityModel, project.reliability.model)
        with located("design_rules"):
            self.design_rules = [self._plugins.get(DesignRule, n) for n in terms.rules.design_rules]

    def _choose(self, element: Element) -> list[Method]:
        kind, plugins = self._terms.kinds[element.name], self._plugins
        if isinstance(element, Bearing) and element.kind == "support":
            return []
        names, key = self._names(kind, element)
        with located(key):
            methods = [plugins.get(Method, name) for name in names]
            for method in methods:
                if method.kind != kind:
                    suitable = [m.name for m in plugins.all(Method) if m.kind == kind]
                    raise InputError(
                        f"'{method.name}' rates a {method.kind}, not a {kind}",
                        remedy=suggest("", suitable),
                    )
        material = self._terms.material_of(element)
        # An in-house method may well rate what the bundled ones do not.
        if material and material.steel and any(plugins.owner(method).bundled for method in methods):
            refuse_unrated(material.steel, f"materials.{material.name}.steel")
        return methods

    def _names(self, kind: str, element: Element) -> tuple[Sequence[str], str]:
        """Of its methods, and the key that chose them."""
        chosen, parents = self._terms.rules.methods, self._terms.parents(element)
        key = f"{self._terms.keys[element.name]}.method"
        if element.method:
            return element.method, key
        if any(parent.method for parent in parents):
            choices = {parent.method or chosen.get(kind, ()) for parent in parents}
            if len(choices) > 1:
                raise InputError(
                    "its meshes have different methods, but one root collects their damage",
                    key=key,
                    remedy="Give its meshes one method, or give the gear its own.",
                )
            table = "meshes" if isinstance(element, GearElement) else "shafts"
            return choices.pop(), f"{table}.{parents[0].name}.method"
        if kind in chosen:
            return chosen[kind], f"methods.{kind}"
        added = [k for k in self._plugins.all(ElementKind) if k.element is type(element)][:1]
        names = [k.method for k in added if k.method]
        if not (names or any(isinstance(k, MeshKind) for k in added)):
            raise InputError(
                f"no method is chosen for '{element.name}'",
                key=f"methods.{kind}",
                remedy=f'Name a standard (standard = "iso"), or give [methods] {kind} = "…".',
            )
        return names, f"methods.{kind}"

    def _check_keys(self, rules: Rules) -> None:
        for kind in rules.methods:
            kinds = {"gear", "shaft", "bearing", *(k.name for k in self._plugins.all(ElementKind))}
            if kind not in kinds:
                raise InputError("unknown key", key=f"methods.{kind}", remedy=suggest(kind, kinds))
        self._check_modes(rules)

    def _check_modes(self, owner: Rules | Element) -> None:
        if not owner.required:
            return
        methods = self._plugins.all(Method)
        known = {mode for method in methods for mode in method.modes}
        if isinstance(owner, Rules):
            known |= {f"{method.kind}-{mode}" for method in methods for mode in method.modes}
        elif self._terms.elements.get(owner.name) is owner and self.methods[owner.name]:
            kind = self._terms.kinds[owner.name]
            known = {mode for method in methods if method.kind == kind for mode in method.modes}
        for mode in owner.required:
            if mode not in known:
                raise InputError(
                    "no installed method has this mode",
                    key=f"required.{mode}",
                    remedy=suggest(mode, known),
                )
