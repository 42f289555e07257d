"""Speeds and torques of any gear train, per unit of speed and torque at the load's shaft.

Each mesh is one equation, z_a (w_a - w_c) + z_b (w_b - w_c) = 0, with c its carrier or the
housing and a ring's z negative. By virtual work the same coefficients, times one unknown per
mesh, are the torques that the mesh puts on the three shafts. A clutch is the equation
w_a - w_b = 0.
"""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np
from numpy.typing import ArrayLike

from .._base.errors import InputError
from .._base.numerics import Array


def backward(torque: ArrayLike, speed: ArrayLike) -> np.ndarray:
    """Where power leaves the train at the load's shaft, or nothing turns.

    At rest, friction may act either way. Backward, it adds to the torques in the train.
    """
    return np.asarray(np.multiply(torque, speed) <= 0)


@attrs.frozen
class Regime:
    """One way in which a train runs: its ``state``, and the shares of power at its ``output``.

    ``speeds`` are of the load's shaft and of each ``further`` one. All others are in proportion.
    """

    state: str | None
    output: tuple[tuple[str, float], ...]
    further: tuple[str, ...] = ()
    speeds: tuple[float, ...] = (1.0,)


@attrs.frozen(eq=False)
class PowerFlow:
    """Torques come as pairs, (forward, backward): losses fall on the side that is driven.

    ``gear_torques[mesh][gear]`` is what the mesh puts on that gear, summed over all planets.
    ``frames`` names the shaft that carries each mesh. ``locked`` is the sign of the power at the
    load's shaft with which the train cannot run, or 0. Both torques are then the other direction's.

    ``basis[shaft]`` is its speed per unit of the load's and of each further one. A train that is
    ``free`` takes no torque, as in neutral. ``clutch_torques`` act on each clutch's first shaft.
    """

    speeds: Mapping[str, float]
    frames: Mapping[str, str]
    gear_torques: Mapping[str, Mapping[str, Array]]
    external_torques: Mapping[str, Array]
    locked: int
    warnings: tuple[str, ...]
    basis: Mapping[str, Array]
    clutch_torques: Mapping[str, Array]
    free: bool

    def check(self, torque: Array, speed: Array) -> None:
        """Refuse operating points that the train cannot reach."""
        if not (self.locked and (self.locked * torque * speed > 0).any()):
            return
        if self.locked < 0:
            raise InputError(
                "the load drives the train backwards, where it locks itself",
                key="load",
                remedy="Check the signs of torque and speed, and the efficiencies.",
            )
        raise InputError(
            "the train locks itself when it is driven from the load's shaft",
            key="load",
            remedy='If this is the driven end, give power_direction = "out". Otherwise check the '
            "signs of torque and speed, and the efficiencies.",
        )
