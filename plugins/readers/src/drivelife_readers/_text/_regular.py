"""Blocks of text in which every line has the same plain cells. Any other block gives None."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence

import numpy as np

from .._source import Array, Block, Channel
from . import _lines
from ._table import Decoder, Table

# Below these sizes, importing the library takes longer than doing without it.
PANDAS_CELLS = 4500
KERNEL_BYTES = 2**22
_ASCII = bytes(range(128)) + b"?" * 128


def _is_regular(block: bytes, count: int, table: Table) -> bool:
    """Whether each line has the same cells, so that none can slip into another column."""
    width = len(table.channels)
    starts = (m in block and re.search(rb"(^|\n)[ \"]*" + m, block) for m in (b"#", b"%", b"/"))
    if b"\0" in block or any(starts):
        return False
    if table.separator == " ":
        letters = np.frombuffer(block, np.uint8)
        blank = (letters == 32) | (letters == 9) | (letters == 10)
        ends = np.flatnonzero(~blank[:-1] & blank[1:])
        cells = np.searchsorted(ends, np.flatnonzero(letters == 10))
        return b'"' not in block and bool((cells == width * np.arange(1, count + 1)).all())
    marks = f'{table.separator}"\n'.encode()
    skeleton = block.translate(None, bytes(set(range(256)) - set(marks)))
    line = skeleton[: skeleton.index(b"\n") + 1]
    if skeleton != line * count or line.count(b'"') % 2:
        return False
    found = len(_lines.split(line[:-1].decode(), table.separator))
    ending = marks[:1] * (found - width) + b"\n"
    return table.header.filled <= found and (found <= width or block.count(ending) == count)


def _by_kernel(
    block: bytes, count: int, table: Table, columns: Sequence[int], mark: str
) -> dict[int, Array] | None:
    from ._kernel import parse

    target, out = np.full(len(table.channels), -1), np.empty((len(columns), count))
    target[list(columns)] = range(len(columns))
    plain = parse(np.frombuffer(block, np.uint8), ord(table.separator), ord(mark), target, out)
    return dict(zip(columns, out, strict=True)) if plain else None


def _by_pandas(
    block: bytes, count: int, table: Table, numeric: Sequence[int], stamps: set[int], mark: str
) -> tuple[dict[int, Array], dict[int, list[str]]] | None:
    # To pandas #N/A is only NaN, and the message is to name it.
    if not _is_regular(block, count, table) or (b"#N" in block and not table.series.skip_gaps):
        return None
    import pandas as pd

    try:
        # Types are inferred: asked for floats, pandas would take 1.500 despite decimal=",".
        frame = pd.read_csv(
            io.BytesIO(block if block.isascii() else block.translate(_ASCII)),
            sep=r"\s+" if table.separator == " " else table.separator,
            header=None,
            usecols=sorted({*numeric, *stamps}),
            dtype=dict.fromkeys(stamps, object),
            decimal=mark,
            skipinitialspace=True,
            low_memory=False,
        )
    except ValueError:
        return None
    if len(frame) != count or any(frame[i].dtype.kind not in "iuf" for i in numeric):
        return None
    numbers = {i: frame[i].to_numpy(float) for i in numeric}
    # Whether a row without values is empty or damaged shows only in its cells.
    empty = np.logical_and.reduce([np.isnan(column) for column in numbers.values()])
    if empty.any() or any(frame[i].isna().any() for i in stamps):
        return None
    texts = {i: frame[i].tolist() for i in stamps}
    if not block.isascii() and any("?" in "".join(cells) for cells in texts.values()):
        return None
    return numbers, texts


def _read(
    lines: Sequence[int],
    block: bytes,
    table: Table,
    decoder: Decoder,
    channels: Sequence[Channel],
    size: int,
) -> Block | None:
    count = len(lines)
    few = count * len(table.channels) <= PANDAS_CELLS
    if few or not block.endswith(b"\n") or decoder.needs_cells(lines[0], block):
        return None
    marks = {decoder.notation.mark(column) for column in decoder.numeric} or {"."}
    if marks == {""} and not any(m.encode() in block for m in ".," if m != table.separator):
        marks = {"."}
    mark = marks.pop()
    if marks or not mark:
        return None
    stamps = {i for c in channels if c.kind == "stamp" for i in (c.index, c.date) if i is not None}
    compiled = size >= KERNEL_BYTES and not stamps and mark != table.separator
    if compiled and (numbers := _by_kernel(block, count, table, decoder.numeric, mark)):
        return decoder.finish([numbers[c.index] for c in channels], lines)
    parsed = _by_pandas(block, count, table, decoder.numeric, stamps, mark)
    if parsed is None:
        return None
    numbers, texts = parsed

    def seconds(c: Channel) -> Array:
        cells = texts[c.index]
        if c.date is not None:
            cells = [f"{day} {clock}" for day, clock in zip(texts[c.date], cells, strict=True)]
        return decoder.seconds(c, cells, lines)

    values = [seconds(c) if c.kind == "stamp" else numbers[c.index] for c in channels]
    return decoder.finish(values, lines)


def read(
    lines: range,
    block: bytes,
    table: Table,
    decoder: Decoder,
    channels: Sequence[Channel],
    size: int,
) -> Block | None:
    """Some ``lines`` of a file of ``size`` bytes."""
    whole = _read(lines, block, table, decoder, channels, size)
    if whole or not block.endswith(b"\n") or b"\n\n" not in b"\n" + block:
        return whole
    texts = block.split(b"\n")
    filled = [number for number, text in enumerate(texts, lines.start) if text]
    return _read(filled, b"\n".join(filter(None, texts)) + b"\n", table, decoder, channels, size)
