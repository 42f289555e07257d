"""The failure modes that a rating leaves out, so that "passed" is not read as "cannot fail"."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .._model.gears import Gear
from .._model.project import all_gears
from .._model.shafts import HOUSING
from .case import Basis
from .gear_method import GearMethod
from .method import Method
from .results import Check, Omission

# Each way to fail, with what a check's mode is called or stresses if it examines that
_OF_GEARS = {
    "tooth breakage": ("bending", "root"),
    "pitting": ("pitting", "flank"),
    "scuffing": ("scuffing",),
    "micropitting": ("micropitting",),
    "flank fracture": ("flank-fracture",),
    "wear": ("wear",),
}
_OF_SHAFTS = {"vibration": ("vibration",), "permissible deflection": ("deflection",)}
_OF_BEARINGS = {"wear": ("wear",)}
_MOST_NAMES = 4


def _toothed(basis: Basis) -> list[str]:
    """Without the sprockets and pulleys that plugins add."""
    return [
        name
        for name, gear in all_gears(basis.train.project).items()
        if isinstance(gear, Gear) or any(isinstance(m, GearMethod) for m in basis.methods[name])
    ]


def of_other_kinds(basis: Basis) -> Iterator[Omission]:
    """The further checks that cylindrical gears get, for each gear of a kind that lacks them."""
    others = [name for name in _toothed(basis) if basis.terms.kinds[name] != "gear"]
    for chosen in basis.terms.rules.methods.get("gear", ()) if others else ():
        method = basis.train.project.plugins.get(Method, chosen)
        for name in () if isinstance(method, GearMethod) else others:
            own = {mode for m in basis.methods[name] for mode in m.modes}
            reason = "the method is for spur and helical gears"
            yield from (
                Omission(name, reason, m, method.name) for m in method.modes if m not in own
            )


def not_examined(basis: Basis, checks: Sequence[Check]) -> str:
    """One sentence. Where only some elements lack a check, it names them."""
    project = basis.train.project
    examined: dict[str, set[str]] = defaultdict(set)
    for check in checks:
        words, mode = examined[check.element], check.mode
        for method in basis.methods[check.element]:
            # "scuffing-flash" is a kind of scuffing, and "flank-fracture" no kind of "flank".
            if method.name == check.method and isinstance(method, GearMethod):
                words.add(method.modes[mode])
        for word in (mode, mode.partition("-")[0]):
            if word not in ("root", "flank"):
                words.add(word)
    parts = []
    for noun, names, ways in (
        ("gears", _toothed(basis), _OF_GEARS),
        ("shafts", [*project.sections] or [*project.shafts.keys() - {HOUSING}], _OF_SHAFTS),
        ("bearings", [*project.bearings], _OF_BEARINGS),
    ):
        left = []
        for way, modes in ways.items():
            if lacking := [n for n in names if examined[n].isdisjoint(modes)]:
                left.append(way if lacking == names else f"{way} ({_some(lacking)})")
        if left:
            listed = " and ".join(filter(None, (", ".join(left[:-1]), left[-1])))
            parts.append(f"{listed} of {noun}")
    return f"Not examined: {'; '.join(parts)}." if parts else ""


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + (f" and {more} more" if more > 0 else "")
