"""Choosing among what plugins register, by name or by a file's kind, and never by their order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import attrs

from .._base.errors import InputError, PluginError, suggest
from . import discovery
from .blame import WrongAnswerError, blaming
from .discovery import Plugin
from .extension import Extension
from .hooks import HOOKS

_E = TypeVar("_E", bound=Extension)


@attrs.frozen(eq=False)
class Plugins:
    """A set of plugins. Every project has its own; there is no global one."""

    entries: tuple[Plugin, ...] = ()
    _families: dict[type, list[Any]] = attrs.field(factory=dict, init=False, repr=False)
    _named: dict[tuple[type, str], Any] = attrs.field(factory=dict, init=False, repr=False)

    @classmethod
    def installed(cls) -> Plugins:
        """All with an entry point in the group ``drivelife``, but those in DRIVELIFE_DISABLE."""
        return cls(tuple(sorted(discovery.installed(), key=lambda p: (p.name, p.distribution))))

    def including(self, plugin: object, name: str) -> Plugins:
        """These plugins and one more: a module or object with hook implementations."""
        return Plugins((*self.entries, discovery.load(Plugin(name, name, ""), lambda: plugin)))

    def all(self, family: type[_E]) -> list[_E]:
        """Everything of one family, such as Method, by name. The user's own come first."""
        if family not in self._families:
            entries = sorted(self.entries, key=lambda p: p.bundled)
            found = [e for p in entries for e in p.extensions if isinstance(e, family)]
            self._families[family] = sorted(found, key=lambda e: e.name)
        return list(self._families[family])

    def get(self, family: type[_E], name: str) -> _E:
        """The one thing of a family that has this name, in any letter case.

        The user's own goes before a bundled one. "PLUGIN:NAME" picks that of one plugin.
        """
        if (family, name) not in self._named:
            self._named[family, name] = self._find(family, name)
        found: _E = self._named[family, name]
        return found

    def _find(self, family: type[_E], name: str) -> _E:
        what = family.family
        for plugin in self.entries:
            if (what, name) in plugin.rejected:
                raise PluginError(f"the {what} '{name}' cannot be used: {plugin.complaint}")
        candidates = self.all(family)
        found = own_first(self, [e for e in candidates if e.name.lower() == name.lower()])
        found = [e for e in found if e.name == name] or found
        found = found or [e for e in candidates if full_name(self, e).lower() == name.lower()]
        if len(found) > 1:
            raise PluginError(_clash(self, found))
        if not found:
            raise _absence(self, family, name)
        return found[0]

    def reader(self, path: Path, name: str | None = None) -> Any:
        """The reader of this name, or else the one that best matches the file."""
        family = HOOKS["drivelife_readers"].family
        if name:
            return self.get(family, name)
        if found := best_match(self, family, path)[0]:
            return found
        raise InputError(
            f"no reader takes {path.name}",
            remedy="Install drivelife-readers, or a plugin for this format.",
        )

    def owner(self, extension: Extension) -> Plugin:
        """The plugin that registered something."""
        return self._owners[id(extension)]

    @cached_property
    def _owners(self) -> dict[int, Plugin]:
        return {id(e): p for p in reversed(self.entries) for e in p.extensions}

    @property
    def problems(self) -> list[str]:
        """Plugins that could not be loaded whole, and names that are misspelt or taken twice."""
        return list(self._problems)

    @cached_property
    def _problems(self) -> list[str]:
        problems = [
            p.complaint for p in self.entries if p.problem not in (None, discovery.SWITCHED_OFF)
        ]
        problems += [f"in the plugin '{p.name}', {d}" for p in self.entries for d in p.doubts]
        names = [(e.family, e.name) for p in self.entries for e in p.extensions]
        for hook in HOOKS.values() if len(set(names)) < len(names) else ():
            by_name: dict[str, list[Extension]] = {}
            for extension in self.all(hook.family):
                by_name.setdefault(extension.name, []).append(extension)
            problems += [_clash(self, same) for same in by_name.values() if len(same) > 1]
        return problems

    @contextmanager
    def blaming(self, extension: Extension) -> Iterator[None]:
        """Turn an unexpected exception into a PluginError that names the extension's owner."""
        with blaming(culprit(self, extension), extension):
            yield


