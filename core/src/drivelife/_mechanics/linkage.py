"""Places of axes in a plane, as x + iy in mm, from the links between them.

Outside loops, a link takes its given or its usual direction. In a loop, directions follow from
the lengths. Where several arrangements remain, the one with the largest forces on the axes is
taken from those that leave room for the gears.
"""

from __future__ import annotations

import cmath
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from .graph import Groups
from .links import ROUNDING, Link, Misfit, bundle, forest, reconcile, turn

GIVEN = ""
_TRIED = range(0, 360, 15)  # degrees, for a link that its loop leaves free
_MOST_ARRANGEMENTS = 600

Places = dict[str, complex]
Room = Mapping[tuple[str, str], float]


class Linkage:
    """``places`` of axes and ``directions`` of links, with the ``misfits`` among them.

    The angle between two links is known if they have one ``basis``; ``GIVEN`` is the basis of
    directions that are given or follow from given ones. ``room`` is the distance that two axes
    need. The forces on a ``balanced`` root cancel, as those of planets on their sun do. The
    directions of some links are ``chosen`` for their large forces.
    """

    def __init__(
        self, links: Sequence[Link], root: str, room: Room, *, balanced: bool = False
    ) -> None:
        self.places: Places = {root: 0j}
        self.directions: dict[str, float] = {}
        self.basis: dict[str, str] = {}
        self.misfits: list[Misfit] = []
        self.chosen: list[str] = []
        self._room, self._balanced = room, root if balanced else None
        self._wishes = {link.name: link.direction for link in links}
        self._frames = Groups()  # axes whose offsets are known, with their directions
        self._shapes: list[set[str]] = []  # axes whose distances are known

        self._bundles: dict[frozenset[str], list[Link]] = defaultdict(list)
        for link in sorted(links, key=lambda link: link.name):
            self._bundles[frozenset(link.ends)].append(link)
        leads = []
        for ends, parallel in self._bundles.items():
            if len(ends) == 1:
                self.misfits += [Misfit("length", k.name, (k.name,), k.length) for k in parallel]
            else:
                lead, misfits = bundle(parallel)
                leads.append(lead)
                self.misfits += misfits
        depth = _depths(leads, root)
        leads.sort(key=lambda k: (sorted(depth.get(end, 0) for end in k.ends), k.rank, k.length))
        leads, misfits = reconcile(leads)
        self.misfits += misfits
        self._place(leads, root)
        for lead in leads:
            self._aim(lead)
        for link in links:
            self.places.update({end: 0j for end in link.ends if end not in self.places})
            self.directions.setdefault(link.name, link.direction or 0.0)
            self.basis.setdefault(link.name, link.name)

    def is_known(self, one: str, two: str) -> bool:
        """Whether the distance of two axes rests on no assumption."""
        return (
            self._frames[one] == self._frames[two]
            or frozenset((one, two)) in self._bundles
            or any(one in shape and two in shape for shape in self._shapes)
        )

    def _place(self, links: Sequence[Link], root: str) -> None:
        trees, named = forest(links, root), {link.name: link for link in links}
        looped = {name for chord in trees.chords for name, _ in trees.loop(chord)}
        blocks = Groups(named[name].ends for name in looped)
        loops = defaultdict(list)
        for link in links:
            if link.name in looped:
                loops[blocks[link.ends[0]]].append(link)
        for node in trees.depth:
            if node not in self.places and node in trees.parents:
                parent, (name, sign) = trees.parents[node]
                link = named[name]
                if link.direction is None:
                    step = cmath.rect(link.length, math.radians(link.usual[sign < 0]))
                else:
                    step = sign * link.vector
                    self._frames.join(parent, node)
                self.places[node] = self.places[parent] + step
                self.basis[name] = name if link.direction is None else GIVEN
            # A part of the train that no mesh ties to the rest is out of everyone's way.
            self.places.setdefault(node, 1e6j * len(self.places))
            if block := loops.pop(blocks[node], None):
                self._place_loops(block, node)

    def _place_loops(self, links: Sequence[Link], entry: str) -> None:
        loops = _Loops(links, entry, self._room, self._wishes, self._balanced)
        best, *others = loops.arrangements
        origin = self.places[entry]
        self.places.update({node: origin + place for node, place in best.items()})

        def is_settled(one: str, two: str) -> bool:
            offset = best[two] - best[one]
            same = (abs(other[two] - other[one] - offset) < 0.01 * abs(offset) for other in others)
            return not loops.is_loose and all(same)

        for link in links:
            if link.direction is not None:
                self.basis[link.name] = GIVEN
            else:
                self.basis[link.name] = loops.basis if is_settled(*link.ends) else link.name
            if link.direction is None and not is_settled(*link.ends):
                self.chosen.append(link.name)
            if self.basis[link.name] == GIVEN:
                self._frames.join(*link.ends)
        if not loops.is_loose and all(
            math.isclose(abs(best[a] - best[b]), abs(other[a] - other[b]), abs_tol=1e-6)
            for other in others
            for a, b in itertools.combinations(best, 2)
        ):
            self._shapes.append(set(best))
        gap, worst = max((loops.miss(link, best), link.name) for link in links)
        blamed = {name for misfit in self.misfits if len(misfit.loop) > 2 for name in misfit.loop}
        if gap and not blamed & {link.name for link in links}:
            names = tuple(sorted(link.name for link in links))
            cause = "assumption" if loops.is_loose else "length"
            self.misfits.append(Misfit(cause, worst, names, gap, not loops.is_loose))

    def _aim(self, lead: Link) -> None:
        one, two = lead.ends
        direction = lead.direction
        if direction is None:
            direction = round(math.degrees(cmath.phase(self.places[two] - self.places[one])), 9)
        for link in self._bundles[frozenset(lead.ends)]:
            self.directions[link.name] = (direction + 180 * (link.ends != lead.ends)) % 360
            self.basis[link.name] = self.basis[lead.name]


