"""A hash of the code behind an extension. A version number does not change with every edit."""

from __future__ import annotations

import hashlib
import importlib.util
import inspect
import os
import pickle
import re
import sys
import time
from collections.abc import Iterable

_CORE = __name__.partition(".")[0]
_STARTED = time.time()
# Beyond this size a file beside the code is data that happens to lie there.
_LARGE = 2**22
_IMPORT = re.compile(r"^[ \t]*(?:from[ \t]+(\w+)[\w.]*[ \t]+import\b|import[ \t]+(.+))", re.M)


def code_hash(extension: object) -> str | None:
    """Of its state, its packages' files, and the user's own modules that those import.

    None if that cannot be known: the class has no file, or one changed since Python started.
    """
    digest = hashlib.sha256()
    try:
        digest.update(pickle.dumps(getattr(extension, "__dict__", None)))
        for path in _files(type(extension)):
            status = os.stat(path)
            if _STARTED < status.st_mtime <= time.time():
                return None
            large = status.st_size > _LARGE
            name = os.path.basename(path)
            digest.update(f"{name},{status.st_size},{large and status.st_mtime}".encode())
            digest.update(b"" if large else _content(path))
    except (OSError, TypeError, AttributeError, KeyError, pickle.PicklingError):
        return None
    return digest.hexdigest()


def _files(cls: type) -> list[str]:
    """Paths are plain strings here: for hundreds of them, ``Path`` takes longer than the hash."""
    modules = {base.__module__ for base in cls.__mro__}
    modules = {name for name in modules if name.partition(".")[0] not in sys.stdlib_module_names}
    packages = {name.partition(".")[0] for name in modules}
    within = {name: _within(getattr(sys.modules.get(name), "__path__", ())) for name in packages}
    # The core imports nothing of the user's.
    found, seen = set(within.pop(_CORE, ())), packages | sys.stdlib_module_names
    pending = [inspect.getfile(sys.modules[name]) for name in modules]
    pending += [path for paths in within.values() for path in paths]
    while pending:
        path = pending.pop()
        if path.endswith(".py") and path not in found:
            names = _imported(path) - seen
            seen |= names
            pending += [file for name in names for file in _own_files(name)]
        found.add(path)
    return sorted(found)


def _within(folders: Iterable[str]) -> list[str]:
    paths = []
    for folder, inner, names in (step for top in folders for step in os.walk(top)):
        inner[:] = [name for name in inner if name != "__pycache__"]
        paths += [os.path.join(folder, name) for name in names]
    return paths


def _content(path: str) -> bytes:
    with open(path, "rb", buffering=0) as stream:
        return stream.read()


def _imported(path: str) -> set[str]:
    """From its text, since a module does not know where a constant came from, or a late import."""
    text = _content(path).decode(errors="replace")
    lines = _IMPORT.findall("\n".join(line for line in text.splitlines() if "import" in line))
    return {name for one, many in lines for name in re.findall(r"(?:^|,)\s*(\w+)", one or many)}


def _own_files(name: str) -> list[str]:
    """Those of a top-level module or package, unless that package is an installed library."""
    try:
        spec = importlib.util.find_spec(name)
    except (ImportError, ValueError):
        return []
    if spec is None or not spec.submodule_search_locations:
        return [spec.origin] if spec and spec.origin and spec.has_location else []
    own = [folder for folder in spec.submodule_search_locations if not _is_library(folder)]
    # Any folder of that name passes for a namespace package, even one full of records.
    return [path for path in _within(own) if spec.origin or path.endswith(".py")]


def _is_library(folder: str) -> bool:
    if re.search("(site|dist)-packages", folder):
        return True
    import sysconfig

    return folder.startswith(tuple(sysconfig.get_path(key) for key in ("purelib", "platlib")))