def culprit(plugins: Plugins, extension: Extension, doing: str = "") -> str:
    """How a message names the author of a fault."""
    owner = next((p for p in plugins.entries for e in p.extensions if e is extension), None)
    named = f"the {extension.family} '{extension.name}'"
    named += f" of {owner.distribution}" if owner else ""
    return f"{named}, {doing}," if doing else named


def full_name(plugins: Plugins, extension: Extension) -> str:
    return f"{plugins.owner(extension).name}:{extension.name}"


def own_first(plugins: Plugins, rivals: Sequence[_E]) -> list[_E]:
    """The user's own, if there are any: a later release may bundle what they wrote first."""
    if len(rivals) < 2:
        return list(rivals)
    return [e for e in rivals if not plugins.owner(e).bundled] or list(rivals)


def best_match(
    plugins: Plugins, family: type[_E], path: Path, *, native: bool = False
) -> tuple[_E | None, list[str]]:
    """The extension whose ``match`` is surest of a file, and warnings of those that failed.

    A ``native`` file needs none of them.
    """
    scores, failures = [], []
    candidate: Any
    for candidate in plugins.all(family):
        try:
            with blaming(culprit(plugins, candidate, f"looking at {path.name}"), candidate):
                score = candidate.match(path) or 0
                if not isinstance(score, int | float) and not hasattr(score, "dtype"):
                    raise WrongAnswerError(f"it returned {score!r}, no number", candidate.match)
            scores.append((score, candidate))
        except (InputError, PluginError) as error:
            # Another's reading of a file that is meant for this one could be plausible and wrong.
            if has_suffix(candidate, path):
                raise
            failures.append(error)
    best = max((score for score, _ in scores), default=0)
    found = own_first(plugins, [one for score, one in scores if score == best > 0])
    if len(found) > 1:
        raise InputError(
            f"several {family.family}s take {path.name}: {', '.join(e.name for e in found)}",
            remedy=f'Choose one with reader = "…", or switch one off with {discovery.SWITCH}.',
        )
    # An InputError is a considered refusal of this file, which only a sure match overrules.
    for failure in failures:
        if not native and best < 2 and (isinstance(failure, InputError) or best == 0):
            raise failure
    return next(iter(found), None), [str(f) for f in failures if isinstance(f, PluginError)]


def has_suffix(extension: Any, path: Path) -> bool:
    suffixes = [extension.suffixes] if isinstance(extension.suffixes, str) else extension.suffixes
    return path.name.lower().endswith(tuple(suffix.lower() for suffix in suffixes))


def _clash(plugins: Plugins, same: Sequence[Extension]) -> str:
    owners = " and ".join(plugins.owner(e).distribution for e in same)
    twice = f"the {same[0].family} '{same[0].name}' is registered by {owners}"
    first = own_first(plugins, same)
    if len(first) > 1:
        return f"{twice}: rename one, or switch it off with {discovery.SWITCH}"
    other = next(e for e in same if e is not first[0])
    return (
        f"{twice}: that name means the one of {plugins.owner(first[0]).distribution}, "
        f"and '{full_name(plugins, other)}' the bundled one"
    )


def _absence(plugins: Plugins, family: type[Extension], name: str) -> Exception:
    what, candidates = family.family, plugins.all(family)
    suppliers = {k: v for h in HOOKS.values() if h.family is family for k, v in h.suppliers.items()}
    # A whole name goes first. Of starts, the shortest holds: "x-20" is not the start of "x-2019".
    starts = sorted((start for start in suppliers if name.startswith(start)), key=len)
    usual = suppliers.get(name) or next((suppliers[start] for start in starts), None)
    broken = [p for p in plugins.entries if p.problem]
    for plugin in broken:
        if plugin.name == usual or name.startswith(plugin.name):
            problem = f"the {what} '{name}' is missing: {plugin.complaint}"
            if plugin.problem == discovery.SWITCHED_OFF:
                return InputError(problem, remedy="Take it out of that variable.")
            return PluginError(problem)
    remedy = suggest(name, {e.name for e in candidates})
    if usual and usual not in (p.name for p in plugins.entries):
        remedy = f"Install the plugin drivelife-{usual}."
    elif not remedy.startswith("Did"):
        remedy = f"Install the plugin that adds it. {remedy if candidates else ''}".strip()
    remedy += "".join(f" Note that {plugin.complaint}." for plugin in broken)
    return InputError(f"no installed plugin has the {what} '{name}'", remedy=remedy)
