"""A gearbox has its helix deviation one way in all bins. Which way is worse, only a proof tells."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar

import attrs
import numpy as np

from drivelife.plugin import Case, Proof

from ._numbers import Array


@attrs.define
class _Attempt:
    """The first takes the sign that is worse at a flank's highest load, the second its rival."""

    is_second: bool = False
    has_rival: bool = False


_ATTEMPT: ContextVar[_Attempt | None] = ContextVar("attempt", default=None)


def chosen_rows(factors: Array, load: Array) -> np.ndarray:
    """The row of ``factors`` for each bin. Outside a proof, each bin takes its own worse one."""
    attempt = _ATTEMPT.get()
    if attempt is None:
        return np.asarray(np.argmax(factors, axis=0))
    row = int(np.argmax(factors[:, np.argmax(load)]))
    if np.any(factors[1 - row] > factors[row] * (1 + 1e-6)):
        attempt.has_rival = True
        row = 1 - row if attempt.is_second else row
    return np.full(len(load), row)


def with_worse_sign(prove: Callable[[Case, str], Proof], case: Case, mode: str) -> Proof:
    attempt = _Attempt()
    token = _ATTEMPT.set(attempt)
    try:
        first = prove(case, mode)
        if not attempt.has_rival:
            return first
        attempt.is_second = True
        other = case.neighbour(case.element.name)
        second = prove(other, mode)
    finally:
        _ATTEMPT.reset(token)
    is_worse = second.safety < first.safety
    case.trace.include(other.trace, values=is_worse)
    life = min(proof.life for proof in (first, second) if proof.life is not None)
    return attrs.evolve(second if is_worse else first, life=life)