def _depths(links: Sequence[Link], root: str) -> dict[str, int]:
    """The fewest links from the root to each axis."""
    neighbours = defaultdict(list)
    for link in links:
        for one, two in (link.ends, link.ends[::-1]):
            neighbours[one].append(two)
    depth, waiting = {root: 0}, [root]
    for node in waiting:
        for other in neighbours[node]:
            if other not in depth:
                depth[other] = depth[node] + 1
                waiting.append(other)
    return depth


class _Loops:
    """The ``arrangements`` of links that all lie on loops, the one to take first.

    They are ``is_loose`` if their shape had to be guessed. Without any given direction they can
    turn as a whole, and their ``basis`` is the link that is put at 0°.
    """

    def __init__(
        self,
        links: Sequence[Link],
        entry: str,
        room: Room,
        wishes: Mapping[str, float | None],
        balanced: str | None,
    ) -> None:
        self._links, self._wishes, self._balanced = links, wishes, balanced
        nodes = {end for link in links for end in link.ends}
        self._room = {pair: need for pair, need in room.items() if nodes.issuperset(pair)}
        given = {link.name: link for link in links if link.direction is not None}
        self._slop = sum(k.tolerance for k in links) + ROUNDING * sum(
            link.length for link in given.values()
        )
        # Given directions join axes into bodies, which only shift.
        bodies = forest(given.values())
        self._body = {node: bodies.trees[node] for node in sorted(nodes)}
        self._offset = dict.fromkeys(nodes, 0j)
        for node, (parent, (name, sign)) in bodies.parents.items():
            self._offset[node] = self._offset[parent] + sign * given[name].vector
        self.is_loose, self.basis = False, GIVEN

        found = [self._with({}, entry, 0j)]
        while len(found[0]) < len(nodes):
            ties = self._next_ties(found[0])
            if len(ties) == 1 and not given and len(found[0]) == 1:
                link, _, node = ties[0]
                self.basis, found = link.name, [self._with(found[0], node, link.length)]
                continue
            found = [new for places in found for new in self._extended(places, ties)]
            found = sorted(found, key=self._merit)[:_MOST_ARRANGEMENTS]
        least = self._merit(found[0])[:3]
        self.arrangements = [places for places in found if self._merit(places)[:3] == least]

    def miss(self, link: Link, places: Places) -> float:
        one, two = link.ends
        gap = abs(abs(places[two] - places[one]) - link.length)
        return gap if gap > self._slop else 0.0

    def _with(self, places: Places, node: str, place: complex) -> Places:
        shift, body = place - self._offset[node], self._body[node]
        return places | {n: shift + self._offset[n] for n, b in self._body.items() if b == body}

    def _next_ties(self, places: Places) -> list[tuple[Link, str, str]]:
        """The links, with their placed and their other end, to the body that is held best."""
        ties = defaultdict(list)
        for link in self._links:
            for anchor, node in (link.ends, link.ends[::-1]):
                if anchor in places and node not in places:
                    ties[self._body[node]].append((link, anchor, node))
        return max(ties.values(), key=len)

    def _extended(self, places: Places, ties: Sequence[tuple[Link, str, str]]) -> Iterator[Places]:
        (link, anchor, node), angles = ties[0], None
        for other, other_anchor, other_node in ties[1:]:
            centre = places[other_anchor] + self._offset[node] - self._offset[other_node]
            apart, towards = cmath.polar(centre - places[anchor])
            if apart > link.tolerance + other.tolerance:
                cosine = (link.length**2 + apart**2 - other.length**2) / (2 * link.length * apart)
                opening = math.acos(min(max(cosine, -1), 1))
                angles = [towards + opening, towards - opening]
                break
        if angles is None:
            self.is_loose, angles = True, [math.radians(angle) for angle in _TRIED]
        for angle in angles:
            yield self._with(places, node, places[anchor] + cmath.rect(link.length, angle))

    def _merit(self, places: Places) -> tuple[float, ...]:
        """Closing counts most, then room, directions that had to be dropped, and large forces."""
        gaps = astray = 0.0
        forces: Places = defaultdict(complex)
        for link in self._links:
            one, two = link.ends
            if one in places and two in places:
                gaps += self.miss(link, places)
                angle = cmath.phase(places[two] - places[one])
                if (wish := self._wishes[link.name]) is not None:
                    astray += turn(math.degrees(angle), wish)
                forces[two] += link.force * cmath.rect(1, angle)
                forces[one] -= link.force * cmath.rect(1, angle)
        overlap = sum(
            max(need - abs(places[one] - places[two]), 0)
            for (one, two), need in self._room.items()
            if one in places and two in places
        )
        load = sum(abs(force) for node, force in forces.items() if node != self._balanced)
        return round(gaps, 3), round(overlap, 3), round(astray, 3), -float(f"{load:.9g}")
