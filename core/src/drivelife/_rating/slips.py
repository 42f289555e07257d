"""Signs that a user's own plugin passed over a stated fact, or contradicts itself."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterator

from .._base.errors import InputError
from .._mechanics.train import Train
from .._plugins.registry import culprit
from .case import Case
from .gear_method import GearMethod
from .method import Method
from .results import Check


def of_check(
    case: Case, method: Method, check: Check, shortfall: Callable[[float], float]
) -> Iterator[str]:
    """``shortfall`` is ln(required / safety) under a factor on the load."""
    author, level = culprit(case.project.plugins, method), case.reliability
    risk = check.failure_probability
    # The core converts a gear method's strength itself, or says why not.
    converted = isinstance(method, GearMethod)
    if level and not converted and (risk is None or risk > 1 - level + 1e-11):
        states = "no reliability" if risk is None else f"a reliability of {100 * (1 - risk):g} %"
        yield f"{author} states {states}, so the required {100 * level:g} % is not shown"
    every = {**case.rules.required, **case.element.required}
    stated = {key: safety for key, safety in every.items() if safety > check.required}
    own = {name for mode in method.modes for name in (mode, f"{method.kind}-{mode}")}
    if check.settings["required"].origin != "given":
        for key in (key for key in stated if key not in own and _is_like(key, check)):
            yield (
                f"the required `{key}` of {stated[key]:g} is not applied: {author} calls its mode "
                f"`{check.mode}`, and is held to {check.required:g}"
            )
    if (
        check.passed
        and not math.isfinite(check.load_factor)
        and shortfall(10) < shortfall(1) - 0.01
    ):
        yield f"by {author} the safety rises with the load; it may give a damage or utilisation"
    if check.damage > 1.01 if check.passed else check.damage < 0.99:
        yield (
            f"{author} gives a life of {check.life:.3g} h, which contradicts its safety for "
            f"{case.life:.3g} h; the verdict follows the safety"
        )


def _is_like(key: str, check: Check) -> bool:
    """Whether a key of ``required`` is nearly the check's mode, in case, spelling or prefix."""
    import difflib

    key, mode = (
        name.lower().replace("_", "-").removeprefix(f"{check.kind}-") for name in (key, check.mode)
    )
    return difflib.SequenceMatcher(None, key, mode).ratio() >= 0.8


def of_meshes(train: Train) -> Iterator[str]:
    """A kind that works out its own losses must still take in those that the project states."""
    for name, joint in train.solved.joints.items():
        if not (joint.author and joint.drive.efficiency and joint.mesh.efficiency < 1):
            continue
        other = copy.copy(joint.mesh)
        object.__setattr__(other, "efficiency", (1 + joint.mesh.efficiency) / 2)
        try:
            with train.project.plugins.blaming(joint.kind):
                found = joint.kind.drive(other, *joint.gears).efficiency
        except InputError:
            continue
        if found and found == joint.drive.efficiency:
            yield (
                f"meshes.{name}.efficiency is not used: {joint.author} takes {found[0]:.4g} while "
                f"the first gear drives, and {found[1]:.4g} while the second does"
            )
