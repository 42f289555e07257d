"""Loading one plugin after another, so that the faults of each stay its own."""

from __future__ import annotations

import importlib.metadata
import importlib.util
import os
import re
import sys
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType

import attrs
import pluggy

from .._base.errors import PluginError, suggest
from . import declarations
from .blame import line_of
from .extension import Extension
from .hooks import API_VERSION, HOOKS, Hook

SWITCH = "DRIVELIFE_DISABLE"
SWITCHED_OFF = f"is switched off by {SWITCH}"


@attrs.frozen
class Plugin:
    """One plugin: its sound ``extensions``, and the ``problem`` that keeps out any others.

    ``rejected`` holds the family and name of each of those, where it is known. A plugin that is
    ``bundled`` with drivelife gives way to the user's own where both have one name. ``doubts``
    keep nothing out.
    """

    name: str
    distribution: str
    version: str
    extensions: tuple[Extension, ...] = ()
    problem: str | None = None
    rejected: tuple[tuple[str, str], ...] = ()
    bundled: bool = False
    file: Path | None = None
    doubts: tuple[str, ...] = ()

    @property
    def complaint(self) -> str:
        return f"the plugin '{self.name}' of {self.distribution} {self.problem}"


def _plain(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name.strip().lower())


def installed() -> Iterator[Plugin]:
    """Those with an entry point. One that is switched off is not even imported."""
    off = {_plain(name) for name in os.environ.get(SWITCH, "").split(",") if name.strip()}
    unknown = set(off)
    for point in importlib.metadata.entry_points(group="drivelife"):
        metadata = point.dist.metadata if point.dist else None
        origin = (metadata["Name"], metadata["Version"]) if metadata else (point.name, "")
        plugin = Plugin(point.name, *origin)
        names = {_plain(plugin.name), _plain(plugin.distribution)}
        unknown -= names
        yield (
            attrs.evolve(plugin, problem=SWITCHED_OFF) if names & off else load(plugin, point.load)
        )
    for name in unknown:
        yield Plugin(name, SWITCH, "", problem="is not installed, so it cannot be switched off")


def local(path: Path, sha256: str) -> Plugin:
    """A Python file that a project names."""
    plugin = load(Plugin(path.stem, path.name, sha256[:12], file=path), lambda: _run(path, sha256))
    if plugin.problem:
        raise PluginError(f"the local plugin {path} {plugin.problem}")
    return plugin


def _run(path: Path, sha256: str) -> object:
    name = f"drivelife_local_{sha256[:16]}"
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None:
        raise ImportError("not a Python file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    # Compiled afresh: cached byte code could be older than the file whose hash is reported.
    exec(compile(path.read_bytes(), path, "exec"), module.__dict__)
    return module


def load(plugin: Plugin, source: Callable[[], object]) -> Plugin:
    """The plugin with what the module or object from ``source`` registers."""
    sound, faults, rejected = [], [], []
    try:
        module = source()
        for hook, extension in _registered(module):
            fault = next(declarations.common(extension, hook.family), None)
            if fault := fault or next(iter(hook.faults(extension)), None):
                faults.append(f"declares {type(extension).__name__} wrongly: {fault}")
                rejected.append((hook.family.family, str(getattr(extension, "name", ""))))
            else:
                sound.append(extension)
    except PluginError as error:
        return attrs.evolve(plugin, problem=str(error))
    except (Exception, SystemExit) as error:
        if os.environ.get("DRIVELIFE_DEBUG"):
            traceback.print_exc()
        problem = f"failed to load: {type(error).__name__}: {error}{line_of(error)}"
        return attrs.evolve(plugin, problem=problem)
    bundled = getattr(module, "DRIVELIFE_BUNDLED", False) is True
    doubts = () if bundled else (doubt for e in sound for doubt in declarations.misspellings(e))
    return attrs.evolve(
        plugin,
        extensions=tuple(sound),
        problem="; ".join(faults) or None,
        rejected=tuple(rejected),
        bundled=bundled,
        doubts=tuple(dict.fromkeys(doubts)),
    )


def _registered(module: object) -> Iterator[tuple[Hook, Extension]]:
    needed = getattr(module, "DRIVELIFE_API", 1)
    if needed not in range(1, API_VERSION + 1):
        raise PluginError(f"needs hook API {needed!r}, and this core has {API_VERSION}")
    manager = pluggy.PluginManager("drivelife")
    manager.register(module, name="plugin")
    implemented = [caller.name for caller in manager.get_hookcallers(module) or ()]
    for name in implemented:
        if name not in HOOKS:
            raise PluginError(f"has the unknown hook {name} ({suggest(name, HOOKS)})")
    for name in dir(module):
        if (
            name.startswith("drivelife_")
            and name not in implemented
            and callable(getattr(module, name))
        ):
            raise PluginError(f"lacks @hookimpl on {name}")
    hooks = {name: hook for name, hook in HOOKS.items() if name in implemented}
    specifications = ModuleType("specifications")
    vars(specifications).update({name: hook.specification for name, hook in hooks.items()})
    if hooks:
        manager.add_hookspecs(specifications)
    for name, hook in hooks.items():
        for returned in getattr(manager.hook, name)():
            if isinstance(returned, Extension | type):
                raise PluginError(f"returns one thing from {name}, not a list of instances")
            for extension in returned:
                if not isinstance(extension, hook.family):
                    raise PluginError(
                        f"returns {extension!r} from {name}, not a {hook.family.__name__} instance"
                    )
                yield hook, extension
