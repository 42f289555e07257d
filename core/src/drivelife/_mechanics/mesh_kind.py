"""A kind of mesh: all that power flow, layout and statics need to know of one."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import attrs

from .._model.extensions import ElementKind
from .._model.findings import Finding
from .._model.gears import GearElement, MeshElement
from .._model.project import Project


def _pair(values: Any) -> tuple[float, float]:
    one, two = map(float, values)
    if not (math.isfinite(one) and math.isfinite(two)):
        raise ValueError(f"{values!r} is not a pair of finite numbers")
    return one, two


@attrs.frozen(kw_only=True)
class Drive:
    """How a mesh ties two shafts together. Each pair is in the order of the mesh's ``gears``.

    ``teeth`` are signed so that z₁ω₁ + z₂ω₂ = 0, each speed about its own shaft's positive axis:
    (20, 60) for external gears, (20, -60) for a chain. ``efficiency`` holds while the first gear
    drives, and while the second does; by default it is the mesh's own in both.

    Parallel axes stand ``distance`` mm apart. Axes that cross do so at ``apex`` mm along each
    shaft from its gear, signed; seen from there, ``shaft_angle`` degrees lie between the gears.
    """

    teeth: tuple[float, float] = attrs.field(converter=_pair)
    distance: float = 0.0
    apex: tuple[float, float] | None = attrs.field(
        default=None, converter=attrs.converters.optional(_pair)
    )
    shaft_angle: float = 90.0
    efficiency: tuple[float, float] | None = attrs.field(
        default=None, converter=attrs.converters.optional(_pair)
    )

    def __attrs_post_init__(self) -> None:
        if 0 in self.teeth:
            raise ValueError("neither of a Drive's teeth can be 0")
        if not (0 < self.distance < math.inf if self.apex is None else self.distance == 0):
            raise ValueError("a Drive needs either a distance above 0 or an apex")
        if self.apex and not (all(self.apex) and 0 < self.shaft_angle < 180):
            raise ValueError("a Drive's apex cannot be 0, and its shaft_angle lies within 0 to 180")
        if not all(0 < share <= 1 for share in self.efficiency or ()):
            raise ValueError("a Drive's efficiency lies above 0, and is at most 1")


@attrs.frozen(kw_only=True)
class MeshForce:
    """The force on a gear, in N per N·m of the magnitude of its torque.

    ``radial`` points from its axis to where its mate acts, ``tangential`` a quarter turn further
    in the sense of positive rotation, and ``axial`` along the shaft's rising positions. The axial
    force acts at ``radius`` mm. A ``pull`` in N is radial too, and there at any torque.
    """

    radial: float = 0.0
    tangential: float = 0.0
    axial: float = 0.0
    radius: float = 0.0
    pull: float = 0.0

    def __attrs_post_init__(self) -> None:
        if not all(
            map(math.isfinite, (self.radial, self.tangential, self.axial, self.radius, self.pull))
        ):
            raise ValueError("a MeshForce must be finite")
        if self.axial and not self.radius > 0:
            raise ValueError("a MeshForce with an axial part needs the radius at which that acts")


class MeshKind(ElementKind):
    """A kind of mesh. Its gears are the ``element``s that say ``kind = "NAME"`` under ``[gears]``.

    An entry of ``[meshes]`` between two of them is a ``mesh``. Methods whose kind is this name
    rate the gears; without a default ``method``, they are listed as not rated.
    """

    family = "mesh kind"
    table = "gears"
    element: type[GearElement]
    mesh: type[MeshElement] = MeshElement

    def drive(self, mesh: Any, first: Any, second: Any) -> Drive:
        """Kinematics, losses and axes. Raise InputError if the two cannot run together."""
        raise NotImplementedError

    def geometry(self, mesh: Any, first: Any, second: Any) -> Any:
        """What a GearMethod of this kind gets as ``contact.pair``; None if there can be none.

        It has ``pinion`` and ``wheel``, each with its element ``gear``, its teeth ``z`` and the
        diameter ``d`` in mm to which forces refer; the ratio ``u`` of their teeth; the common face
        width ``b``; and ``mate(gear)``. It must not change.
        """
        return None

    def findings(self, project: Project, mesh: Any, first: Any, second: Any) -> Iterable[Finding]:
        """What keeps the mesh or its gears from being built, whichever method rates them."""
        return ()

    def force(self, mesh: Any, gear: Any, mate: Any, sign: int) -> MeshForce:
        """On ``gear``, while the mesh puts a torque of this ``sign`` on it."""
        raise NotImplementedError
