"""The bins of a duty cycle as whole operating points: with states, further speeds and channels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from .._base import units
from .._base.errors import InputError, located, suggest
from .._base.numerics import Array
from .._mechanics.machine import Points
from .._mechanics.regimes import regime_of
from .._model.channels import Channel, Use, called
from .._model.columns import Column
from .._model.loads import Bin
from .._model.project import Project
from .._model.uses import further_shafts, option_channels, uses_of
from .plan import Plan


def option_use(name: str) -> Use:
    return Use(Channel(channel=name), "")


def table_uses(project: Project) -> list[Use]:
    """All that the project wants of a table's further columns."""
    state = project.load.state
    uses = [Use(state, "", "state")] if isinstance(state, Channel) else []
    return [*uses_of(project), *uses, *map(option_use, option_channels(project))]


def columns_of(step: Bin, uses: Sequence[Use]) -> list[Column]:
    """Which column of a file's first row serves each use, and in what unit."""
    columns = []
    for use in uses:
        with located(use.key):
            heading = _heading(step, use.channel.channel, use.measure)
            unit = units.split_quantity(str(step.channels[heading]))[1] if use.to else ""
            column = use.conversion(heading, unit, assume=False)[2]
        columns.append(Column(column.role or use.channel.channel, column.heading, column.unit))
    return columns


def table_points(plan: Plan, bins: Sequence[Bin], load: tuple[Array, Array], key: str) -> Points:
    """``load`` are their torques and speeds. They have no hours yet."""
    project, machine, (torque, speed) = plan.project, plan.machine, load
    uses = [*plan.uses, *map(option_use, option_channels(project))]
    regimes, rows, further = [], [], []
    for number, step in enumerate(bins, 1):
        with located(f"{key}[{number}]" if project.load.bins or project.load.spectrum else "load"):
            regime = regime_of(project, _state(project, step), step.output)
            regimes.append(machine.regimes.index(regime))
            if torque[number - 1] and machine.trains[regimes[-1]].solved.flow.free:
                raise machine.loaded_neutral(regimes[-1], torque[number - 1])
            own = {
                Use(c, "rpm")
                for s in step.speeds
                if isinstance(c := project.load.speeds.get(s), Channel)
            }
            rows.append({use: 0.0 if use in own else _value(step, use) for use in uses})
            further.append([_speed(project, step, s, rows[-1]) for s in further_shafts(project)])
    speeds = np.vstack([speed, np.reshape(further, (len(bins), -1)).T])
    channels = {use: np.array([row[use] for row in rows]) for use in uses}
    return Points(torque, speeds, 0 * torque, np.array(regimes), channels)


def unused_channels(project: Project, plan: Plan) -> list[str]:
    """Those of the project's own bins; a file may hold any columns."""
    named = {name for step in project.load.bins for name in step.channels}
    if not named:
        return []
    used = {use.channel.channel for use in plan.uses} | set(option_channels(project))
    used |= {project.load.state.channel} if isinstance(project.load.state, Channel) else set()
    return [
        f"load.bins: the channel '{name}' has no effect: nothing names it"
        for name in sorted(named - used)
    ]


def _state(project: Project, step: Bin) -> str | None:
    states, state = project.states, step.state or project.load.state
    if isinstance(state, Channel):
        scale, state = state.scale, str(step.channels[_heading(step, state.channel)])
        state = repr(scale * units.parse(state, "")) if scale and state not in states else state
    if not states or (state is None and len(states) == 1):
        return next(iter(states), None)
    if state is None:
        remedy = f"Give it, or a column `state` in the table. {suggest('', states)}"
        raise InputError("is missing", key="state", remedy=remedy)
    if state in states:
        return state
    try:
        code = units.parse(state, "")
    except InputError:
        code = np.nan
    for name, known in states.items():
        if code in known.code:
            return name
    problem = f"no state has the name or code '{state}'"
    raise InputError(problem, key="state", remedy=suggest(state, states))


def _heading(step: Bin, name: str, measure: str = "state") -> str:
    found = called(tuple(step.channels), name, measure)
    if len(found) != 1:
        remedy = f"Give channels = {{ {name} = … }} in each bin, or such a column in the table."
        raise InputError(
            f"has {'several values' if found else 'no value'} for the channel '{name}'",
            key="channels",
            remedy=f"Name one by a heading of its own: {', '.join(found)}." if found else remedy,
        )
    return found[0]


def _value(step: Bin, use: Use) -> float:
    heading = _heading(step, use.channel.channel, use.measure)
    value = step.channels[heading]
    with located(f"channels.{heading}"):
        number, unit = (
            units.split_quantity(value) if isinstance(value, str) else (units.parse(value, ""), "")
        )
        if unit and not units.dimension(unit):
            raise InputError(f"'{value}' is not a number", remedy="Write one, with a known unit.")
        if not use.to:
            return units.parse(value, "") * (use.channel.scale or 1)
        # A file's cells come as text, and must have a unit from somewhere.
        factor, offset, _ = use.conversion(heading, unit, assume=not isinstance(value, str))
    return number * factor + offset


def _speed(project: Project, step: Bin, shaft: str, channels: Mapping[Use, float]) -> float:
    given = step.speeds.get(shaft, project.load.speeds.get(shaft))
    if given is None:
        remedy = "Give it in every bin, or in [load]."
        raise InputError(f"lacks the speed of '{shaft}'", key="speeds", remedy=remedy)
    return channels[Use(given, "rpm")] if isinstance(given, Channel) else given
