"""The options of one place in a project, converted as each extension declares them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import attrs

from .._base.errors import InputError
from .._plugins.extension import Extension, Setting, Symbol


@attrs.frozen
class Replacement:
    """The name of a Factor, standing where a number could be given."""

    name: str


class Pair(tuple[Any, Any]):
    """One value for each gear of a mesh."""


def form_of(declared: Symbol | Setting | None) -> tuple[Any, ...] | None:
    """All of a declaration that decides how a value is read."""
    if isinstance(declared, Setting):
        return declared.unit, declared.choices, isinstance(declared.default, bool), declared.convert
    return None if declared is None else (declared.unit, declared.positive, declared.result)


@attrs.frozen
class Readings:
    """One key as each form reads it, where extensions of one namespace declare it differently."""

    by_form: Sequence[tuple[Any, Any]]

    def of(self, extension: Extension, key: str) -> Any:
        form = form_of(extension.settings.get(key) or extension.symbols.get(key))
        value = next((value for own, value in self.by_form if own == form), None)
        if isinstance(value, InputError):
            raise InputError(value.problem, key=value.key, remedy=value.remedy)
        return value


@attrs.define
class Layer:
    """The options of one place in the project, and which of them were asked for."""

    key: str
    options: dict[str, dict[str, Any]] = attrs.Factory(dict)
    absent: list[str] = attrs.Factory(list)
    used: set[tuple[str, str]] = attrs.Factory(set)

    def take(self, extension: Extension, key: str, side: int) -> Any:
        value = self.options.get(extension.namespace, {}).get(key)
        if isinstance(value, Readings):
            value = value.of(extension, key)
        if value is not None:
            self.used.add((extension.namespace, key))
        return value[side] if isinstance(value, Pair) else value

    def warnings(self, active: set[str]) -> Iterator[str]:
        yield from self.absent
        for namespace in sorted(active):
            for key in self.options.get(namespace, ()):
                if (namespace, key) not in self.used:
                    yield f"{self.key}.{namespace}.{key} has no effect: no check asked for it"


class Stack:
    """The layers that hold for one element, nearest first, and what its traces have kept."""

    def __init__(self, layers: Iterable[Layer]) -> None:
        self.layers = [layer for layer in layers if layer.options]
        self.names_factors = bool(self.layers) and self._has(Replacement)
        self._views: dict[int, tuple[set[str], dict[Any, Any], Extension]] = {}

    def view(self, extension: Extension) -> tuple[set[str], dict[Any, Any], Extension]:
        """The keys that are given for an extension, and the store of ``Trace.once``."""
        view = self._views.get(id(extension))
        if view is None:
            keys: set[str] = set()
            for layer in self.layers:
                keys.update(layer.options.get(extension.namespace, ()))
            view = self._views[id(extension)] = keys, {}, extension
        return view

    def reads_like(self, other: Stack) -> bool:
        """Whether both give the same options, on either side of a mesh."""
        return self.layers == other.layers and not (self.layers and self._has(Pair))

    def _has(self, kind: type) -> bool:
        tables = (table for layer in self.layers for table in layer.options.values())
        return any(_holds(value, kind) for table in tables for value in table.values())


def _holds(value: Any, kind: type) -> bool:
    if isinstance(value, Readings):
        return any(_holds(one, kind) for _, one in value.by_form)
    return isinstance(value, kind) or (
        isinstance(value, Pair) and any(_holds(one, kind) for one in value)
    )
