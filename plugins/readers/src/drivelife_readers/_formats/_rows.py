"""Data files that hold nothing but rows of numbers, as simulation codes write them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from drivelife import InputError

from .._source import BLOCK_ROWS, Array
from .._text import _lines
from ._common import AGAIN, check_size, open_plain

_BLOCK_BYTES = 2**22
_LONGEST_HEADER = 2**25


def header_lines(path: Path) -> list[str]:
    lines: list[str] = []
    size = 0
    for _, block in _lines.blocks(path):
        if (size := size + len(block)) > _LONGEST_HEADER:
            raise InputError(f"{path.name} is too long for a header", remedy=AGAIN)
        lines += [line.replace("\xa0", " ") for line in _lines.decode(block)]
    return lines


def floats(stored: np.ndarray) -> Array:
    with np.errstate(invalid="ignore"):  # a signalling NaN
        return stored.astype(float)


def binary_rows(
    path: Path, code: str, width: int, total: int, columns: Sequence[int]
) -> Iterator[list[Array]]:
    """Some columns of ``total`` rows of ``width`` numbers."""
    size = width * np.dtype(code).itemsize
    rows = max(1, min(BLOCK_ROWS, _BLOCK_BYTES // size))
    with open_plain(path) as stream:
        check_size(path, total * size)
        while raw := stream.read(rows * size):
            stored = np.frombuffer(raw, code).reshape(-1, width)
            yield [floats(stored[:, column]) for column in columns]


def _number(token: bytes, place: Callable[[], str]) -> float:
    # Fortran writes D for E, leaves the E out before three digits, and has stars for too many.
    plain = re.sub(rb"[dD]|(?<=\d)(?=[-+]\d{3}$)", b"e", token)
    try:
        return float(plain) if token.strip(b"*") else np.nan
    except ValueError:
        shown = token[:40].decode("latin-1")
        raise InputError(f"{shown!r} is not a number", key=place(), remedy=AGAIN) from None


def _numbers(tokens: Sequence[bytes], place: Callable[[int], str]) -> Array:
    try:
        return np.fromiter(map(float, tokens), float, len(tokens))
    except ValueError:
        return np.array([_number(t, partial(place, i)) for i, t in enumerate(tokens)])


def _is_cut(last: bytes, before: bytes) -> bool:
    """These codes write every number with the same digits behind the point."""
    return len(last.partition(b".")[2]) < len(before.partition(b".")[2])


def text_rows(path: Path, width: int, total: int, columns: Sequence[int]) -> Iterator[list[Array]]:
    """Some columns of ``total`` rows of ``width`` numbers. A row may take several equal lines."""
    tokens: list[bytes] = []
    numbers: list[int] = []
    done, per_line, before = 0, 0, b""

    def place(column: int, row: int) -> str:
        return f"{path.name}, line {numbers[(row * width + column) // per_line]}"

    for lines, block in _lines.blocks(path):
        for number, line in enumerate(block.split(b"\n"), lines.start):
            if not (cells := line.split()):
                continue
            per_line = per_line or (width if width % len(cells) else len(cells))
            if len(cells) != per_line or (block[-1:] != b"\n" and _is_cut(cells[-1], before)):
                raise InputError(
                    f"is truncated or damaged: it does not hold {per_line} whole numbers",
                    key=f"{path.name}, line {number}",
                    remedy=AGAIN,
                )
            tokens += cells
            numbers.append(number)
            before = cells[-1]
        if rows := len(tokens) // width:
            yield [_numbers(tokens[c : rows * width : width], partial(place, c)) for c in columns]
            del tokens[: rows * width], numbers[: rows * width // per_line]
            done += rows
    if done != total or tokens:
        problem = "is truncated" if done < total else "does not fit its header"
        raise InputError(
            f"{path.name} {problem}: it holds {done} time steps in place of {total}", remedy=AGAIN
        )
