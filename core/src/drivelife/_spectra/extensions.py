"""What plugins add on the way from files to spectra: readers, counters and executors."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Protocol, TypeVar

from numpy import ndarray

from .._base.errors import InputError
from .._base.numerics import Array, Indices
from .._model.columns import Column
from .._model.loads import Bin
from .._model.series import Series
from .._plugins.extension import Extension
from .._plugins.registry import has_suffix
from .count_request import CountRequest
from .recipe import combined
from .samples import Chunk, Samples
from .spectra import Spectra, ToothCycles, TorqueCycles

_Job = TypeVar("_Job")
_Done = TypeVar("_Done")


class DutyTable(list[Bin]):
    """The bins of a file, with the ``columns`` that were read and the reader's ``warnings``."""

    def __init__(
        self, bins: Iterable[Bin], columns: Iterable[Column] = (), warnings: Iterable[str] = ()
    ) -> None:
        super().__init__(bins)
        self.columns, self.warnings = tuple(columns), tuple(warnings)


class Reader(Extension):
    """Reads one file format. It is sent to worker processes, so it must pickle."""

    family = "reader"
    suffixes: tuple[str, ...] = ()

    def match(self, path: Path) -> float:
        """How surely the file is of this format: 0 not, 1 as a last resort, 2 by its suffix, …"""
        return 2 if has_suffix(self, path) else 0

    def companions(self, path: Path) -> Sequence[Path]:
        """The other files that make up the record, such as its header.

        They are hashed with it. Files that are each other's companions count as one record.
        """
        return ()

    def read_record(self, path: Path, series: Series) -> Iterator[Chunk]:
        """The channels that ``series`` names, in s, N·m and rpm, a bounded number at a time."""
        raise InputError(f"'{self.name}' reads no records", remedy="Name it under `spectrum`.")

    def read_spectrum(self, path: Path) -> Sequence[Bin] | TorqueCycles | Mapping[str, ToothCycles]:
        """A duty cycle, or cycles per hour of life: of the torque, or of each gear's teeth."""
        raise InputError(f"'{self.name}' reads no spectra", remedy="Name it in [[load.series]].")

    def read_duty(
        self, path: Path, channels: Mapping[str, str]
    ) -> Sequence[Bin] | TorqueCycles | Mapping[str, ToothCycles]:
        """As ``read_spectrum``, for a project that names ``channels``, each with its measure."""
        return self.read_spectrum(path)


class Tally(Protocol):
    """One count that is under way. Its calls come one at a time, but from any thread."""

    def add(self, samples: Samples) -> None: ...

    def total(self) -> Spectra: ...


class CellTally(Protocol):
    """Samples summed in cells, which never join regimes. A sample of no hours is left out.

    A cell's "speed" is the mean by time, and its other values are means by revolutions.
    """

    def add(
        self,
        regime: Indices,
        hours: Array,
        values: Mapping[str, Array],
        bounds: Mapping[str, Array],
    ) -> Indices:
        """Samples that have a value beyond its ``bounds`` are left out too, and are returned.

        Those have a row for each regime, with the least and the most.
        """

    def total(self) -> tuple[Array, Indices, Mapping[str, Array]]:
        """The cells' hours, regimes and values."""


class PlaceTally(Protocol):
    """The cycles at places round a shaft, under a load across it."""

    def add(self, angles: Array, fixed: Sequence[Array], turning: Sequence[Array]) -> None:
        """Each sample's loads, as x and y, hold from one of the shaft's ``angles`` to the next."""

    def total(self) -> Sequence[Spectra]:
        """Of each place."""


class Counter(Extension):
    """Turns records into spectra. It is sent to worker processes, so it must pickle."""

    family = "counter"

    def count(self, samples: Iterable[Samples], request: CountRequest) -> Spectra:
        """The spectra of one pass through one record, in memory that does not grow with it."""
        raise NotImplementedError

    def start(self, request: CountRequest) -> Tally:
        """As ``count``, but it is handed the samples: many counts then run side by side."""
        raise InputError(
            f"the counter '{self.name}' cannot count each element's own load",
            key="counting.counter",
            remedy='States, further speeds and channels need one that can, such as "rainflow".',
        )

    def combine(self, forms: Sequence[ndarray], cases: Indices, terms: Array) -> Iterable[Array]:
        """A row of loads for each form: the sum of the ``terms``, each times a factor.

        A form has the factors by case and term, and each sample has one of the ``cases``. Complex
        factors give the magnitude of the sum. It is called from any thread.
        """
        return combined(forms, cases, terms)

    def start_cells(self, grid: Mapping[str, tuple[float, float]], most: int) -> CellTally | None:
        """A faster way to an element's own type A than the core's, in at ``most`` so many cells.

        ``grid`` has the relative width of a value's cells, and the share of its top below which
        they are even. Without a share, the width is absolute. Other values ride along.
        """
        return None

    def start_places(
        self, request: CountRequest, places: Sequence[tuple[float, float]]
    ) -> PlaceTally | None:
        """A faster way to type B round a section than a ``start`` for each of the ``places``.

        Each is an angle to the turning loads, and one to the fixed loads at the record's start.
        """
        return None

    def add(self, parts: Sequence[Spectra]) -> Spectra:
        """The sum of spectra, in no more bins than the counter's grid has."""
        raise NotImplementedError

    def condense(self, spectra: Spectra) -> Spectra:
        """The finished sum, in as few bins as rate alike."""
        return spectra


class Executor(Extension):
    """Runs the counting of many records somewhere else."""

    family = "executor"

    def map(
        self, function: Callable[[_Job], _Done], jobs: Sequence[_Job], address: str | None
    ) -> Iterator[_Done]:
        """``function(job)`` for every job, in the jobs' order."""
        raise NotImplementedError
