"""ISO 6336-3, method B: the critical section of a root, and the lever of the load on it.

Everything lies in the normal section of the virtual spur gear. Arguments are in modules and
radians, with a ring's tooth count negative.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from drivelife.geometry import inverse_involute, involute

from ._numbers import Array, array, everywhere, maximum, where

__all__ = ["LoadPoint", "Section", "hobbed_section", "load_point", "ring_section", "shaped_section"]

_STEPS = 30


class LoadPoint(NamedTuple):
    """The load's angle, and the radius at which its line crosses the middle of the tooth."""

    alpha_Fen: Array
    radius: Array


class Section(NamedTuple):
    """The chord between the tangent points, the fillet's radius there, and the chord's ``radius``.

    The lever h_Fe is the load point's radius less this one. ``tip_land`` is half of what the
    tool's tip radii leave of its tip; below zero they overlap, and no such tool exists. All are NaN
    if the fillet has no such tangent.
    """

    s_Fn: Array
    rho_F: Array
    radius: Array
    tip_land: Array


def load_point(
    z_n: ArrayLike, x: ArrayLike, alpha_n: ArrayLike, addendum: ArrayLike, eps_alpha_n: ArrayLike
) -> LoadPoint:
    """The outer point of single contact; the tip, below a contact ratio of 1.

    ``addendum`` is the height of the active tip over the reference circle.
    """
    z_n, alpha_n = array(z_n), array(alpha_n)
    cos_alpha = np.cos(alpha_n)
    r_b = z_n * cos_alpha / 2
    tip_roll = np.sign(z_n) * np.sqrt(maximum((z_n / 2 + array(addendum)) ** 2 - r_b**2, 0))
    roll = tip_roll - np.pi * cos_alpha * maximum(array(eps_alpha_n) - 1, 0)
    half_base_angle = (np.pi / 2 + 2 * array(x) * np.tan(alpha_n)) / z_n + involute(alpha_n)
    alpha_Fen = roll / r_b - half_base_angle
    return LoadPoint(array(alpha_Fen), array(r_b / np.cos(alpha_Fen)))


def _rack_section(
    z_n: Array, x: Array, alpha_n: Array, h_fP: Array, rho: Array, s_pr: Array, tangent: float
) -> Section:
    E = np.pi / 4 - h_fP * np.tan(alpha_n) + (s_pr - (1 - np.sin(alpha_n)) * rho) / np.cos(alpha_n)
    G = rho - h_fP + x
    normal = np.pi / 2 - tangent
    H = (np.pi - 2 * E) / z_n - normal
    theta, offset = array(tangent + 0 * H), 2 * G / z_n
    with np.errstate(all="ignore"):
        for _ in range(_STEPS):
            tan = np.tan(theta)
            error = theta - offset * tan + H
            if everywhere(abs(error) < 1e-13):
                break
            theta = theta - error / (1 - offset * (1 + tan * tan))
    theta = where((abs(error) < 1e-9) & (abs(theta) < np.pi / 2), theta, np.nan)
    cos = np.cos(theta)
    Q = G / cos - rho
    return Section(
        z_n * np.sin(normal - theta) + 2 * math.cos(tangent) * Q,
        rho + 2 * G**2 / (cos * (abs(z_n) * cos**2 - 2 * G)),
        z_n / 2 * np.cos(normal - theta) + math.sin(tangent) * Q,
        array(E),
    )


def hobbed_section(
    z_n: ArrayLike,
    x: ArrayLike,
    alpha_n: ArrayLike,
    h_fP: ArrayLike,
    rho_fP: ArrayLike,
    s_pr: ArrayLike = 0.0,
) -> Section:
    """An external gear cut by a rack or hob, at the 30° tangent.

    ``s_pr`` is the undercut that is left of the protuberance after grinding, or, if negative,
    the stock that stays in the fillet.
    """
    return _rack_section(
        array(z_n), array(x), array(alpha_n), array(h_fP), array(rho_fP), array(s_pr), np.pi / 6
    )


def ring_section(
    z_n: ArrayLike,
    x: ArrayLike,
    alpha_n: ArrayLike,
    h_fP: ArrayLike,
    rho_a0: ArrayLike,
    s_pr: ArrayLike = 0.0,
    *,
    z_0: ArrayLike,
    x_0: ArrayLike = 0.0,
) -> Section:
    """A ring by the edition of 2006: a substitute rack for the cutter, and the 60° tangent.

    It overstates the fillet's radius, and so gives less stress than ``shaped_section``.
    """
    z_n, x, alpha_n, h_fP, rho_a0, s_pr = map(array, (z_n, x, alpha_n, h_fP, rho_a0, s_pr))
    height = maximum(array(x_0) + h_fP - rho_a0, 0)
    rho = rho_a0 + height**1.95 * 1.036 ** -array(z_0) / 3.156
    real = shaped_section(z_n, x, alpha_n, h_fP, rho_a0, s_pr, z_0=z_0, x_0=x_0)
    substitute = _rack_section(z_n, x, alpha_n, h_fP, rho, s_pr, np.pi / 3)
    return substitute._replace(tip_land=real.tip_land)


def shaped_section(
    z_n: ArrayLike,
    x: ArrayLike,
    alpha_n: ArrayLike,
    h_fP: ArrayLike,
    rho_a0: ArrayLike,
    s_pr: ArrayLike = 0.0,
    *,
    z_0: ArrayLike,
    x_0: ArrayLike = 0.0,
) -> Section:
    """A gear cut by a shaper cutter, by the edition of 2019: at 30°, or 60° in a ring.

    ``z_0`` is the cutter's virtual tooth count. Its addendum is the gear's dedendum ``h_fP``.
    """
    z_n, alpha_n, rho, z_0, x_0 = map(array, (z_n, alpha_n, rho_a0, z_0, x_0))
    theta = where(z_n > 0, np.pi / 6, np.pi / 3)
    with np.errstate(all="ignore"):
        inv_w0 = involute(alpha_n) + 2 * np.tan(alpha_n) * (x_0 + array(x)) / (z_0 + z_n)
        stretch = np.cos(alpha_n) / np.cos(inverse_involute(where(inv_w0 > 0, inv_w0, np.nan)))
        r_w, r_w0, r_b0 = z_n / 2 * stretch, z_0 / 2 * stretch, z_0 / 2 * np.cos(alpha_n)
        # M is the centre of the cutter's tip radius, and `off` its angle from the tooth's middle.
        r_M = z_0 / 2 + array(h_fP) + x_0 - rho
        off = (np.pi / 2 + 2 * x_0 * np.tan(alpha_n)) / z_0 - (rho - array(s_pr)) / r_b0
        off = off + involute(alpha_n) - involute(np.arccos(r_b0 / r_M))

        psi = psi_0 = np.pi / z_n + theta
        for _ in range(_STEPS):
            delta = np.arccos(r_w0 * np.cos(psi) / r_M)
            error = psi - delta + off + (psi - psi_0) * z_n / z_0
            if everywhere(abs(error) < 1e-13):
                break
            psi = psi - error / (1 + z_n / z_0 - r_w0 * np.sin(psi) / (r_M * np.sin(delta)))
        psi = where(abs(error) < 1e-9, psi, np.nan)

        K = r_M * np.sin(delta) - r_w0 * np.sin(psi)
        return Section(
            2 * (r_w * np.sin(psi - theta) - (K + rho) * np.cos(theta)),
            rho + K**2 / (K + np.sin(psi) * r_w0 * r_w / (r_w0 + r_w)),
            r_w * np.cos(psi - theta) - (K + rho) * np.sin(theta),
            r_M * off,
        )
