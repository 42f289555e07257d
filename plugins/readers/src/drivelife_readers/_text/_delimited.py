"""Delimited text. Regular blocks are parsed whole, all others cell by cell."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from drivelife import InputError, Series

from .._headings import _wind
from .._source import Block, Channel
from . import _lines, _regular
from ._header import OPENING_ROWS, Header, Row, find_header
from ._numbers import Cell
from ._table import SKIP, Decoder, Table, cell_at, names_in

_EVIDENCE = 200


def _opening(path: Path) -> list[str]:
    lines: list[str] = []
    size = 0
    for _, block in _lines.blocks(path):
        if not size and block.count(b"\0", 0, 1024) > 8:
            raise InputError(
                "is not a text file",
                remedy="Give it the suffix of its format, or export it as CSV.",
            )
        parts = block.removesuffix(b"\n").split(b"\n", OPENING_ROWS)[:OPENING_ROWS]
        lines += _lines.decode(b"\n".join(parts) + b"\n")
        size += len(block)
        if len(lines) >= OPENING_ROWS or size > 4 * _lines.LONGEST_LINE:
            break
    return lines[:OPENING_ROWS]


def _is_padded(header: Header, rows: Sequence[Row]) -> bool:
    """Whether runs of tabs only line the columns up, so that they count as spaces do."""
    named = [c.index for c in header.channels if c.label != str(c.index + 1)]
    data = [cells for line, cells in rows if line >= header.start and any(cells)][:20]
    filled = [[i for i, cell in enumerate(cells) if cell != ""] for cells in data]
    same_count = all(len(columns) == len(named) for columns in filled)
    return named[:1] == [0] and same_count and any(columns != named for columns in filled)


def _layout(lines: Sequence[str], series: Series) -> tuple[Header, list[Row], str, bool]:
    """The header, the opening rows, the separator, and whether a date and a clock are one cell."""

    def resplit(row: Row, width: int) -> list[Cell]:
        return _lines.split_names(lines[row[0] - 1], width)

    best, failure = None, None
    for separator in _lines.separators(lines):
        spaced = separator == " "
        for join_dates in (False, True) if spaced else (False,):
            # Wide lines take long to split, and a few of them show all.
            sizes = itertools.accumulate(map(len, lines))
            enough = max(100, sum(size < 2**17 for size in sizes))
            rows = list(_lines.rows(lines[:enough], 1, separator, join_dates=join_dates))
            try:
                header = find_header(rows, names_in(series), resplit if spaced else None)
            except InputError as error:
                failure = failure or error
                continue
            if header and separator == "\t" and _is_padded(header, rows):
                continue
            if header and (best is None or header.score > best[0].score):
                best = (header, rows, separator, join_dates)
            if best and best[0].score > 1:
                return best
    if failure:
        raise failure
    if best is None:
        raise InputError(
            f"has no table of values in its first {OPENING_ROWS} lines" if lines else "is empty",
            remedy="It needs a line of names and then lines of numbers, parted by commas, "
            "semicolons, tabs or spaces.",
        )
    return best


class Text(Table):
    def __init__(self, path: Path, series: Series) -> None:
        self._path = path
        header, rows, separator, self._join_dates = _layout(_opening(path), series)
        super().__init__(header, rows[: header.start + _EVIDENCE], series, separator)

    def advice(self, load: Channel, speed: Channel) -> list[str]:
        return super().advice(load, speed) + _wind.advice(load, speed)

    def rows(self) -> Iterator[Row]:
        for lines, block in self._blocks():
            yield from self._split(lines.start, block)

    def read(self, channels: Sequence[Channel]) -> Iterator[Block]:
        decoder, previous = Decoder(self, channels), b""
        size = self._path.stat().st_size
        for lines, block in self._blocks():
            first = lines.start
            if not block.endswith(b"\n") and self._is_cut(first, block, previous, channels):
                yield decoder.finish([np.full(1, np.nan)] * len(channels), [first])
            else:
                whole = None
                if not self._join_dates:
                    whole = _regular.read(lines, block, self, decoder, channels, size)
                yield whole or decoder.block(self._split(first, block))
            previous = (previous + block[-(2**16) :])[-(2**16) :]
        yield from decoder.end()

    def _blocks(self) -> Iterator[tuple[range, bytes]]:
        for lines, block in _lines.blocks(self._path):
            title = max(0, self.header.start - lines.start)
            parts = block.split(b"\n", title)
            if len(parts) > title and parts[title]:
                yield range(lines.start + title, lines.stop), parts[title]

    def _split(self, first: int, block: bytes) -> Iterator[Row]:
        return _lines.rows(_lines.decode(block), first, self.separator, join_dates=self._join_dates)

    def _is_cut(self, line: int, last: bytes, previous: bytes, channels: Sequence[Channel]) -> bool:
        """Whether an unended last line stops within a number of a fixed format."""
        cells = next(self._split(line, last))[1]
        channel = next((c for c in channels if c.index == len(cells) - 1), None)
        if channel is None:
            return False
        above = [row[1] for row in self._split(0, previous)][1:][-_EVIDENCE:]
        tails = [re.search(r"[.,]\d.*|$", str(cell_at(c, channel.index))) for c in (*above, cells)]
        *usual, final = (tail[0] if tail else "" for tail in tails)
        # Only a fixed format keeps a zero at the end of its decimals.
        fixed = len(set(map(len, usual))) == 1 and any(re.search("0$|[eE]", t) for t in usual)
        if len(usual) < 10 or not fixed or len(final) >= len(usual[0]):
            return False
        if not self.series.skip_gaps:
            raise InputError(
                f"the file is truncated: it ends within the number '{cells[-1]}'",
                key=f"{self.line(line)}, {self.column(channel)}",
                remedy=SKIP,
            )
        return True
