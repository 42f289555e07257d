"""The counter, as the core sees it. Everything that needs numba is imported late."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from drivelife.plugin import Counter, CountRequest, Samples, Tally
from drivelife.spectra import Spectra

if TYPE_CHECKING:
    from numpy import ndarray

    from ._own_cells import CellTally
    from ._places import PlaceTally
    from ._types import Array, Integers


class RainflowCounter(Counter):
    name = "rainflow"
    description = "spectra of types A, B and C, by four-point rainflow and tooth by tooth"

    def count(self, samples: Iterable[Samples], request: CountRequest) -> Spectra:
        from . import _pass

        return _pass.count(samples, request)

    def start(self, request: CountRequest) -> Tally:
        from ._handed import CycleTally, WholeTally

        return WholeTally(request) if request.duty or request.gears else CycleTally(request)

    def combine(self, forms: Sequence[ndarray], cases: Integers, terms: Array) -> Array:
        from ._combining import combine

        return combine(forms, cases, terms)

    def start_cells(self, grid: Mapping[str, tuple[float, float]], most: int) -> CellTally:
        from ._own_cells import CellTally

        return CellTally(grid, most)

    def start_places(
        self, request: CountRequest, places: Sequence[tuple[float, float]]
    ) -> PlaceTally:
        from ._places import PlaceTally

        return PlaceTally(places, request.residue)

    def add(self, parts: Sequence[Spectra]) -> Spectra:
        from . import _merge

        return _merge.spectra(parts, _merge.STORED)

    def condense(self, spectra: Spectra) -> Spectra:
        from . import _merge

        return _merge.spectra([spectra], _merge.RATED)
