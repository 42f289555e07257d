"""The three answers, for any method: safety, life and load factor."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from numbers import Integral
from typing import NoReturn, cast

import attrs
import numpy as np

from .._base.errors import InputError, NotRatedError
from .._base.numerics import largest_passing, log
from .._model.element import Element
from .._model.findings import Finding
from .._model.shafts import FIRST_NOTCHES, Notch
from .._plugins.blame import WrongAnswerError, blaming
from .._plugins.registry import culprit
from . import slips
from .case import Basis, Case, Probe
from .fatigue import StressSpectrum
from .gear_method import GearMethod, gives_brief_proofs
from .method import Method, Proof
from .results import Check, Value, with_late_values
from .trace import OwnTrace

# The searches stop this close to the limit, so a load scaled by its own load factor passes.
_ROUNDING = 1e-9
_MOST = {"safety": math.inf, "life": math.inf, "required": 1e6, "reliability": 1}


def _lives(shortfall: Callable[[float], float]) -> float:
    """The factor on the life. For a static check, one look at the far end settles it."""
    passes = shortfall(1) <= 0
    if passes == (shortfall(1e20 if passes else 1e-20) <= 0):
        return math.inf if passes else 0.0
    return largest_passing(shortfall, slope=0.1, tolerance=1e-7)


def _blame(
    basis: Basis, element: Element, method: Method, mode: str, error: BaseException
) -> NoReturn:
    """Every fault gets its element, and a method's own its mode and line too."""
    project = basis.train.project
    if isinstance(error, InputError):
        error.file = error.file or str(project.file or "")
        error.key = error.key or basis.terms.keys[element.name]
    doing = f"rating '{element.name}' in the mode {mode}"
    with blaming(culprit(project.plugins, method, doing), method):
        raise error


def prove(
    basis: Basis,
    element: Element,
    method: Method,
    mode: str,
    load: float = 1.0,
    time: float = 1.0,
    kind: type[Case] = Case,
) -> tuple[Case, Proof]:
    basis.lifetime()  # a fault in counting is not the method's
    case = kind(basis, element, method, load, time)
    try:
        proof = method.prove(case, mode)
        if fault := _fault_of(proof):
            raise WrongAnswerError(fault, method.prove)
    except (Exception, SystemExit) as error:
        _blame(basis, element, method, mode, error)
    if not (notch := getattr(element, "notch", None)):
        return case, proof
    # A method shows that it knows any other kind by reporting the setting "notch".
    unknown = isinstance(notch, Notch) and (
        type(notch) is not Notch or notch.kind not in FIRST_NOTCHES
    )
    if unknown and "notch" not in case.trace.settings:
        raise NotRatedError(f"'{method.name}' does not know the notch '{notch.kind}'")
    return case, proof


def _fault_of(proof: object) -> str | None:
    if not isinstance(proof, Proof):
        return f"it returned {proof!r}, no Proof"
    for name, most in _MOST.items():
        value = getattr(proof, name)
        if value is None and name != "safety":
            continue
        if isinstance(value, float) and 0 <= value <= most:
            continue
        if np.ndim(value) or np.asarray(value).dtype.kind not in "iuf":
            return f"its `{name}` is {value!r}, not one number"
        if not 0 <= float(np.ravel(value)[0]) <= most:
            return f"its `{name}` is {value}, which is NaN, negative or out of range"
    if not isinstance(proof.bin, (int, Integral)):
        return f"its `bin` is {proof.bin!r}, not a whole number"
    for spectrum in proof.spectra:
        if not isinstance(spectrum, StressSpectrum):
            return "its `spectra` are not all StressSpectrum"
    return None


def _shares(case: Case, proof: Proof) -> dict[str, float]:
    if proof.by_state is None or case.own_loads is None:
        state = case.train.solved.regime.state
        alone = case.own_loads is not None or getattr(case.element, "loads", None)
        return {} if alone or state is None else {state: 1.0}
    sums = dict.fromkeys(case.project.states, 0.0)
    for names, damage in proof.by_state():
        for state in sums:
            sums[state] += float(np.sum(damage, where=names == state))
    total = sum(sums.values())
    return {state: part / total for state, part in sums.items()} if 0 < total < math.inf else {}


