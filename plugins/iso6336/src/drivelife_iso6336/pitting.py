"""ISO 6336-2: contact stress, and the factors on the strength of a flank.

Lengths are in mm, angles in radians, stresses in MPa, roughness (Rz) in µm, velocities in m/s and
viscosities in mm²/s. A ring's tooth count, and the ratio u of an internal pair, are negative.
The film factors Z_L, Z_v and Z_R take the sigma_Hlim of the softer gear, and are 1 for the static
strength.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._numbers import Array, array, clip, maximum, minimum, where

__all__ = [
    "contact_factor",
    "contact_ratio_factor",
    "curvature_ratio",
    "elasticity_factor",
    "equivalent_roughness",
    "hardness_ratio_factor",
    "helix_angle_factor",
    "lubricant_factor",
    "nodular_work_hardening_factor",
    "nominal_contact_stress",
    "roughness_factor",
    "static_work_hardening_factor",
    "velocity_factor",
    "work_hardening_factor",
    "zone_factor",
]


def nominal_contact_stress(
    F_t: ArrayLike, d_1: ArrayLike, b: ArrayLike, u: ArrayLike, Z: ArrayLike
) -> Array:
    """sigma_H0 at the pitch point. ``Z`` is the product Z_H Z_E Z_eps Z_beta."""
    return array(Z) * np.sqrt(array(F_t) * ((1 + 1 / array(u)) / (array(d_1) * array(b))))


def zone_factor(alpha_t: ArrayLike, alpha_wt: ArrayLike, beta_b: ArrayLike) -> Array:
    """Z_H."""
    return array(np.sqrt(2 * np.cos(beta_b) / np.tan(alpha_wt)) / np.cos(alpha_t))


def elasticity_factor(E_1: ArrayLike, nu_1: ArrayLike, E_2: ArrayLike, nu_2: ArrayLike) -> Array:
    """Z_E in √MPa.

    >>> round(float(elasticity_factor(206_000, 0.3, 206_000, 0.3)), 2)
    189.81
    """
    compliance = (1 - array(nu_1) ** 2) / array(E_1) + (1 - array(nu_2) ** 2) / array(E_2)
    return array(1 / np.sqrt(np.pi * compliance))


def contact_ratio_factor(eps_alpha: ArrayLike, eps_beta: ArrayLike) -> Array:
    """Z_eps."""
    eps, overlap = array(eps_alpha), minimum(array(eps_beta), 1)
    return array(np.sqrt((4 - eps) / 3 * (1 - overlap) + overlap / eps))


def helix_angle_factor(beta: ArrayLike) -> Array:
    """Z_beta, as it has stood since the corrigendum of 2008."""
    return array(1 / np.sqrt(np.cos(beta)))


def curvature_ratio(
    alpha_wt: ArrayLike,
    eps_alpha: ArrayLike,
    z: ArrayLike,
    tan_tip: ArrayLike,
    z_mate: ArrayLike,
    tan_tip_mate: ArrayLike,
) -> Array:
    """M_1 or M_2: the stress at a gear's inner point of single contact over the pitch point's.

    ``tan_tip`` is √(d_a²/d_b² - 1). Above a contact ratio of 2 the point is the inner one of
    double contact, and below 1 the start of contact. It is infinite off the involute.
    """
    eps = array(eps_alpha)
    pitches = minimum(eps, maximum(np.ceil(eps) - 1, 1))
    own = array(tan_tip) - pitches * 2 * np.pi / array(z)
    mates = array(tan_tip_mate) - (eps - pitches) * 2 * np.pi / array(z_mate)
    with np.errstate(divide="ignore"):
        return array(np.tan(alpha_wt) / np.sqrt(maximum(own, 0) * maximum(mates, 0)))


def contact_factor(M: ArrayLike, eps_beta: ArrayLike, f_ZCa: ArrayLike = 1.0) -> Array:
    """Z_B or Z_D of an external gear, from its ``curvature_ratio``. In 2006, f_ZCa is 1."""
    spur = maximum(array(M), 1)
    return array(spur + minimum(array(eps_beta), 1) * (np.sqrt(array(f_ZCa)) - spur))


def _film_constant(sigma_Hlim: ArrayLike) -> Array:
    sigma = array(sigma_Hlim)
    return where(sigma < 850, 0.83, where(sigma > 1200, 0.91, sigma / 4375 + 0.6357))


def lubricant_factor(nu_40: ArrayLike, sigma_Hlim: ArrayLike) -> Array:
    """Z_L. A viscosity above 500 counts as 500."""
    C_ZL = _film_constant(sigma_Hlim)
    return array(C_ZL + 4 * (1 - C_ZL) / (1.2 + 134 / minimum(array(nu_40), 500)) ** 2)


def velocity_factor(v: ArrayLike, sigma_Hlim: ArrayLike) -> Array:
    """Z_v, down to standstill."""
    C_Zv, v = _film_constant(sigma_Hlim) + 0.02, array(v)
    return array(C_Zv + 2 * (1 - C_Zv) * np.sqrt(v / (0.8 * v + 32)))


def roughness_factor(Rz: ArrayLike, rho_red: ArrayLike, sigma_Hlim: ArrayLike) -> Array:
    """Z_R, from the mean Rz of both flanks and their relative radius at the pitch point."""
    C_ZR = 0.32 - 0.0002 * clip(array(sigma_Hlim), 850, 1200)
    return array((3 / (array(Rz) * np.cbrt(10 / array(rho_red)))) ** C_ZR)


def equivalent_roughness(
    Rz_hard: ArrayLike, Rz_soft: ArrayLike, rho_red: ArrayLike, nu_40: ArrayLike, v: ArrayLike
) -> Array:
    """Rz_H, held to 3…16."""
    hard, film = array(Rz_hard), maximum(array(nu_40) * array(v) / 1500, 1e-30)
    surfaces = hard * (10 / array(rho_red)) ** 0.33 * (hard / array(Rz_soft)) ** 0.66
    return array(clip(surfaces / film**0.33, 3, 16))


def work_hardening_factor(HB: ArrayLike, Rz_H: ArrayLike) -> Array:
    """Z_W of unhardened or through hardened steel that runs against a hardened surface."""
    smooth = 1.2 - (clip(array(HB), 130, 470) - 130) / 1700
    return array(maximum(smooth * (3 / array(Rz_H)) ** 0.15, 1))


def static_work_hardening_factor(HB: ArrayLike) -> Array:
    """Z_W of the same pair for the static strength. That of other pairs is 1."""
    return array(1.05 - (clip(array(HB), 130, 470) - 130) / 6800)


def nodular_work_hardening_factor(HB: ArrayLike) -> Array:
    """Z_W of nodular iron that runs against a hardened surface; new in 2019."""
    return array(maximum(1.2 - (1.87 * clip(array(HB), 162, 344) - 303.6) / 1700, 1))


def hardness_ratio_factor(HB_1: ArrayLike, HB_2: ArrayLike, u: ArrayLike) -> Array:
    """Z_W of a through hardened wheel with a harder through hardened pinion."""
    ratio = array(HB_1) / array(HB_2)
    A = where(ratio < 1.2, 0, where(ratio > 1.7, 0.00698, 0.00898 * ratio - 0.00829))
    return array(1 + A * (minimum(abs(array(u)), 20) - 1))
