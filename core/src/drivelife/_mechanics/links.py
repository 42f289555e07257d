"""Meshes as links between axes, and whether their lengths and directions can close."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .graph import Forest

# Drawings round their directions to whole degrees.
ROUNDING = math.radians(0.51)


class Link(NamedTuple):
    """What a mesh asks of two axes. Angles are in degrees, from the first end to the second.

    ``length`` is known to ``tolerance``; with more backlash it could be anywhere in ``limits``.
    ``usual`` is the direction to assume on leaving the first end, and on leaving the second.
    ``force`` acts on the second end per unit of load, as x + iy while the direction is 0.
    Of links that contradict each other, the one of the lowest ``rank`` is believed.
    """

    name: str
    ends: tuple[str, str]
    length: float
    tolerance: float
    limits: tuple[float, float]
    direction: float | None = None
    usual: tuple[float, float] = (0.0, 0.0)
    force: complex = 0j
    rank: int = 0

    @property
    def vector(self) -> complex:
        return cmath.rect(self.length, math.radians(self.direction or 0))


class Misfit(NamedTuple):
    """A ``loop`` of links that misses by ``gap`` mm, with the ``link`` that is blamed.

    The ``cause`` is "length", "direction", or "assumption" where other directions may close it.
    """

    cause: str
    link: str
    loop: tuple[str, ...]
    gap: float
    certain: bool = True


def turn(one: float, two: float) -> float:
    """The angle between two directions, in degrees."""
    return abs((one - two + 180) % 360 - 180)


def bundle(links: Sequence[Link]) -> tuple[Link, list[Misfit]]:
    """One link for all that join the same two axes, and how the others contradict it."""
    lead, *others = sorted(links, key=lambda k: (k.direction is None, k.rank, k.name))
    misfits, force = [], lead.force
    for link in others:
        names, gap = (lead.name, link.name), abs(link.length - lead.length)
        force += link.force  # turning a link round also swaps the end that its force acts on
        if gap > lead.tolerance + link.tolerance:
            apart = max(lead.limits[0], link.limits[0]) > min(lead.limits[1], link.limits[1])
            misfits.append(Misfit("length", link.name, names, gap, apart))
        if lead.direction is not None and link.direction is not None:
            sign = 1 if link.ends == lead.ends else -1
            if turn(link.direction, lead.direction + 90 * (1 - sign)) > 1:
                gap = abs(sign * link.vector - lead.vector)
                misfits.append(Misfit("direction", link.name, names, gap))
    return lead._replace(force=force) if others else lead, misfits


def forest(links: Iterable[Link], root: str | None = None) -> Forest:
    """With as many given directions in its trees as can be."""
    ordered = sorted(links, key=lambda link: link.direction is None)
    return Forest({link.name: link.ends for link in ordered}, root)


def reconcile(links: Sequence[Link]) -> tuple[list[Link], list[Misfit]]:
    """The links without those directions that keep a loop from closing. Earlier ones are kept."""
    if len(links) < 2:
        return list(links), []
    kept = {link.name: link for link in links}
    order = list(kept)
    misfits: dict[tuple[str, str], Misfit] = {}
    first_gaps: dict[tuple[str, ...], float] = {}
    while True:
        trees = forest(kept.values())
        for chord in trees.chords:
            loop = [(kept[name], sign) for name, sign in trees.loop(chord)]
            names = tuple(sorted(link.name for link, _ in loop))
            if gap := _gap(loop, names):
                longest = max((link for link, _ in loop), key=lambda k: (k.length, k.name))
                reach = sum(link.limits[1] for link, _ in loop if link is not longest)
                misfit = Misfit("length", longest.name, names, gap, longest.limits[0] > reach)
                misfits.setdefault(("length", longest.name), misfit)
            elif gap := _gap(loop):
                given = [link.name for link, _ in loop if link.direction is not None]
                given.sort(key=order.index, reverse=True)
                blamed = next((name for name in given if not _gap(loop, [name])), given[0])
                gap = first_gaps.setdefault(names, gap)
                misfits["direction", blamed] = Misfit("direction", blamed, names, gap)
                kept[blamed] = kept[blamed]._replace(direction=None)
                break
        else:
            return list(kept.values()), list(misfits.values())


def _gap(loop: Sequence[tuple[Link, int]], freed: Sequence[str] = ()) -> float:
    """By how much a loop must miss, however its open and ``freed`` links turn; 0 for rounding."""
    given, free = [], []
    for link, sign in loop:
        if link.direction is None or link.name in freed:
            free.append(link.length)
        else:
            given.append(sign * link.vector)
    rest = sum(given, 0j)
    tolerance = sum(link.tolerance for link, _ in loop)

    def allowed(along: complex) -> float:
        """A rounded direction moves a link's end only across the link."""
        across = sum(abs((vector / along).imag) for vector in given)
        return tolerance + ROUNDING * across + ROUNDING**2 * sum(map(abs, given))

    gap = max(abs(rest) - sum(free), 2 * max(free, default=0) - sum(free) - abs(rest))
    if gap > allowed(cmath.rect(1, cmath.phase(rest))):
        return gap
    units = [] if free else [vector / abs(vector) for vector in given]
    return gap if any(abs((rest / unit).real) > allowed(unit) for unit in units) else 0.0
