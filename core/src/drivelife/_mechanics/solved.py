"""What is solved once for a train, and what the statics need of it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Protocol

import attrs

from .._base.frozen import FrozenDict
from .._base.lazy import lazy
from .._model.project import Project
from .._model.shafts import Shaft
from .axes import Axes
from .engagement import Engagement
from .joints import Joint
from .layout import Layout
from .pair_geometry import PairGeometry
from .powerflow import PowerFlow, Regime


@attrs.frozen(eq=False, slots=False)
class Solved:
    joints: Mapping[str, Joint] = attrs.field(converter=FrozenDict)
    regime: Regime
    flow: PowerFlow
    layout: Layout
    space: Axes

    @lazy
    def has_losses(self) -> bool:
        return any(min(joint.efficiency) < 1 for joint in self.joints.values())


class SolvedTrain(Protocol):
    project: Project
    speeds: Mapping[str, float]
    solved: Solved

    @property
    def pairs(self) -> Mapping[str, PairGeometry]: ...

    def engagements(self, gear: str) -> Mapping[str, Engagement]: ...

    def planets(self, mesh: str) -> Shaft | None: ...
