"""A text file as blocks of whole lines, and lines as cells."""

from __future__ import annotations

import codecs
import csv
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from drivelife import InputError, files, units

from .._source import open_bytes
from ._header import Row, kind_of
from ._numbers import Cell

BLOCK_BYTES = 2**21
LONGEST_LINE = 2**22
_SEPARATORS = "\t;|, "
# A cell in quotes may hold so many line breaks.
_BREAKS = 20
_BLANK = " \t\xa0\u3000\ufeff\u200b"
_TOKEN = re.compile(r'"[^"]*"|[^ \t]+')
_DATE_THEN_CLOCK = re.compile(r"(\d[-./]\d+) +(?=\d\d?:\d)")
_BRACKET = r"[\[(][^\])]{0,40}[\])]"


def _utf8(path: Path) -> Iterator[bytes]:
    """The content with UTF-16 and -32 recoded. Code pages are left for ``decode``."""
    with open_bytes(path) as stream:
        raw = stream.read(BLOCK_BYTES)
        encoding = files.encoding_of(raw[:4096])
        wide = encoding.startswith(("utf-16", "utf-32"))
        decoder = codecs.getincrementaldecoder(encoding)("replace")
        raw = raw.removeprefix(codecs.BOM_UTF8)
        while raw:
            yield decoder.decode(raw).encode() if wide else raw
            # A block that ends with its line need not be cut and joined again.
            raw = stream.read(BLOCK_BYTES) + stream.readline(BLOCK_BYTES // 512)
        yield decoder.decode(b"", final=True).encode()


def _cut(text: bytes) -> int:
    """The end of the last whole line, outside quotes if that can be had."""
    end = cut = text.rfind(b"\n") + 1
    if b'"' in text:
        quotes = text.count(b'"', 0, end)
        for _ in range(_BREAKS):
            if quotes % 2 == 0 and cut:
                return cut
            previous = text.rfind(b"\n", 0, max(cut - 1, 0)) + 1
            quotes, cut = quotes - text.count(b'"', previous, cut), previous
    return end


def _count(block: bytes) -> int:
    """Its line breaks; five times as fast as ``bytes.count``."""
    letters, step = np.frombuffer(block, np.uint8), 2**18  # which stays in the processor's cache
    parts = (letters[start : start + step] for start in range(0, len(block), step))
    return sum(int(np.count_nonzero(part == 10)) for part in parts)


def blocks(path: Path) -> Iterator[tuple[range, bytes]]:
    """The numbers of a block's ended lines, and its text. An unended last line comes alone."""
    line, rest = 1, b""

    def unified(text: bytes) -> bytes:
        if b"\r" not in text:
            return text
        text = text.replace(b"\r\n", b"\n")
        return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text

    for raw in _utf8(path):
        text = rest + raw
        # A carriage return at the end may be half of a line break.
        held = min(2, len(text) - len(text.rstrip(b"\r"))) if raw else 0
        text = unified(text[: len(text) - held])
        if len(text) > LONGEST_LINE and text.find(b"\n", 0, LONGEST_LINE + 1) < 0:
            raise InputError(
                f"is longer than {LONGEST_LINE // 2**20} MB",
                key=f"line {line}",
                remedy="A table has one sample in each line. Check that this is the right file.",
            )
        cut = _cut(text) if raw else text.rfind(b"\n") + 1
        block, rest = text[:cut], text[cut:] + b"\r" * held
        if block:
            yield (lines := range(line, line + _count(block))), block
            line = lines.stop
    if rest := rest.rstrip(b"\x1a"):
        yield range(line, line), rest


def decode(block: bytes) -> list[str]:
    """Each line as UTF-8, or else as cp1252: files are pieced together from both."""

    def text(raw: bytes) -> str:
        try:
            return raw.decode()
        except UnicodeDecodeError:
            return raw.decode("cp1252", "replace")

    block = block.removesuffix(b"\n")
    return block.decode().split("\n") if block.isascii() else [*map(text, block.split(b"\n"))]


def split(line: str, separator: str, *, join_dates: bool = False) -> list[Cell]:
    if separator == " ":
        line = _DATE_THEN_CLOCK.sub(r"\1T", line) if join_dates else line
        return [token.strip('"') for token in _TOKEN.findall(line)]
    cells = line.split(separator)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:  # a cell too long for a number or a name
            return [line]
    return [cell.strip(_BLANK) for cell in cells]


def rows(
    lines: Sequence[str], first: int, separator: str, *, join_dates: bool = False
) -> Iterator[Row]:
    """Lines as rows of cells. A cell in quotes may go on over several lines."""
    opened = re.compile(rf'(^|{re.escape(separator)}) *"([^"]|"")+$')
    taken = 0
    for index, line in enumerate(lines):
        if index < taken:
            continue
        if '"' in line and line.count('"') % 2 and opened.search(line[-2000:]):
            following = lines[index + 1 : index + _BREAKS]
            end = next((i for i, text in enumerate(following, 1) if text.count('"') % 2), 0)
            # The next stray quote opens a cell too, and what lies between is data.
            if end and not re.match(
                rf'[^"]*{re.escape(separator)} *"[^"{separator}]', following[end - 1]
            ):
                line, taken = " ".join([line, *following[:end]]), index + end + 1
        yield first + index, split(line, separator, join_dates=join_dates)


def separators(lines: Sequence[str]) -> list[str]:
    """The separators that part these lines into values, the cleanest first."""
    tables, junk = {}, {}
    sample = [line[:2000] for line in lines if line.strip(_BLANK + _SEPARATORS)][-30:]
    for separator in _SEPARATORS:
        kinds = [[*map(kind_of, split(line, separator)[:40])] for line in sample]
        valued = [k for k in kinds if len(k) - k.count("text") > 1 and set(k) - {None, "text"}]
        tables[separator] = len(valued)
        junk[separator] = sum(k.count("text") for k in valued) / max(1, len(valued))
    most = max(tables.values())
    fitting = [s for s in _SEPARATORS if tables[s]]
    return sorted(fitting, key=lambda s: (tables[s] <= most / 2, round(junk[s])))


def _units_joined(tokens: Sequence[str]) -> list[str]:
    joined: list[str] = []
    for token in tokens:
        if joined and units.dimension(f"{joined[-1]} {token}") == "torque":
            joined[-1] += f" {token}"
        else:
            joined.append(token)
    return joined


def split_names(line: str, width: int) -> list[Cell]:
    """A heading over columns that only spaces part, though names and units hold spaces too."""
    line = re.sub(r"^(#+|//|%+(?=\s*[a-zA-Z]{2}))", "", line.strip()).strip()
    tokens = re.findall(rf'"[^"]{{0,200}}"|(?:{_BRACKET}|\S)+', line)
    attached: list[str] = []
    for token in tokens:
        if attached and token[0] in "[(" and attached[-1][-1] not in "])":
            attached[-1] += f" {token}"
        else:
            attached.append(token)
    joined = _units_joined(tokens)
    for cells in (
        attached,
        re.split(r"\s{2,}|\t", line),
        re.split(r"(?<=[\])])\s+", line),
        joined,
        [f"{a} {b}" for a, b in zip(joined[::2], joined[1::2], strict=False) if units.dimension(b)],
    ):
        if len(cells) == width:
            return [cell.strip('" ') for cell in cells]
    return [*attached]
