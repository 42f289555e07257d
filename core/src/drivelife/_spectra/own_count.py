"""One pass through a record that gives each element its own cells and cycles."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import attrs
import numpy as np

from .._base.errors import InputError
from .._base.numerics import Array, Indices
from .._mechanics.machine import Machine, Points
from .._mechanics.train import Train
from .._model.channels import Channel, Use
from .._model.extensions import ElementKind
from .._model.project import Project
from .._model.uses import further_shafts
from .._plugins.registry import Plugins
from . import cells
from .account_counts import account_counts
from .cells import Cells
from .count_request import CountRequest
from .extensions import Counter
from .lanes import Lanes
from .linear_loads import Block
from .own_tallies import Count, PointCount, part_counts
from .plan import POINTS, Plan
from .records import Record
from .samples import Samples
from .spectra import Spectra

# Samples are worked in blocks of one length, so that memory does not depend on the reader.
# Longer ones take memory, and rows of a power of two would share their places in the cache.
_BLOCK = 40_008


@attrs.frozen(eq=False)
class Order:
    """All that another process needs to make the Plan anew, with each account's request."""

    project: Project
    wanted: tuple[str, ...]
    requests: Mapping[str, CountRequest]

    @classmethod
    def of(cls, plan: Plan, requests: Mapping[str, CountRequest]) -> Order:
        """Without the records themselves, and without plugins that only rate."""
        project = plan.project
        entries = (
            attrs.evolve(p, extensions=tuple(e for e in p.extensions if isinstance(e, ElementKind)))
            for p in project.plugins.entries
        )
        states = dict.fromkeys(series.state for series in project.load.series)
        series = [{"file": "", "state": state} for state in states]
        lean = attrs.evolve(
            project,
            load=attrs.evolve(project.load, series=series, wind=None),  # type: ignore[arg-type]
            plugins=Plugins(tuple(plugin for plugin in entries if plugin.extensions)),
        )
        return cls(lean, plan.wanted, dict(requests))

    @property
    def facts(self) -> tuple[Any, ...]:
        """What the counts depend on."""
        p = self.project
        parts = (
            p.shafts,
            p.gears,
            p.meshes,
            p.clutches,
            p.states,
            p.sections,
            p.bearings,
            p.elements,
        )
        return *parts, p.load, p.lubricant, p.counting, self.wanted, self.requests


@attrs.frozen(eq=False)
class OwnCounts:
    """By key: an account's or a signal's ``spectra``, and an account's or an element's ``cells``.

    ``failures`` say why an element has none.
    """

    spectra: Mapping[str, Spectra] = attrs.Factory(dict)
    cells: Mapping[str, Cells] = attrs.Factory(dict)
    failures: Mapping[str, str] = attrs.Factory(dict)


class OwnCount:
    """It watches the samples on their way to the count of the load's own spectra."""

    def __init__(self, order: Order, record: Record, counter: Counter) -> None:
        self._record = record
        self._plan = plan = Plan(Machine(Train(order.project)), order.wanted)
        self._counts: list[Count] = [
            *part_counts(plan, counter),
            PointCount(plan, counter),
            # The caller takes the last lanes, and gears need the interpreter most.
            *account_counts(plan, counter, order.requests),
        ]
        self._seconds = 0.0

    def watching(self, reading: Iterable[Samples]) -> Iterator[Samples]:
        """Each count takes the blocks in their order, so timing changes no number.

        What the counts share of a block is worked out here, and the rest in a lane for each.
        """
        blocks = _Blocks(3 + len(self._record.uses))
        with Lanes() as lanes:
            for samples in reading:
                for rows in blocks.filled(samples):
                    self._add(lanes, rows)
                yield samples
            if blocks.rest.size:
                self._add(lanes, blocks.rest)
            lanes.finish()

    def total(self) -> OwnCounts:
        plan, spectra, found = self._plan, dict[str, Spectra](), dict[str, Cells]()
        keys = {key for count in self._counts for key in count.following}
        while self._counts:  # each frees its memory for the next one's merging
            more = self._counts.pop(0).total()
            spectra, found = spectra | more[0], found | more[1]
        # Whatever follows from the points alone is worked out for their cells, not each sample.
        for key, rows, _ in plan.cells(plan.points_of(found[POINTS]), keys):
            if account := plan.accounts.get(key):
                rows = rows.take(np.isin(rows.regime, account.regimes))
            if len(rows.hours):
                found[key] = rows if len(rows.hours) <= cells.MOST else cells.summed([rows])
        return OwnCounts(spectra, found, dict(sorted(plan.failures.items())))

    def _add(self, lanes: Lanes, rows: Array) -> None:
        block = self._block(rows)
        for count in self._counts:
            count.add(lanes, block)
        lanes.start_round()

    def _block(self, rows: Array) -> Block:
        project, (seconds, torque, speed) = self._plan.project, rows[:3]
        channels = dict(zip(self._record.uses, rows[3:], strict=True))
        given = [project.load.speeds[shaft] for shaft in further_shafts(project)]
        further = [
            channels[Use(own, "rpm")] if isinstance(own, Channel) else np.full(len(speed), own)
            for own in given
        ]
        state = self._record.series.state or project.load.state
        states = [regime.state for regime in self._plan.machine.regimes]
        if isinstance(state, Channel):
            regime = self._decoded(channels[Use(state, "")], state, seconds)
        else:
            regime = np.full(len(speed), states.index(state) if state else 0)
        self._seconds += float(seconds.sum())
        speeds = np.array([speed, *further]) if further else speed[None]
        return self._plan.block(Points(torque, speeds, seconds / 3600, regime, channels))

    def _decoded(self, channel_values: Array, channel: Channel, seconds: Array) -> Indices:
        starts = np.flatnonzero(np.append(True, channel_values[1:] != channel_values[:-1]))
        states, regime = self._plan.project.states, np.full(len(starts), -1)
        values = channel_values[starts]
        for index, own in enumerate(self._plan.machine.regimes):
            for code in states[own.state or ""].code:
                regime[np.abs(values - code) <= 1e-6 * max(abs(code), 1)] = index
        if regime.min() < 0:
            row = int(np.argmin(regime))
            time = self._seconds + seconds[: starts[row]].sum()
            known = ", ".join(
                f"{code:g} ({n})" for n, state in states.items() for code in state.code
            )
            raise InputError(
                f"no state has the code {values[row]:g}",
                key=f"'{channel.channel}' after about {time:.6g} s",
                remedy=f"Give one of [states] code = {values[row]:g}; neutral is a state with "
                f"nothing engaged. The codes are: {known or 'none'}.",
            )
        return np.repeat(regime, np.diff(starts, append=len(seconds)))


class _Blocks:
    """Rows of seconds, torque, speed and channels, in one length however the reader cut them."""

    def __init__(self, rows: int) -> None:
        self._block, self._size = np.empty((rows, _BLOCK)), 0

    @property
    def rest(self) -> Array:
        return self._block[:, : self._size]

    def filled(self, samples: Samples) -> Iterator[Array]:
        channels = () if samples.channels is None else samples.channels
        rows, start = (samples.seconds, samples.torque, samples.speed, *channels), 0
        while size := min(_BLOCK - self._size, len(samples.seconds) - start):
            for row, values in zip(self._block, rows, strict=True):
                row[self._size : self._size + size] = values[start : start + size]
            start, self._size = start + size, self._size + size
            if self._size == _BLOCK:
                yield self._block
                self._block, self._size = np.empty_like(self._block), 0
