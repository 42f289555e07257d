"""Spectra as CSV. Type A is a duty cycle; types B and C hold cycles per hour of life.

Where some loads have a fixed duration, they stand in a column of their own, and shares and hourly
counts refer to the rest of the life.
"""

from __future__ import annotations

import csv
import io
import itertools
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from drivelife import Bin, InputError, files
from drivelife.plugin import DutyTable, Reader
from drivelife.spectra import Duty, ToothCycles, TorqueCycles

from ._types import Array, Flags

_COUNT = "count [1/h]"
_FIXED = "count in the life"
_TYPE_A = ("torque [N m]", "speed [rpm]", "share", "hours [h]", "warning")
_TYPE_B = ("T_high [N m]", "T_low [N m]", _COUNT)
_EXTREMES = [(f"mesh_{i}", f"torque_{i} [N m]", f"speed_{i} [rpm]") for i in (0, 1)]
_TYPE_C = ("gear", "tooth", *_EXTREMES[0], *_EXTREMES[1], _COUNT)
_MOST_BYTES = 500_000_000
_MOST_TEETH = 1_000_000
# What other code pages turn into in cp1252: runs of accents, or signs that are no letters.
_FOREIGN = re.compile(r"[^\x00-\x7f]{3}|[^\x00-\x7f\w°·×–]|[¹³¼½¾ƒˆ]")
_AGAIN = "Correct it, or write the file again with `drivelife spectrum`."


