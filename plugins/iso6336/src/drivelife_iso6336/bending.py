"""ISO 6336-3: root stress, and the factors on the strength of a root.

Lengths are in mm, angles in radians, stresses in MPa and roughness (Rz) in µm. ``kind`` is that of
a project's material. The dimensions of the critical section come from ``root_geometry``.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._numbers import Array, array, clip, maximum, minimum, where
from ._tables import properties

__all__ = [
    "deep_tooth_factor",
    "form_factor",
    "grinding_notch_factor",
    "helix_angle_factor",
    "load_distribution_factor",
    "mean_stress_factor",
    "mean_stress_ratio",
    "notch_sensitivity_factor",
    "reversal_weight",
    "rim_thickness_factor",
    "size_factor",
    "slip_layer",
    "static_notch_sensitivity_factor",
    "stress_correction_factor",
    "surface_factor",
]


def form_factor(
    h_Fe: ArrayLike, s_Fn: ArrayLike, alpha_Fen: ArrayLike, alpha_n: ArrayLike, m_n: ArrayLike
) -> Array:
    """Y_F by method B. The edition of 2019 multiplies it by ``load_distribution_factor``."""
    moment = array(h_Fe) * array(m_n) * np.cos(alpha_Fen) / np.cos(alpha_n)
    return 6 * moment / array(s_Fn) ** 2


def load_distribution_factor(eps_alpha_n: ArrayLike, eps_beta: ArrayLike) -> Array:
    """f_eps of 2019, from the contact ratio of the virtual spur gears."""
    eps, overlap = array(eps_alpha_n), minimum(array(eps_beta), 1)
    helical = np.sqrt((1 - overlap) / where(eps < 2, 1, 2) + overlap / eps)
    return where((overlap == 0) & (eps >= 2), 0.7, helical)


def stress_correction_factor(h_Fe: ArrayLike, s_Fn: ArrayLike, q_s: ArrayLike) -> Array:
    """Y_S, for a notch parameter q_s = s_Fn / (2 rho_F) from 1 to 8."""
    L = array(s_Fn) / array(h_Fe)
    return (1.2 + 0.13 * L) * array(q_s) ** (1 / (1.21 + 2.3 / L))


def grinding_notch_factor(t_g: ArrayLike, rho_g: ArrayLike) -> Array:
    """The factor on Y_S for a notch of depth t_g and radius rho_g, with t_g < 4 rho_g."""
    return 1.3 / (1.3 - 0.6 * np.sqrt(array(t_g) / array(rho_g)))


def helix_angle_factor(eps_beta: ArrayLike, beta: ArrayLike, *, edition: int = 2019) -> Array:
    """Y_beta. An angle above 30° counts as 30°."""
    beta = minimum(array(beta), np.pi / 6)
    factor = 1 - minimum(array(eps_beta), 1) * np.degrees(beta) / 120
    return array(factor / np.cos(beta) ** 3 if edition >= 2019 else factor)


def rim_thickness_factor(backup: ArrayLike, *, internal: bool = False) -> Array:
    """Y_B. ``backup`` is the rim in tooth depths (above 0.5), a ring's in modules (above 1.75)."""
    thick, slope, scale = (3.5, 1.15, 8.324) if internal else (1.2, 1.6, 2.242)
    return where(array(backup) >= thick, 1, slope * np.log(scale / array(backup)))


def deep_tooth_factor(eps_alpha_n: ArrayLike) -> Array:
    """Y_DT of gears of class 4 or better whose profile modification suits the load."""
    eps = array(eps_alpha_n)
    return where(eps <= 2.05, 1, where(eps <= 2.5, 2.366 - 0.666 * eps, 0.7))


def slip_layer(kind: str, strength: ArrayLike = np.nan) -> Array:
    """rho' in mm. Unhardened materials need their yield strength; grey iron its tensile one."""
    layer = properties(kind)["slip_layer"]
    if "at" not in layer:
        return array(layer["rho"][0])
    return array(np.interp(array(strength), layer["at"], layer["rho"]))


def notch_sensitivity_factor(q_s: ArrayLike, rho_prime: ArrayLike) -> Array:
    """Y_deltarelT at the endurance limit."""
    rho = array(rho_prime)
    return array((1 + np.sqrt(0.2 * rho * (1 + 2 * array(q_s)))) / (1 + np.sqrt(1.2 * rho)))


def static_notch_sensitivity_factor(
    kind: str, Y_S: ArrayLike, yield_strength: ArrayLike = np.nan
) -> Array:
    """Y_deltarelT for the static strength. Only ductile materials need their yield strength."""
    rule = properties(kind)["static_notch"]
    if "line" in rule:
        return array(rule["line"][0] * array(Y_S) + rule["line"][1])
    support = rule["ductile"][0] * (rule["ductile"][1] / array(yield_strength)) ** 0.25
    return array((1 + support * (array(Y_S) - 1)) / (1 + support))


def surface_factor(kind: str, Rz: ArrayLike) -> Array:
    """Y_RrelT at the endurance limit, for Rz up to 40. For the static strength it is 1."""
    polished, a, b, c = properties(kind)["roughness"]
    return where(array(Rz) < 1, polished, a - b * (array(Rz) + 1) ** c)


def size_factor(kind: str, m_n: ArrayLike) -> Array:
    """Y_X at the endurance limit. For the static strength it is 1."""
    a, b, lowest = properties(kind)["size"]
    return array(clip(a - b * array(m_n), lowest, 1))


def mean_stress_ratio(
    kind: str, Y_S: ArrayLike, *, shot_peened: bool = False, static: bool = False
) -> Array:
    """M of annex B: the slope of the Haigh diagram."""
    values = properties(kind)
    values = values.get("peened", values) if shot_peened else values
    a, b = (values["M_static"], 0) if static else values["M"]
    return array(maximum(a - b * array(Y_S), 0))


def reversal_weight(M: ArrayLike) -> Array:
    """What a load on the other flank adds to the pulsating stress, per stress that it causes there.

    It compresses this fillet 1.2 times as much as it stretches its own.
    """
    return 1.2 * (1 - array(M)) / (1 + array(M))


def mean_stress_factor(M: ArrayLike, load_ratio: ArrayLike = 1.0) -> Array:
    """Y_M of annex B. ``load_ratio`` is the other flank's load over this one's: R = -1.2 of it.

    >>> round(float(mean_stress_factor(0.5)), 3)
    0.714
    """
    return 1 / (1 + reversal_weight(M) * array(load_ratio))
