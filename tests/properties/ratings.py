"""Rating a project quickly, and comparing two ratings."""

import math
from dataclasses import dataclass

import drivelife
from support import load_tables


class Violation(AssertionError):
    """A broken law, with the ``projects`` that show it."""

    def __init__(self, message, *ratings):
        super().__init__(message)
        self.projects = [rating.tables for rating in ratings]


@dataclass(frozen=True)
class Rating:
    """``checks`` are by element and mode; ``blocks`` has the element and code of each finding."""

    tables: dict
    checks: dict
    blocks: frozenset
    warnings: tuple

    def safety(self, key):
        return self.checks[key].safety


def rate(tables):
    """The whole verdict, without the searches for life and load factor, which take most time."""
    result = drivelife.rate(load_tables(tables), answers="safety")
    return Rating(
        tables,
        {(check.element, check.mode): check for check in result.checks},
        frozenset((f.element, f.code) for f in result.findings if f.blocks and not _asks(f)),
        (*result.warnings, *(warning for check in result.checks for warning in check.warnings)),
    )


def _asks(finding):
    """For a section where the others lie far below a place's stress, and it has little to spare."""
    return finding.code == "weak-place" and "even without a notch" not in finding.message


def gain(one, other, key):
    """How much safer a check is in ``other``, as a logarithm. Beyond 1000, all is equally safe."""
    before, after = (min(max(rating.safety(key), 1e-9), 1000) for rating in (one, other))
    return math.log(after / before)


def change(one, other, key):
    return f"{' '.join(key)}: {one.safety(key):.5g} becomes {other.safety(key):.5g}"


def require_same(what, one, other, within, but=lambda key: False):
    # A weak place is a shaft's check that fails, so it may differ where those do.
    blocks = {
        b for b in one.blocks ^ other.blocks if b[1] != "weak-place" or not but((b[0], "fatigue"))
    }
    if differ := (one.checks.keys() ^ other.checks.keys()) | blocks:
        raise Violation(f"{what}: only one has {sorted(differ)}", one, other)
    keys = [key for key in one.checks if not but(key)]
    key = max(keys, key=lambda key: abs(gain(one, other, key)), default=None)
    if key and abs(gain(one, other, key)) > within:
        raise Violation(f"{what}: {change(one, other, key)}", one, other)


def require_no_better(what, one, other, within, allowed=lambda key: 1):
    """No safety rises by more than ``allowed``, and no check or finding is simply gone."""
    # Random stages may run into each other, and that finding must not stand in for another.
    before, after = ({b for b in r.blocks if b[1] != "overlap"} for r in (one, other))
    gone = (one.checks.keys() - other.checks.keys()) | before
    if gone and not after:
        raise Violation(f"{what}: {sorted(gone)} gone, and no finding blocks", one, other)
    for key in one.checks:
        if key in other.checks and gain(one, other, key) > within + math.log(allowed(key)):
            raise Violation(f"{what}: {change(one, other, key)}", one, other)