def _text(head: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([head, *rows])
    return text.getvalue()


class Life(NamedTuple):
    """The hours of the life, and those of them that loads of a fixed duration leave."""

    whole: float
    left: float

    @classmethod
    def of(cls, duty: Duty, hours: float) -> Life:
        return cls(hours, hours - (0 if duty.fixed is None else duty.hours[duty.fixed].sum()))


def type_a(duty: Duty, warnings: Sequence[str]) -> str:
    """Without fixed hours and warnings, it is an ordinary duty table."""
    fixed = np.zeros(len(duty.hours), bool) if duty.fixed is None else duty.fixed
    shared = duty.hours[~fixed].sum()
    # A peak has no time, so it must not ask for a share where nothing else does.
    fixed = fixed | (not shared)
    columns = [(v + 0.0).tolist() for v in (duty.torque, duty.speed, duty.hours)]  # no -0.0
    rows = [
        [torque, speed, *(["", hours] if own else [min(hours / shared, 1), ""])]
        for torque, speed, hours, own in sorted(
            zip(*columns, fixed.tolist(), strict=True), reverse=True
        )
    ]
    if not (fixed.any() or warnings):
        return _text(_TYPE_A[:3], (row[:3] for row in rows))
    notes = [[files.csv_text(warning)] for warning in warnings]
    lines = itertools.zip_longest(rows, notes)
    return _text(_TYPE_A, ([*(row or [""] * 4), *(note or [""])] for row, note in lines))


def _counts(cycles: TorqueCycles | ToothCycles, life: Life, split: bool) -> list[list[float]]:
    """For each bin, its count an hour; and if they are ``split``, its fixed count."""
    if not split:
        return [[count] for count in (cycles.count / life.whole).tolist()]
    fixed = np.zeros(len(cycles.count), bool) if cycles.fixed is None else cycles.fixed
    fixed = fixed | (life.left <= 1e-9 * life.whole)
    return [
        [0.0, count] if own else [count / life.left, 0.0]
        for count, own in zip(cycles.count.tolist(), fixed, strict=True)
    ]


def _has_fixed(*spectra: TorqueCycles | ToothCycles) -> bool:
    return any(cycles.fixed is not None and cycles.fixed.any() for cycles in spectra)


def type_b(cycles: TorqueCycles, life: Life) -> str:
    """T_high is the extreme of the larger magnitude, so that every stress ratio is finite."""
    flipped = np.abs(cycles.low) > np.abs(cycles.high)
    high, low = np.where(flipped, [cycles.low, cycles.high], [cycles.high, cycles.low])
    ratio, rotating = low / np.where(high == 0, 1, high), np.full(len(low), -1.0)
    split = bool(_has_fixed(cycles) or life.left < life.whole)
    counts = np.reshape(_counts(cycles, life, split), (-1, 1 + split))
    rows = np.column_stack([high, low, counts, ratio, rotating, ratio, rotating])
    order = np.argsort(cycles.low - cycles.high, kind="stable")
    head = (*_TYPE_B, *[_FIXED] * split, "R_ax", "R_b", "R_t", "R_s")
    # A row of zeros tells a steady torque from a file that was cut short.
    return _text(head, rows[order].tolist() or [[0.0] * len(head)])


def type_c(gears: Mapping[str, ToothCycles], factors: Mapping[str, Array], life: Life) -> str:
    """``factors`` has Y_M of both fillets for each bin, for the gears where it is known."""
    split = _has_fixed(*gears.values()) or life.left < life.whole
    split &= any(len(cycles.count) for cycles in gears.values())

    def rows(gear: str, cycles: ToothCycles) -> Iterator[list[object]]:
        meshes = [files.csv_text(mesh) for mesh in cycles.meshes]
        counts = _counts(cycles, life, split)
        for i in np.argsort(-np.abs(cycles.torque).sum(axis=0), kind="stable"):
            row = [files.csv_text(gear), "" if cycles.tooth is None else cycles.tooth[i] + 1]
            for mesh, torque, speed in zip(
                cycles.mesh[:, i], cycles.torque[:, i], cycles.speed[:, i], strict=True
            ):
                row += [meshes[mesh], float(torque), float(speed)] if mesh >= 0 else [""] * 3
            known = factors[gear][:, i].round(4).tolist() if gear in factors else ["", ""]
            yield [*row, *counts[i], *known]

    every = (row for gear, cycles in gears.items() for row in rows(gear, cycles))
    return _text((*_TYPE_C, *[_FIXED] * split, "Y_M_0", "Y_M_1"), every)


def _dialect(path: Path) -> tuple[tuple[str, ...], str] | None:
    """The columns and the separator, also after a spreadsheet has saved the file."""
    with path.open("rb") as stream:
        start = stream.read(1024)
    line = start.decode(files.encoding_of(start), errors="ignore").partition("\n")[0]
    for separator in ",;\t":
        cells = [cell.strip(' "\r').lower() for cell in line.split(separator)]
        for columns in (_TYPE_A, (*_TYPE_B, _FIXED), (*_TYPE_C, _FIXED), _TYPE_B, _TYPE_C):
            if cells[: len(columns)] == [column.lower() for column in columns]:
                return columns, separator
    return None


class _Row:
    """``legacy`` says that the file is not Unicode, and was taken as Western European."""

    def __init__(self, cells: Mapping[str, str], line: int, legacy: bool) -> None:
        self._cells, self._line, self._legacy = cells, line, legacy

    def error(self, column: str, problem: str) -> InputError:
        return InputError(problem, key=f"line {self._line}, column '{column}'", remedy=_AGAIN)

    def name(self, column: str) -> str:
        """Without the marks that keep a spreadsheet from running it."""
        return re.sub(r"""(^|[;\t\r\n])'(?=[\s"]*[=+\-@])""", r"\1", self._cells[column])

    def element(self, column: str) -> str:
        """A gear's or mesh's name. It must match the project's, so a wrong guess harms nothing."""
        name = self.name(column)
        if self._legacy and _FOREIGN.search(name):
            raise InputError(
                "is not UTF-8, and a file does not say which code page it is in; "
                f"as Western European it would read {name!r}",
                key=f"line {self._line}, column '{column}'",
                remedy='Save the file as "CSV UTF-8", or write it again with `drivelife spectrum`.',
            )
        return name

    def number(self, column: str, least: float = -math.inf) -> float:
        try:
            value = float(self._cells[column].replace(",", "."))
        except ValueError:
            value = math.nan
        if not abs(value) < 1e30:
            raise self.error(column, "is not a number")
        if value < least:
            raise self.error(column, f"is below {least:g}")
        return value

    def counts(self) -> list[tuple[float, float]]:
        """The row's bins: a count, and 1 if it is fixed, 0 if not, or NaN if no row says so."""
        if _FIXED not in self._cells:
            return [(self.number(_COUNT, 0), math.nan)]
        both = [(self.number(column, 0), i) for i, column in enumerate((_COUNT, _FIXED))]
        return [(count, fixed) for count, fixed in both if count] or [(0.0, 0.0)]


def _rows(content: bytes, columns: Sequence[str], separator: str) -> Iterator[_Row]:
    encoding = files.encoding_of(content)
    text = content.decode(encoding, errors="replace")
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    try:
        width = len(next(lines))
        for cells in filter(any, ([cell.strip() for cell in line] for line in lines)):
            if len(cells) < width or any(cells[width:]):
                raise csv.Error(f"has {len(cells)} cells, and the header {width}")
            yield _Row(
                dict(zip(columns, cells, strict=False)), lines.line_num, encoding == "cp1252"
            )
    except csv.Error as error:
        raise InputError(str(error), key=f"line {lines.line_num}", remedy=_AGAIN) from None


def _marks(fixed: Array) -> Flags | None:
    return None if np.isnan(fixed).all() else fixed > 0


def _duty(rows: Iterable[_Row]) -> DutyTable:
    bins: list[Bin] = []
    warnings: list[str] = []
    torque, speed, share, hours, warning = _TYPE_A
    for row in rows:
        warnings += filter(None, [row.name(warning)])
        if any(row.name(column) for column in _TYPE_A[:4]):
            if row.name(share) and row.name(hours):
                raise row.error(hours, "is given beside a share")
            if row.name(share) and row.number(share, 0) > 1:
                raise row.error(share, "is above 1")
            key, column = ("hours", hours) if row.name(hours) else ("share", share)
            weight: dict[str, Any] = {key: row.number(column, 0)}
            bins.append(Bin(torque=row.number(torque), speed=row.number(speed), **weight))
    return DutyTable(bins, warnings=warnings)


def _torque_cycles(rows: Iterable[_Row]) -> TorqueCycles:
    values = [
        (*(row.number(end) for end in _TYPE_B[:2]), *count)
        for row in rows
        for count in row.counts()
    ]
    first, second, count, fixed = np.reshape(values, (-1, 4)).T
    low, high = np.minimum(first, second), np.maximum(first, second)
    return TorqueCycles(low, high, count, fixed=_marks(fixed))


def _tooth_cycles(rows: Iterable[_Row]) -> dict[str, ToothCycles]:
    gears: dict[str, tuple[dict[str, int], bool, list[list[float]]]] = {}
    for row in rows:
        meshes, apart, bins = gears.setdefault(
            row.element("gear"), ({}, bool(row.name("tooth")), [])
        )
        if bool(row.name("tooth")) != apart:
            raise row.error("tooth", "only some of this gear's rows name a tooth")
        values = []
        for mesh, torque, speed in _EXTREMES:
            if row.name(mesh):
                index = meshes.setdefault(row.element(mesh), len(meshes))
                values += [index, row.number(torque), row.number(speed)]
            elif row.name(torque):
                raise row.error(mesh, "is empty, though the row has a torque for it")
            else:
                values += [-1, 0, 0]
        tooth = row.number("tooth", 1) - 1 if apart else 0
        if tooth >= _MOST_TEETH:
            raise row.error("tooth", f"is above {_MOST_TEETH}")
        bins += [[*values, count, tooth, fixed] for count, fixed in row.counts()]
    spectra = {}
    for gear, (meshes, apart, bins) in gears.items():
        columns = np.array(bins, dtype=float).T
        spectra[gear] = ToothCycles(
            tuple(meshes),
            columns[0:6:3].astype(np.intp),
            columns[1:6:3],
            columns[2:6:3],
            columns[6],
            columns[7].astype(np.intp) if apart else None,
            fixed=_marks(columns[8]),
        )
    return spectra


class CycleReader(Reader):
    name = "cycles"
    description = "spectra as `drivelife spectrum` writes them"
    suffixes = (".csv", ".txt", ".tsv")

    def match(self, path: Path) -> int:
        try:
            return 5 if super().match(path) and _dialect(path) else 0
        except OSError:  # whoever reads it will say so
            return 0

    def read_spectrum(self, path: Path) -> DutyTable | TorqueCycles | Mapping[str, ToothCycles]:
        dialect = _dialect(path)
        if dialect is None or path.stat().st_size > _MOST_BYTES:
            raise InputError(
                f"is no file of `drivelife spectrum` of at most {_MOST_BYTES // 10**6} MB",
                remedy=_AGAIN,
            )
        rows = _rows(path.read_bytes(), *dialect)
        first = next(rows, None)
        if first is None:
            if _FIXED in dialect[0] or dialect[0] == _TYPE_A:
                raise InputError("has a header and no rows", remedy=_AGAIN)
            # 0.1.0 wrote that for no cycles, but the file may as well be cut short. With nothing
            # counted, the cycles come from type A, in the worst order.
            return {}
        rows = itertools.chain([first], rows)
        if dialect[0] == _TYPE_A:
            return _duty(rows)
        return _torque_cycles(rows) if dialect[0][0] == _TYPE_B[0] else _tooth_cycles(rows)
