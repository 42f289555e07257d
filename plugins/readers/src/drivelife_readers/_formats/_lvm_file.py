"""LabVIEW measurement files: a header, then segments of rows, each perhaps with its own header."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import attrs
import numpy as np

from drivelife import InputError, Series, units

from .._source import Array
from .._text import _lines
from ._common import AGAIN, is_pause

X, _END = "X_Value", "***End_of_Header***"
_ROWS = 2**14
_MOST_KEYS = 1000
_VALUE = re.compile(r"\s*(?:[-+.,\d]|$|nan|inf)", re.I)
SKIP = "Repair it, or set skip_gaps = true in its [[load.series]]."
# What a segment's header can start with. Any other word among the rows is a fault.
_OPENING = (
    "Channels",
    "Notes",
    "Test_Name",
    "Test_Series",
    "Test_Numbers",
    "UUT_Name",
    "UUT_M/N",
    "UUT_S/N",
    X,
)


def cell_at(row: Sequence[str], column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def _is_cut(cells: Sequence[str], above: Sequence[str]) -> bool:
    """LabVIEW writes a fixed count of decimals."""
    usual = re.fullmatch(r"-?\d+[.,](\d+(E[-+]\d)?)", cell_at(above, len(cells) - 1))
    last = re.fullmatch(r"-?\d*[.,]?(.*)", cells[-1].strip())
    return bool(usual and last and len(last[1]) < len(usual[1]))


@attrs.frozen(eq=False)
class Segment:
    """The cells of a segment's header by their key, each under its column."""

    line: int
    cells: dict[str, list[str]]

    def text(self, key: str, column: int) -> str:
        cells = self.cells.get(key, ())
        text = cells[column].strip() if column < len(cells) else ""
        # Separators and line breaks within a text are written as \2C, \09, \0A and \0D.
        return re.sub(r"\\(2C|0[9AD])", lambda code: "," if code[1] == "2C" else " ", text)

    def number(self, key: str, column: int) -> float:
        """NaN if it is not there."""
        try:
            return float(self.text(key, column).replace(",", "."))
        except ValueError:
            return math.nan

    def stamp(self, column: int) -> float:
        clock, _, fraction = self.text("Time", column).replace(",", ".").partition(".")
        with suppress(ValueError):
            start = datetime.strptime(f"{self.text('Date', column)} {clock}", "%Y/%m/%d %H:%M:%S")
            if start.year > 1904:  # LabVIEW's epoch stands for no time
                return (start - datetime(2000, 1, 1)).total_seconds() + float(f"0.{fraction}")
        return math.nan

    def seconds(self, column: int) -> float:
        """Of one unit of X; zero if that is no time."""
        unit = self.text("X_Unit_Label", column)
        unit = "s" if unit.lower() in ("", "time") else units.split_label(unit)[1] or unit
        return units.factor(unit, "s") if units.dimension(unit) == "time" else 0.0

    def heading(self, column: int) -> tuple[str, str]:
        return self.text(X, column), self.text("Y_Unit_Label", column)


class Clock:
    """The times of one group of channels, through all segments."""

    def __init__(self, column: int, shift: float) -> None:
        self._column, self._shift = column, shift
        self._segment: Segment | None = None
        self._count = 0
        self._last = math.nan
        self.warnings: list[str] = []

    def times(self, segment: Segment, stored: Array | None, count: int) -> Array:
        """``stored`` are the X values of these rows, if the file has any."""
        new, step = segment is not self._segment, segment.number("Delta_X", self._column)
        if stored is None:
            if not 0 < step < math.inf:
                key = f"line {segment.line}"
                raise InputError("has neither X values nor a Delta_X", key=key, remedy=AGAIN)
            self._count = 0 if new else self._count
            start = np.nan_to_num(segment.number("X0", self._column))
            stored = start + step * np.arange(self._count, self._count + count)
            self._count += count
        seconds = segment.seconds(self._column)
        stored, step = stored * seconds, step * seconds
        known = stored[np.isfinite(stored)]
        if known.size:
            if new and self._segment:
                self._join(segment, self._segment, known[0], step)
            self._segment, self._last = segment, known[-1]
        return stored + self._shift

    def _join(self, segment: Segment, previous: Segment, first: float, step: float) -> None:
        """Where the X values start again, the segments' stamps say what lies between them."""
        if first > self._last:
            return
        step = step if step > 0 else 0
        overlap = self._last + step - first
        late = segment.stamp(self._column) - previous.stamp(self._column) - overlap
        self._shift += overlap + (late if is_pause(late, step) else 0)
        if (math.isnan(late) or is_pause(-late, step)) and not self.warnings:
            self.warnings.append(
                f"line {segment.line}: the time starts again; the segments are joined end to end"
            )


