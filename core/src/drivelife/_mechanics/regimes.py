"""The regimes that a project names, before any table or record is read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .._model.loads import Bin
from .._model.project import Project
from .._model.uses import further_shafts
from .powerflow import Regime


def regime_of(
    project: Project, state: str | None, output: Mapping[str, float] | None = None
) -> Regime:
    """With further speeds at which no mesh happens to stand."""
    further = further_shafts(project)
    speeds = (1.0, *(0.7390851 ** (i + 1) / 2 for i in range(len(further))))
    return Regime(state, tuple((output or project.load.output).items()), further, speeds)


def named_regimes(project: Project) -> list[Regime]:
    """One for each state and each output that the load names. A channel may name any state."""
    load, found = project.load, []
    states: list[str | None] = [*project.states] or [None]
    for step in load.bins or load.series or [None]:
        state = (step and step.state) or load.state
        # A table's own column goes before the load's state.
        possible: Sequence[str | None] = (
            [state] if isinstance(state, str) and not load.spectrum else states
        )
        output = step.output if isinstance(step, Bin) else None
        found += [regime_of(project, name, output) for name in possible]
    return list(dict.fromkeys(found)) if len(found) > 1 else found


def plain_regime(project: Project) -> Regime | None:
    """The one that holds all life long, so that the load's torque and speed say everything."""
    load, (first, *others) = project.load, named_regimes(project)
    if others or not first.further:
        return None if others else first
    speeds = [load.speeds.get(shaft) for shaft in first.further]
    if (
        load.bins
        or load.spectrum
        or not load.speed
        or not all(isinstance(s, float) for s in speeds)
    ):
        return None
    ratios = (speed / load.speed for speed in speeds if isinstance(speed, float))
    return Regime(first.state, first.output, first.further, (1.0, *ratios))
