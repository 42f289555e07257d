"""A standard: the methods, required safeties, reliability and options that a project inherits."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import attrs

from .._base import fields, forms, toml
from .._base.errors import InputError, located
from .._plugins.extension import Extension
from .._plugins.registry import Plugins, full_name
from .element import Options, as_names, named_field, options_field, required_field
from .extensions import StandardFile
from .materials import Material


@attrs.frozen(kw_only=True)
class Reliability:
    """The probability of survival to rate for. Without a level, each method keeps its own."""

    level: float | None = fields.quantity("", None, above=0, maximum=0.999999)
    """The probability of survival, such as 0.99."""
    model: str | None = fields.text(None)
    """The model that converts a strength to that level."""


@attrs.frozen(kw_only=True)
class Damage:
    """Miner's rule for gears. Without a ``rule``, the method's curve is taken as it stands."""

    rule: str | None = fields.choice("original", "elementary", "haibach", default=None)
    """How the S-N curve goes on below its knee."""
    limit: float | None = fields.quantity("", None, above=0)
    """The damage sum that is allowed."""


@forms.reads(forms.by_name(forms.one_or_more(forms.TEXT)))
def _as_methods(value: Any) -> Mapping[str, tuple[str, ...]]:
    methods = {}
    for kind, names in fields.as_mapping(value).items():
        with located(kind):
            methods[kind] = as_names(names)
    return methods


@attrs.frozen(kw_only=True)
class Rules:
    """The tables that a standard sets and a project may override."""

    methods: Mapping[str, tuple[str, ...]] = fields.converted(_as_methods, attrs.Factory(dict))
    """The method, or a list of them, for each kind of element."""
    required: Mapping[str, float] = required_field()
    """The minimum safeties, by mode."""
    reliability: Reliability = fields.table(Reliability, Reliability())
    """The probability of survival to rate for."""
    damage: Damage = fields.table(Damage, Damage())
    """Miner's rule for gears."""
    design_rules: tuple[str, ...] = fields.converted(as_names, ())
    """Rules of plugins that add findings."""
    options: Options = options_field()
    """What only one plugin knows, and factors that are given in place of computed ones."""


_NO_RULES = Rules()


def combined(own: Rules, base: Rules) -> Rules:
    """One's ``own`` rules, with what they leave open taken from ``base``. Design rules add up."""
    if all(getattr(own, key) == getattr(_NO_RULES, key) for key in attrs.fields_dict(Rules)):
        return base

    def merged(own: Any, other: Any) -> Any:
        if own == other:
            return own
        return attrs.evolve(other, **attrs.asdict(own, filter=lambda _, v: v is not None))

    return Rules(
        methods={**base.methods, **own.methods},
        required={**base.required, **own.required},
        reliability=merged(own.reliability, base.reliability),
        damage=merged(own.damage, base.damage),
        design_rules=(*base.design_rules, *own.design_rules),
        options={
            name: {**base.options.get(name, {}), **own.options.get(name, {})}
            for name in {**base.options, **own.options}
        },
    )


@attrs.frozen(kw_only=True)
class StandardTables(Rules):
    name: str = fields.text("")
    description: str = fields.text("")
    extend: str | None = fields.text(None)
    materials: Mapping[str, Material] = named_field(Material)


@attrs.frozen
class Standard:
    """One file of a chain. One that a plugin has ``registered`` goes by that name in results."""

    path: Path
    tables: StandardTables
    sha256: str
    warnings: tuple[str, ...]
    registered: StandardFile | None


_MOST_PARSED = 32
_PARSED: dict[Path, tuple[StandardTables, str, tuple[str, ...]]] = {}
# Chains of bundled standards alone, which change as little as the code that brings them
_BUNDLED: WeakKeyDictionary[Plugins, dict[str | None, tuple[Standard, ...]]] = WeakKeyDictionary()
_resolved = lru_cache(maxsize=_MOST_PARSED)(Path.resolve)  # of the files that plugins bring


def is_path(reference: str) -> bool:
    return reference.lower().endswith(".toml") or "/" in reference or "\\" in reference


def read_chain(reference: str | None, folder: Path, plugins: Plugins) -> list[Standard]:
    """A standard and those that it extends; the named one comes first."""
    if bundled := _BUNDLED.get(plugins, {}).get(reference):
        return list(bundled)
    chain: list[Standard] = []
    name = reference
    key, referrer = "standard", None
    while reference is not None:
        with located(key, referrer):
            path = _path_of(reference, folder, plugins, chain)
        tables, sha256, warnings = _read(path)
        registered = next(
            (s for s in plugins.all(StandardFile) if _resolved(s.path.absolute()) == path), None
        )
        if registered and plugins.owner(registered).bundled:
            tables = _with_bundled_names(tables, plugins)
        chain.append(Standard(path, tables, sha256, warnings, registered))
        reference, folder, key, referrer = tables.extend, path.parent, "extend", path
    if not is_path(name or "") and all(
        standard.registered and plugins.owner(standard.registered).bundled for standard in chain
    ):
        _BUNDLED.setdefault(plugins, {})[name] = tuple(chain)
    return chain


def _read(path: Path) -> tuple[StandardTables, str, tuple[str, ...]]:
    """A file is parsed again only if its content has changed."""
    with suppress(KeyError, OSError):
        if _PARSED[path][1] == hashlib.sha256(path.read_bytes()).hexdigest():
            return _PARSED[path]
    data, sha256, warnings = toml.read(path)
    with located(file=path):
        parsed = fields.build(StandardTables, data), sha256, tuple(warnings)
    if len(_PARSED) >= _MOST_PARSED:
        _PARSED.clear()
    _PARSED[path] = parsed
    return parsed


def _path_of(reference: str, folder: Path, plugins: Plugins, chain: list[Standard]) -> Path:
    if is_path(reference):
        path = (folder / reference.replace("\\", "/")).resolve()
    else:
        path = _resolved(plugins.get(StandardFile, reference).path.absolute())
    if not path.is_file():
        raise InputError(f"{path} does not exist", remedy="Check the path.")
    if any(standard.path == path for standard in chain):
        raise InputError(f"'{reference}' extends itself", remedy="Break the circle.")
    return path


def _with_bundled_names(tables: StandardTables, plugins: Plugins) -> StandardTables:
    """A bundled standard means the bundled methods, whatever the user has called their own."""
    own = {
        (e.family, e.name.lower()) for p in plugins.entries if not p.bundled for e in p.extensions
    }
    if not own:
        return tables
    rivalled = {
        (e.family, e.name): full_name(plugins, e)
        for e in plugins.all(Extension)
        if (e.family, e.name.lower()) in own and plugins.owner(e).bundled
    }

    def meant(family: str, name: str | None) -> Any:
        return rivalled.get((family, name or ""), name)

    model = meant("reliability model", tables.reliability.model)
    return attrs.evolve(
        tables,
        extend=meant("standard", tables.extend),
        methods={
            k: tuple(meant("method", n) for n in names) for k, names in tables.methods.items()
        },
        reliability=attrs.evolve(tables.reliability, model=model),
        design_rules=tuple(meant("design rule", name) for name in tables.design_rules),
    )