class LvmFile:
    """The header of a file, and its rows. ``layout`` says which channels have an X column."""

    def __init__(self, path: Path, series: Series) -> None:
        self._path, self._series = path, series
        self._read_header()

    def _lines(self) -> Iterator[tuple[int, str, bool]]:
        """Each line's number, its text, and whether it has an end."""
        for lines, block in _lines.blocks(self._path):
            ended = block.endswith(b"\n")
            for number, line in enumerate(_lines.decode(block), lines.start):
                yield number, line, ended

    def _read_header(self) -> None:
        header: dict[str, str] = {}
        self._separator = "\t"
        for number, line, _ in self._lines():
            if line.startswith(_END) or number > _MOST_KEYS:
                break
            if entry := re.match(r"(\w+)([\t,;])\s*(.?[^\t,;]*)", line):
                header[entry[1]] = entry[3].strip()
                self._separator = entry[2] if entry[1] == "Separator" else self._separator
        else:
            raise InputError("is truncated within its header", remedy=AGAIN)
        self._start, self.layout = number, header.get("X_Columns", "One")
        if self.layout not in ("No", "One", "Multi"):
            raise InputError(f"has the unknown X_Columns {self.layout!r}", remedy=AGAIN)
        # Digits are never grouped, so either mark is the decimal one, whatever the header says.
        stated, mark = self._series.decimal, header.get("Decimal_Separator")
        if stated and mark and stated != mark:
            raise InputError(
                f"contradicts the file, which says {mark!r}", key="decimal", remedy="Remove it."
            )

    def batches(self) -> Iterator[tuple[Segment, list[int], list[list[str]]]]:
        """Rows of cells and their lines, under the header that holds for them."""
        segment, header = Segment(0, {}), dict[str, list[str]]()
        numbers: list[int] = []
        rows: list[list[str]] = []
        special, above = False, [""]
        for number, line, ended in self._lines():
            cells = line.split(self._separator)
            if number <= self._start or not line.strip(f" {self._separator}"):
                continue
            if special or line.startswith("***Start_Special"):
                special = not line.startswith("***End_Special")
            elif not _VALUE.match(cells[0]) and (header or cells[0] in _OPENING):
                if len(header) < _MOST_KEYS:
                    header[cells[0]] = cells
                if cells[0] == X:
                    if rows:
                        yield segment, numbers, rows
                    described = header if "Channels" in header else segment.cells | header
                    segment, header, numbers, rows = Segment(number, described), {}, [], []
            elif header or not segment.line:
                key = f"line {number}"
                raise InputError(f"values begin without a line of {X}", key=key, remedy=AGAIN)
            else:
                if not ended and _is_cut(cells, above):
                    cells = cells[:-1]
                    if not self._series.skip_gaps:
                        key = f"line {number}"
                        raise InputError("the file is truncated here", key=key, remedy=SKIP)
                numbers.append(number)
                rows.append(above := cells)
                if len(rows) >= _ROWS or len(rows) * len(cells) > 2**19:
                    yield segment, numbers, rows
                    numbers, rows = [], []
        if header or special:
            raise InputError("is truncated within the header of a segment", remedy=AGAIN)
        if rows:
            yield segment, numbers, rows
