"""Reading text as editors save it, hashing inputs, and writing output that cannot harm."""

from __future__ import annotations

import atexit
import codecs
import hashlib
import mmap
import os
import re
import sys
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING

from . import written
from .errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Future

# For a file that is being hashed ahead: its state at the start, and the future hash
_BEGUN: dict[Path, tuple[tuple[int, ...], Future[str]]] = {}
_RENAME = "Choose another name."


def encoding_of(start: bytes) -> str:
    """The encoding of a text, from its first bytes: UTF-8, -16 or -32, or else cp1252."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for offset, name in enumerate(("utf-16-be", "utf-16-le")):
        if start[offset::2].count(0) > len(start) / 4 > start[1 - offset :: 2].count(0):
            return name
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"


def sha256(path: str | Path) -> str:
    """The hash of a file's content, as results record it."""
    state, begun = _BEGUN.pop(Path(path), (None, None))
    if begun and state == _state(path) and begun.exception() is None:
        return begun.result()
    return _digest(path, Event())


def _digest(path: str | Path, cancelled: Event) -> str:
    digest = hashlib.sha256()
    # Beside a busy thread each block waits twice for Python's lock, so they are large. Freeing one
    # so large on the heap would make the allocator hold on to later arrays.
    with open(path, "rb", buffering=0) as stream:
        block = memoryview(mmap.mmap(-1, 2**23))
        while size := stream.readinto(block):
            if cancelled.is_set():
                raise InterruptedError
            digest.update(block[:size])
    return digest.hexdigest()


def _state(path: str | Path) -> tuple[int, ...]:
    status = os.stat(path)
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@contextmanager
def hashing_ahead(path: Path) -> Iterator[None]:
    """Begin a file's ``sha256`` in a thread. It serves one call in here, if the file stays."""
    from concurrent.futures import ThreadPoolExecutor

    cancelled = Event()
    with ThreadPoolExecutor(1) as thread:
        with suppress(OSError):  # whoever reads it will say so
            _BEGUN[path] = _state(path), thread.submit(_digest, path, cancelled)
        try:
            yield
        finally:
            _BEGUN.pop(path, None)
            cancelled.set()


def cache_folder() -> Path | None:
    """DRIVELIFE_CACHE, or else the platform's place for a user's caches."""
    if chosen := os.environ.get("DRIVELIFE_CACHE"):
        return Path(chosen)
    variable, usual = {
        "win32": ("LOCALAPPDATA", "AppData/Local"),
        "darwin": ("XDG_CACHE_HOME", "Library/Caches"),
    }.get(sys.platform, ("XDG_CACHE_HOME", ".cache"))
    try:
        return Path(os.environ.get(variable) or Path.home() / usual) / "drivelife"
    except RuntimeError:  # no home folder
        return None


def check_outputs(
    paths: Iterable[str | Path], *, inputs: Iterable[str | Path] = (), force: bool = False
) -> None:
    """Refuse what ``write_outputs`` would refuse. A command calls it before its long work."""
    inputs = list(inputs)
    for path in paths:
        target = _target(path)
        with _writing(path):
            if target.exists() and any(Path(i).exists() and target.samefile(i) for i in inputs):
                raise InputError("is an input of this run", file=path, remedy=_RENAME)
            if (target.exists() or os.path.exists(path)) and not target.is_file():
                raise InputError("is not a plain file", file=path, remedy=_RENAME)
            guarded = target.exists() and not force
            if guarded and (objection := written.objection(cache_folder(), target)):
                remedy = "Choose another name, or pass --force to replace it."
                raise InputError(objection, file=path, remedy=remedy)


def write_outputs(
    contents: Mapping[Path, str | bytes], *, inputs: Iterable[str | Path] = (), force: bool = False
) -> None:
    """Write a command's files, of any format: all of them, or none if one is refused.

    Without ``force``, they replace only what drivelife wrote. They never replace ``inputs``.
    """
    check_outputs(contents, inputs=inputs, force=force)
    encoded = {path: written.sealed(_encoded(content)) for path, content in contents.items()}
    _replace(encoded)
    for path, content in encoded.items():
        written.remember(cache_folder(), _target(path), content)


def write(path: str | Path, content: str | bytes, *, inputs: Iterable[str | Path] = ()) -> None:
    """Write a file whole or not at all, over anything but ``inputs``.

    For a name that the user has chosen, take ``write_outputs``.
    """
    check_outputs([path], inputs=inputs, force=True)
    _replace({Path(path): _encoded(content)})


def _target(path: str | Path) -> Path:
    """Resolved, so that neither a link nor a folder yet to be made hides what would be replaced."""
    return Path(os.path.realpath(path))


def _encoded(content: str | bytes) -> bytes:
    """A file's name, quoted in a text, can hold bytes that are no UTF-8."""
    return content.encode(errors="backslashreplace") if isinstance(content, str) else content


@contextmanager
def _writing(path: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"cannot be written ({error.strerror})",
            file=path,
            remedy="Close it in other programs, or choose another place.",
        ) from error


def _replace(contents: Mapping[Path, bytes]) -> None:
    """No file takes its place before all are on the disk."""
    partials = {path: _target(path).parent / f".{uuid.uuid4().hex}.partial" for path in contents}

    def tidy() -> None:
        for partial in partials.values():
            with suppress(OSError):
                partial.unlink()

    atexit.register(tidy)  # on Ctrl-C, the command line exits without unwinding
    try:
        for path, partial in partials.items():
            with _writing(path):
                partial.parent.mkdir(parents=True, exist_ok=True)
                partial.write_bytes(contents[path])
        for path, partial in partials.items():
            with _writing(path):
                os.replace(partial, _target(path))
    finally:
        tidy()
        atexit.unregister(tidy)


def csv_text(text: str) -> str:
    """A text cell that a spreadsheet will not run as a formula, even if it splits it anew."""
    return re.sub(r"""(^|[;\t\r\n])(?=[\s"]*[=+\-@])""", r"\1'", text)


def printable(text: str) -> str:
    """Text whose control characters cannot steer a terminal."""
    return "".join(c if c.isprintable() or c in "\n\xa0" else repr(c)[1:-1] for c in text)
