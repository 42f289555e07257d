"""A rating method, and the proof that it returns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, ClassVar

import attrs

from .._plugins.extension import Extension
from .case import Case
from .fatigue import StressSpectrum
from .results import Check, Value


@attrs.frozen(eq=False, slots=False)
class Proof:
    """A method's finding for one case and mode. The core derives the three answers from it.

    ``required`` is the method's own minimum safety, used unless project or standard set one.
    ``life`` is in hours at the required safety; leave it out and the core searches for it.
    ``bin`` picks the reported entry of every traced array. ``spectra`` are drawn in the report.
    ``by_state`` yields arrays of states' names, each with the damage of its bins in any one unit.
    """

    safety: float
    required: float | None = attrs.field(default=None, kw_only=True)
    life: float | None = attrs.field(default=None, kw_only=True)
    reliability: float | None = attrs.field(default=None, kw_only=True)
    bin: int = attrs.field(default=0, kw_only=True)
    spectra: Sequence[StressSpectrum] = attrs.field(default=(), kw_only=True)
    mesh: str | None = attrs.field(default=None, kw_only=True)
    by_state: Callable[[], Iterable[tuple[Any, Any]]] | None = attrs.field(
        default=None, kw_only=True
    )


class Method(Extension):
    """Rates one ``kind`` of element in its ``modes``. Its name should carry its edition."""

    family = "method"
    kind: str
    modes: ClassVar[Iterable[str]]

    def prove(self, case: Case, mode: str) -> Proof:
        """The safety under the case's loads. Called again with scaled loads and lives.

        Raise InputError for a missing fact, and NotRatedError outside the method's scope.
        """
        raise NotImplementedError

    def conclude(self, case: Case, check: Check) -> Mapping[str, Value]:
        """Further values that follow from the finished check, such as a power rating.

        With ``answers="safety"`` its life and load factor are NaN, and NaN values are left out.
        """
        return {}
