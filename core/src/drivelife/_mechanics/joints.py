"""Every mesh of a project, of any kind, with its gears and what its kind says of it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import attrs

from .._base.errors import InputError, located
from .._model.findings import Finding
from .._model.gears import Gear, GearElement, MeshElement
from .._model.project import Project, all_gears, all_meshes, kind_of
from .._model.shafts import HOUSING
from .._plugins.blame import WrongAnswerError, all_yielded, blaming
from .._plugins.registry import culprit
from . import cylindrical
from .mesh_kind import Drive, MeshForce, MeshKind
from .pair_geometry import PairGeometry


@attrs.frozen(eq=False)
class Joint:
    """``turns`` lead from the mesh's direction to where each gear is touched, in degrees.

    Parallel paths share power by ``stiffness``, whose unit does not matter; a plugin's has none.
    """

    mesh: MeshElement
    gears: tuple[GearElement, GearElement]
    kind: MeshKind
    drive: Drive
    turns: tuple[float, float] = (0, 180)
    stiffness: float | None = None
    author: str = ""
    pair: Any = None

    @property
    def efficiency(self) -> tuple[float, float]:
        return self.drive.efficiency or (self.mesh.efficiency, self.mesh.efficiency)

    def force(self, gear: str, sign: int) -> MeshForce:
        own, mate = self.gears if self.gears[0].name == gear else self.gears[::-1]
        with _blaming(self.author, self.kind):
            found = self.kind.force(self.mesh, own, mate, sign)
            if not isinstance(found, MeshForce):
                raise WrongAnswerError(f"it returned {found!r}, no MeshForce", self.kind.force)
        return found

    def imbalance(self, sign: int) -> str | None:
        """Between parallel axes, the forces' couple balances both torques, and the pulls agree."""
        if self.drive.apex:
            return None
        z1, z2 = self.drive.teeth
        first, second = (
            self.force(gear.name, sign if teeth > 0 else -sign)
            for gear, teeth in zip(self.gears, (z1, z2), strict=True)
        )
        needed = sign * 1000 * (z1 + z2) / (abs(z1) * self.drive.distance)
        if abs(first.tangential - needed) > 0.05 * math.hypot(first.radial, first.tangential):
            return (
                f"{self.author} gives '{self.gears[0].name}' a tangential force of "
                f"{first.tangential:.3g} N per N·m, where the torques need {needed:.3g}; unless a "
                "third part takes the rest, its sign or unit is wrong"
            )
        if not math.isclose(first.pull, second.pull, rel_tol=0.05):
            return (
                f"{self.author} pulls its gears with {first.pull:.4g} and {second.pull:.4g} N; "
                "unless a third part takes the rest, one is wrong"
            )
        return None

    def findings(self, project: Project) -> list[Finding]:
        names = (self.mesh.name, *self.mesh.gears)
        with _blaming(self.author, self.kind):
            found = all_yielded(self.kind.findings, project, self.mesh, *self.gears)
            for finding in found:
                if not (isinstance(finding, Finding) and finding.element in names):
                    problem = f"{finding!r} is no Finding of the mesh or its gears"
                    raise WrongAnswerError(problem, self.kind.findings)
        return found


def _blaming(author: str, kind: MeshKind) -> AbstractContextManager[None]:
    return blaming(author, kind) if author else nullcontext()


def joints_of(project: Project, pairs: Mapping[str, PairGeometry]) -> dict[str, Joint]:
    gears, own_kind = all_gears(project), cylindrical.Cylindrical(pairs)
    joints: dict[str, Joint] = {}
    for name, mesh in all_meshes(project).items():
        first, second = (gears[gear] for gear in mesh.gears)
        with located(f"meshes.{name}"):
            kind = own_kind if name in pairs else _added_kind(project, mesh, first, second)
            author = "" if name in pairs else culprit(project.plugins, kind, f"in '{name}'")
            with _blaming(author, kind):
                drive = kind.drive(mesh, first, second)
                if not isinstance(drive, Drive):
                    raise WrongAnswerError(f"it returned {drive!r}, no Drive", kind.drive)
                geometry = pairs.get(name) or kind.geometry(mesh, first, second)
        turns, stiffness = (0.0, 180.0), None
        if pair := pairs.get(name):
            turns = cylindrical.contact_turns(project.meshes[name], pair)
            stiffness = pair.b * pair.pinion.m_n**2
        joints[name] = Joint(mesh, (first, second), kind, drive, turns, stiffness, author, geometry)
    return joints


def _added_kind(project: Project, mesh: MeshElement, *gears: GearElement) -> MeshKind:
    kinds = [None if isinstance(gear, Gear) else kind_of(project, gear) for gear in gears]
    kind = kinds[0]
    if not (isinstance(kind, MeshKind) and kind is kinds[1] and isinstance(mesh, kind.mesh)):
        raise InputError(
            "they are not both of this mesh's kind", key="gears", remedy="Check `kind`."
        )
    if any(gear.shaft == HOUSING or project.shafts[gear.shaft].carrier for gear in gears):
        raise InputError(
            f"a mesh of the kind '{kind.name}' needs two turning shafts with fixed axes",
            key="gears",
            remedy="Only cylindrical gears can be planets, or be held by the housing.",
        )
    return kind
