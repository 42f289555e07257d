"""The drivetrain with its geometry and power flow worked out."""

from __future__ import annotations

from .._base.errors import InputError, located
from .._base.frozen import FrozenDict, WriteOnce
from .._model.gears import Gear, Mesh, Mounting
from .._model.project import Project, all_gears
from .._model.shafts import Shaft
from . import balance, cylindrical
from .axes import Axes, Axis
from .engagement import Engagement
from .geometry import GearGeometry
from .joints import Joint, joints_of
from .layout import Layout
from .links import Link
from .mounting import mounting_of, severity
from .pair_geometry import PairGeometry
from .powerflow import PowerFlow, Regime
from .regimes import named_regimes, plain_regime
from .solved import Solved
from .statics import ShaftLoads

# Of its length: how exactly the distance of a plugin's mesh is taken to be known
_ROUNDING = 1e-3


class Train(WriteOnce):
    """Geometry (``gears``, ``pairs``), ``speeds`` per unit load speed, and loads of every shaft.

    ``gears`` and ``pairs`` are the cylindrical ones; all else holds for every kind of mesh.
    A train that shifts is solved for the first state that the load names. ``solved`` and ``regime``
    are for the core's own use, as is ``like``, a train of the same project to share the layout of.
    """

    def __init__(
        self, project: Project, *, regime: Regime | None = None, like: Train | None = None
    ) -> None:
        self.project = project
        self.gears: dict[str, GearGeometry] = like.gears if like else self._gear_geometry()
        self.pairs: dict[str, PairGeometry] = like.pairs if like else self._pair_geometry()
        joints = like.solved.joints if like else joints_of(project, self.pairs)
        regime = regime or plain_regime(project)
        named = [regime] if regime else named_regimes(project)
        flows = [balance.solve(project, joints, own) for own in named]
        first = next((i for i, flow in enumerate(flows) if not flow.free), 0)
        regime, flow = named[first], flows[first]
        if like:
            layout, space = like.solved.layout, like.solved.space
        else:
            links = [self._link(j, flow) for j in joints.values() if not j.drive.apex]
            layout = Layout(project, links, cylindrical.room(self.pairs), flow.speeds)
            space = Axes(project, joints, layout, flow.speeds)
        self.solved: Solved = Solved(joints, regime, flow, layout, space)
        self.speeds = flow.speeds
        engagements: dict[str, dict[str, Engagement]] = {name: {} for name in all_gears(project)}
        for name, joint in joints.items():
            for side, gear in enumerate(joint.gears):
                engagements[gear.name][name] = self._engage(joint, side)
        self._engagements = {name: FrozenDict(own) for name, own in engagements.items()}
        self._shafts: dict[str, ShaftLoads] = {}

    def axis(self, shaft: str) -> Axis:
        """Where a turning shaft lies in space. The faster end of the train runs along z."""
        return self.solved.space.axes[shaft]

    def engagements(self, gear: str) -> dict[str, Engagement]:
        """A gear's engagements, by mesh."""
        return self._engagements[gear]

    def planets(self, mesh: str) -> Shaft | None:
        """The set of planets in a mesh, if there is one."""
        for gear in self.solved.joints[mesh].gears:
            if (shaft := self.project.shafts[gear.shaft]).carrier:
                return shaft
        return None

    def shaft(self, name: str) -> ShaftLoads:
        """The statics of a shaft; of one planet, for a set of planets."""
        if name not in self._shafts:
            self._shafts[name] = ShaftLoads(self, self.project.shafts[name])
        return self._shafts[name]

    def mounting(self, mesh: str) -> Mounting | None:
        """The pinion's mounting: as given, or else from its shaft's two nearest bearings.

        Of two gears with equal teeth, it is the worse one's.
        """
        given = self.project.meshes[mesh]
        return given.pinion_mounting or mounting_of(self.project, self._pinion_first(given)[0])

    def _pinion_first(self, mesh: Mesh) -> list[Gear]:
        gears = [self.project.gears[name] for name in sorted(mesh.gears)]
        if gears[0].teeth == gears[1].teeth and not mesh.pinion_mounting:
            gears.sort(key=lambda gear: severity(self.project, gear), reverse=True)
        return sorted(gears, key=lambda gear: (gear.internal, gear.teeth))

    def _gear_geometry(self) -> dict[str, GearGeometry]:
        gears = {}
        for name, gear in self.project.gears.items():
            with located(f"gears.{name}"):
                gears[name] = GearGeometry.of(gear)
        return FrozenDict(gears)

    def _pair_geometry(self) -> dict[str, PairGeometry]:
        meshes = self.project.meshes
        pairs: dict[str, PairGeometry] = {}
        for name, mesh in meshes.items():
            with located(f"meshes.{name}"):
                if any(set(meshes[other].gears) == set(mesh.gears) for other in pairs):
                    raise InputError(
                        "these gears already have a mesh", key="gears", remedy="Remove one."
                    )
                first, second = (self.gears[gear.name] for gear in self._pinion_first(mesh))
                pairs[name] = PairGeometry.of(first, second, mesh.centre_distance)
        return FrozenDict(pairs)

    def _link(self, joint: Joint, flow: PowerFlow) -> Link:
        mesh, meshes, length = joint.mesh, self.project.meshes, joint.drive.distance
        if pair := self.pairs.get(mesh.name):
            torque = float(flow.gear_torques[mesh.name][mesh.gears[1]][0])
            idles = sum(pair.pinion.gear.name in other.gears for other in meshes.values()) > 1
            return cylindrical.link(meshes[mesh.name], pair, torque, idles=idles)
        return Link(
            name=mesh.name,
            ends=mesh.gears,
            length=length,
            tolerance=_ROUNDING * length,
            limits=(length * (1 - _ROUNDING), length * (1 + _ROUNDING)),
            direction=mesh.direction,
        )

    def _engage(self, joint: Joint, side: int) -> Engagement:
        mesh, gear, solved = joint.mesh.name, joint.gears[side], self.solved
        planets = self.planets(mesh)
        count = (planets.count or 1) if planets else 1
        mates = 1 if self.project.shafts[gear.shaft].carrier else count
        if joint.drive.apex:
            first = solved.space.angles[mesh][side]
        else:
            first = solved.layout.directions[mesh] + joint.turns[side]
        ratio = self.speeds[gear.shaft] - self.speeds[solved.flow.frames[mesh]]
        return Engagement(
            mesh,
            gear.name,
            ratio * (abs(ratio) > 1e-11 * max(map(abs, self.speeds.values()))),
            tuple((first + 360 * i / mates) % 360 for i in range(mates)),
            solved.flow.gear_torques[mesh][gear.name] / count,
        )


def toothed(train: Train) -> dict[str, int]:
    """The teeth of each gear that a GearMethod can rate."""
    pairs = [joint.pair for joint in train.solved.joints.values() if joint.pair]
    teeth = {g.gear.name: abs(g.z) for pair in pairs for g in (pair.pinion, pair.wheel)}
    return {name: gear.teeth for name, gear in train.project.gears.items()} | teeth
