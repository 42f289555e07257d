"""Checks of what an extension declares. Each yields what is wrong, worded for its author."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from .._base.errors import suggest
from .extension import Extension, Setting, Symbol


def is_word(value: object) -> bool:
    return isinstance(value, str) and bool(value.strip())


def words(extension: Extension, *attributes: str) -> Iterator[str]:
    for attribute in attributes:
        if not is_word(value := getattr(extension, attribute)):
            yield f"`{attribute}` must be a string that is not empty, and is {value!r}"


def implements(extension: Extension, base: type, *functions: str) -> Iterator[str]:
    """It must override one of the ``functions`` of ``base``."""
    own = [getattr(extension, name) for name in functions]
    inherited = [getattr(base, name, None) for name in functions]
    if not any(
        callable(f) and getattr(f, "__func__", f) is not g
        for f, g in zip(own, inherited, strict=True)
    ):
        hint = suggest(functions[0], set(dir(extension)) - set(dir(base)))
        misspelt = f"; is {hint.split()[-1][:-1]} meant?" if hint.startswith("Did") else ""
        yield f"it has no function `{functions[0]}`{misspelt}"


def suffixes(extension: Extension) -> Iterator[str]:
    found = getattr(extension, "suffixes", ())
    listed = [found] if isinstance(found, str) else found
    if not (isinstance(listed, tuple | list | set | frozenset) and all(map(is_word, listed))):
        yield f'`suffixes` must be a tuple such as (".abc",), and is {found!r}'


def misspellings(extension: Extension) -> Iterator[str]:
    """Own names that are nearly an optional one, which then keeps its default without a sign."""
    import difflib

    classes = type(extension).__mro__
    ours = [cls for cls in classes if cls.__module__.startswith("drivelife.")]
    known = {name for cls in ours for name in (*vars(cls), *vars(cls).get("__annotations__", ()))}
    own = {name for cls in classes[:-1] if cls not in ours for name in vars(cls)}
    own.update(getattr(extension, "__dict__", ()))
    unset = [name for name in known - own if not name.startswith("_")]
    for name in sorted(name for name in own - known if not name.startswith("_")):
        for meant in difflib.get_close_matches(name.lower(), unset, 1, 0.85):
            yield f"`{name}` of {classes[0].__name__} is unknown here; is `{meant}` meant?"


def common(extension: Extension, family: type[Extension]) -> Iterator[str]:
    """What holds in every family."""
    for attribute in ("name", *vars(family).get("__annotations__", ())):
        if not hasattr(extension, attribute):
            yield f"it has no `{attribute}`"
            return
    yield from words(extension, "name")
    if not isinstance(extension.namespace or "", str):
        yield f"`namespace` must be a string, and is {extension.namespace!r}"
    if not isinstance(extension.description or "", str):
        yield f"`description` must be a string, and is {extension.description!r}"
    for attribute, kind in (("symbols", Symbol), ("settings", Setting)):
        declared = getattr(extension, attribute)
        if not isinstance(declared, Mapping):
            yield f"`{attribute}` must map names to {kind.__name__}s, and is {declared!r}"
            return
        for key, value in declared.items():
            if not (is_word(key) and isinstance(value, kind)):
                yield f"`{attribute}` must map names to {kind.__name__}s; it has {key!r}: {value!r}"
                return
    for key, symbol in extension.symbols.items():
        unit, source, role = symbol.unit, symbol.source, symbol.role
        if not (isinstance(unit, str) and isinstance(source, str) and isinstance(role, str)):
            yield f"the unit, source and role of its symbol '{key}' must be strings"
        if isinstance(symbol.positive, str) or isinstance(symbol.result, str):
            yield f"`positive` and `result` of its symbol '{key}' must be True or False"
    for key, setting in extension.settings.items():
        if isinstance(setting.choices, str):
            yield f"the choices of its setting '{key}' must be a tuple; a single one needs a comma"
        elif _is_miscased(setting):
            yield f"the default {setting.default!r} of its setting '{key}' is not among its choices"
        if not (setting.convert is None or callable(setting.convert)):
            yield f"`convert` of its setting '{key}' must be a function"


def _is_miscased(setting: Setting) -> bool:
    """A default may well be a word that users cannot choose, but hardly a choice in other case."""
    choices = [choice for choice in setting.choices or () if isinstance(choice, str)]
    default = setting.default
    return (
        is_word(default) and default not in choices and default.lower() in map(str.lower, choices)
    )