def _load_factor(method: Method, mode: str, shortfall: Callable[[float], float]) -> float:
    """The slope is a first guess: a flank's stress goes with the root of the load."""
    slope = 3.3 if (method.kind, mode) == ("bearing", "life") else 1.0
    if isinstance(method, GearMethod) and method.modes[mode].endswith("flank"):
        slope = 0.5
    tolerance, affine = 8e-8 / max(slope, 1), isinstance(method, GearMethod)
    return largest_passing(shortfall, slope=slope, tolerance=tolerance, strict=True, affine=affine)


@lru_cache(16)  # rounding is slow
def _risk(reliability: float) -> float:
    return round(1 - reliability, 12)


def _concluded(method: Method, case: Case, check: Check, *, search: bool) -> Mapping[str, Value]:
    added = method.conclude(case, check)
    if type(added) is dict and not added:
        return added
    sound = isinstance(added, Mapping) and all(isinstance(v, Value) for v in added.values())
    if sound and not search:
        added = {symbol: v for symbol, v in added.items() if not math.isnan(v.value)}
    if not sound or any(math.isnan(value.value) for value in added.values()):
        raise WrongAnswerError("it concluded with NaN, or with no Values", method.conclude)
    return added


def check(
    basis: Basis, element: Element, method: Method, mode: str, *, search: bool = True
) -> tuple[Check, list[Finding]]:
    """Without ``search``, damage, life and load factor are NaN."""
    case, proof = prove(basis, element, method, mode)
    stated = basis.terms.required(element, mode)
    required = (proof.required or 1.0) if stated is None else stated
    if search:  # which needs the memory that the spectra's traces hold
        by_state = proof.by_state if case.project.states else None
        proof = attrs.evolve(proof, spectra=(), by_state=by_state)
    kind = Probe if search and gives_brief_proofs(method) else Case

    def shortfall(load: float = 1.0, time: float = 1.0) -> float:
        unscaled = load == time == 1
        found = proof if unscaled else prove(basis, element, method, mode, load, time, kind)[1]
        return math.log(required) - log(found.safety)

    life = proof.life
    if life is None:
        life = case.life * _lives(lambda time: shortfall(time=time)) if search else math.nan
    load_factor = _load_factor(method, mode, shortfall) if search else math.nan
    factor = case.project.load.application_factor
    if factor and not (proof.mesh or method.kind == "gear"):
        case.trace.note({"K_A": Value(factor, "", "given", "application factor, on all torques")})
    try:
        traced = cast(OwnTrace, case.trace).later(proof.bin)
    except (IndexError, TypeError, ValueError) as error:
        _blame(basis, element, method, mode, WrongAnswerError(str(error), method.prove))
    origin = "given" if stated is not None else "default" if proof.required is None else "computed"

    def late(what: str) -> dict[str, Value]:
        own = {"required": Value(required, "", origin)} if what == "settings" else {}
        return traced(what) | own

    result = Check(
        element=element.name,
        kind=method.kind,
        mode=mode,
        method=method.name,
        passed=bool(proof.safety >= required * (1 - _ROUNDING)),
        safety=float(proof.safety),
        required=required,
        damage=case.life / float(life) if life else math.inf,
        life=float(life),
        load_factor=load_factor,
        failure_probability=None if proof.reliability is None else _risk(float(proof.reliability)),
        mesh=proof.mesh,
        warnings=tuple(case.trace.warnings),
    )
    with_late_values(result, late)
    if not case.project.plugins.owner(method).bundled:
        doubts = slips.of_check(case, method, result, shortfall)
        object.__setattr__(result, "warnings", (*result.warnings, *doubts))
    if not search:  # though the method may have given a life
        object.__setattr__(result, "damage", math.nan)
        object.__setattr__(result, "life", math.nan)
    try:
        added = _concluded(method, case, result, search=search)
        shares = _shares(case, proof) if case.project.states else {}
    except (Exception, SystemExit) as error:
        _blame(basis, element, method, mode, error)
    if added or shares:
        result = attrs.evolve(result, values={**result.values, **added}, damage_by_state=shares)
    findings = [Finding(element.name, *found) for found in case.trace.findings]
    return result, findings
