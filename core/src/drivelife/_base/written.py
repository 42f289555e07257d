"""Which files drivelife wrote, and so may replace.

The hash of each output is noted in the cache's folder. That serves any format, and shows whether
someone has changed the file since. A file without a note is judged by its seal, if it is of a
format that has comments, or else by its form.
"""

from __future__ import annotations

import hashlib
import os
import re
from contextlib import suppress
from pathlib import Path

# An earlier output may come back from a backup or from version control.
_HASHES_KEPT = 50
_MOST_BYTES = 500_000_000

# Numbers as Python writes them, which neither a person nor a spreadsheet does.
_FLOAT = rb"-?\d+(?:\.\d+|(?:\.\d+)?e[-+]\d+)"
_FORMS = (
    # Reports: HTML, Markdown and CSV
    rb"<!DOCTYPE html>\n.{0,600}<title>[^<]* drivelife report</title>.*</main>\n</body>\n</html>\n",
    rb"# [^\n]*\n\n\*\*(?:Passed|FAILED)\.\*\* .*\n## Versions and hashes\n\n### Versions\n"
    rb"(?:\n|\|[^\n]*\n|### Input files\n|These are the first [^\n]*\n|The project was [^\n]*\n)*+",
    rb"\xef\xbb\xbfproject,element,kind,mode,method,mesh,verdict,safety,required,damage,life,.*",
    # Spectra of types A, B and C
    rb"torque \[N m\],speed \[rpm\],share\n(?:%b,%b,%b\n)++" % ((_FLOAT,) * 3),
    rb"T_high \[N m\],T_low \[N m\],count \[1/h\],R_ax,R_b,R_t,R_s\n(?:(?:%b,){6}%b\n)*+"
    % ((_FLOAT,) * 2),
    rb"gear,tooth,mesh_0,[^\n]*,Y_M_0,Y_M_1\n(?:[^\n]*,%b,(?:%b)?,(?:%b)?\n)*+" % ((_FLOAT,) * 3),
    # Pictures of a sweep and of a tooth's root, and PNG or PDF that names its maker
    rb"<\?xml .{0,900}Matplotlib(?>.*?<!-- safety / required safety -->).*</svg>\n",
    rb"<\?xml .{0,900}Matplotlib(?>.*?>Variance over the plane angle<).*>Tooth root of .*</svg>\n",
    rb"<\?xml [^\n]*\n<!-- Drawn by drivelife -->\n<svg [^\n]*</svg>\n",
    rb"\x89PNG.{0,200}tEXtSoftware\x00drivelife.*",
    rb"%PDF(?>.*?/Creator \(drivelife\))(?>.*?%%EOF)\n",
)
_SEALABLE = re.compile(rb"(?:<!DOCTYPE html>\n|<\?xml .*</svg>\n\Z|# )", re.DOTALL)
_SEAL = re.compile(rb"<!-- drivelife ([0-9a-f]{16}) -->\n")


def sealed(content: bytes) -> bytes:
    """One of our reports or drawings, with its hash in a comment at its end."""
    if _SEALABLE.match(content) and _has_our_form(content):
        return content + b"<!-- drivelife %b -->\n" % _hash(content)[:16].encode()
    return content


def _has_our_form(content: bytes) -> bool:
    return any(re.fullmatch(form, content, re.DOTALL) for form in _FORMS)


def _note(folder: Path, target: Path) -> Path:
    return folder / "written" / hashlib.sha256(os.fsencode(os.path.normcase(target))).hexdigest()


def _noted(folder: Path | None, target: Path) -> list[str]:
    try:
        return _note(folder, target).read_text("ascii").split() if folder else []
    except (OSError, UnicodeError):
        return []


def _plain(content: bytes) -> bytes:
    """Version control may change the ends of lines."""
    return content.replace(b"\r\n", b"\n")


def _hash(content: bytes) -> str:
    return hashlib.sha256(_plain(content)).hexdigest()


def remember(folder: Path | None, target: Path, content: bytes) -> None:
    """Note an output, if the folder can be written."""
    if folder:
        hashes = list(dict.fromkeys([_hash(content), *_noted(folder, target)]))
        with suppress(OSError):
            note = _note(folder, target)
            note.parent.mkdir(parents=True, exist_ok=True)
            note.write_text("\n".join(hashes[:_HASHES_KEPT]), "ascii")


def objection(folder: Path | None, target: Path) -> str | None:
    """Why replacing an existing file could lose someone's work; None if it could not."""
    foreign = "exists, and is not known as an output of drivelife"
    if target.stat().st_size > _MOST_BYTES:
        return foreign
    content, noted = target.read_bytes(), _noted(folder, target)
    if not content or _hash(content) in noted:
        return None
    plain = _plain(content)
    seal = _SEAL.search(plain)
    if seal and _hash(plain.replace(seal[0], b"", 1)).startswith(seal[1].decode()):
        return None
    if noted or seal:
        return "has been changed since drivelife wrote it"
    # A duty table of the user's may look like a spectrum of type A, so that one needs its name too.
    if content.startswith(b"torque") and target.name != "type-a.csv":
        return foreign
    return None if _has_our_form(plain) else foreign
