"""ISO 6336-1: stiffness, running-in, and the dynamic, face and transverse load factors.

Lengths are in mm, angles in radians, deviations in µm, stiffness in N/(mm·µm) and velocities in
m/s. ``w`` is the line load F_t K_A K_gamma / b in N/mm, and ``w_m`` is w K_V.
"""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ._numbers import Array, array, clip, everywhere, maximum, minimum, where
from ._tables import properties, row, table

__all__ = [
    "basic_rack_factor",
    "dynamic_factor_b",
    "dynamic_factor_c",
    "face_load_factor",
    "gear_blank_factor",
    "gear_mass",
    "idler_resonance_masses",
    "mesh_stiffness",
    "resonance_limit",
    "resonance_speed",
    "root_face_load_factor",
    "running_in_allowance",
    "running_in_relief",
    "shaft_misalignment",
    "single_stiffness",
    "speed_parameter",
    "theoretical_stiffness",
    "transverse_load_factor",
]


def theoretical_stiffness(
    z_n1: ArrayLike, z_n2: ArrayLike, x_1: ArrayLike, x_2: ArrayLike
) -> Array:
    """c'_th of solid steel spur gears. A ring's z_n2 is negative, and counts as infinite.

    Fitted for x_1 >= x_2 and -0.5 <= x_1 + x_2 <= 2.
    """
    x_1, x_2 = array(x_1), array(x_2)
    pinion = (0.15551 - 0.11654 * x_1) / array(z_n1) - 0.00635 * x_1 + 0.00529 * x_1**2
    wheel = (0.25791 - 0.24188 * x_2) * maximum(1 / array(z_n2), 0)
    return array(1 / (0.04723 + pinion + wheel - 0.00193 * x_2 + 0.00182 * x_2**2))


def gear_blank_factor(web_ratio: ArrayLike, rim_ratio: ArrayLike) -> Array:
    """C_R, from the web's width over the face width and the rim's thickness in modules."""
    web, rim = clip(array(web_ratio), 0.2, 1.2), maximum(array(rim_ratio), 1)
    return array(1 + np.log(web) * np.exp(-rim / 5) / 5)


def basic_rack_factor(h_fP: ArrayLike, alpha_n: ArrayLike) -> Array:
    """C_B. The dedendum is in modules."""
    return array((1 + 0.5 * (1.2 - array(h_fP))) * (1 - 0.02 * (20 - np.degrees(alpha_n))))


def single_stiffness(
    c_th: ArrayLike, C_R: ArrayLike, C_B: ArrayLike, beta: ArrayLike, E: ArrayLike, w: ArrayLike
) -> Array:
    """c', which falls below 100 N/mm. ``E`` is the harmonic mean of both gears' moduli."""
    full = 0.8 * array(c_th) * array(C_R) * array(C_B) * np.cos(beta) * array(E) / 206_000
    return array(full * np.sqrt(np.sqrt(minimum(array(w) / 100, 1))))


def mesh_stiffness(c_prime: ArrayLike, eps_alpha: ArrayLike) -> Array:
    """c_gamma_alpha. c_gamma_beta is 0.85 of it."""
    return array(c_prime) * (0.75 * array(eps_alpha) + 0.25)


def running_in_allowance(
    of: Literal["profile", "helix"], f: ArrayLike, kind: str, sigma_Hlim: ArrayLike, v: ArrayLike
) -> Array:
    """y_alpha, y_p and y_f of a pitch or ``"profile"`` deviation f, or y_beta of a ``"helix"``.

    A pair of two materials takes the mean of both.
    """
    group, v = row("running_in", properties(kind)["running_in"]), array(v)
    scale = 1 / array(sigma_Hlim) if group["per_strength"] else 1.0
    slow, medium, fast = group[of]["caps"]
    cap = where(v <= 10, where(v <= 5, slow * scale, medium * scale), fast * scale)
    return array(minimum(minimum(group[of]["share"] * scale, 1) * array(f), cap))


def running_in_relief(sigma_Hlim: ArrayLike) -> Array:
    """C_ay, the tip relief that running-in gives to an unmodified flank."""
    return (array(sigma_Hlim) / 97 - 18.45) ** 2 / 18 + 1.5


def gear_mass(d_m: ArrayLike, d_i: ArrayLike, d_b: ArrayLike, density: ArrayLike) -> Array:
    """m* in kg/mm: the inertia of the annulus between d_m and d_i, referred to the base circle.

    The density is in kg/m³. A pair has 1/m_red = 1/m*_1 + 1/m*_2.
    """
    annulus = abs(array(d_m) ** 4 - array(d_i) ** 4)
    return np.pi / 8 * 1e-9 * array(density) * annulus / array(d_b) ** 2


def idler_resonance_masses(
    m_1: ArrayLike, m_2: ArrayLike, m_3: ArrayLike, stiffness_ratio: ArrayLike
) -> tuple[Array, Array]:
    """The m_red that give mesh 1-2 the two resonances of the chain 1-2-3, the lower one first.

    ``stiffness_ratio`` is c_gamma_alpha of the mesh 2-3 over that of 1-2.
    """
    one, two, three, ratio = 1 / array(m_1), 1 / array(m_2), 1 / array(m_3), array(stiffness_ratio)
    B = one + two + ratio * (two + three)
    C = ratio * (one * two + two * three + three * one)
    root = np.sqrt(B**2 - 4 * C)
    return array((B + root) / (2 * C)), array(2 / (B + root))


def resonance_speed(z_1: ArrayLike, c_gamma_alpha: ArrayLike, m_red: ArrayLike) -> Array:
    """n_E1 in rpm. The resonance ratio N is the pinion's speed over it."""
    return 30_000 / (np.pi * array(z_1)) * np.sqrt(array(c_gamma_alpha) / array(m_red))


def resonance_limit(w: ArrayLike) -> Array:
    """N_S, the resonance ratio at which the main resonance range begins."""
    return array(0.5 + 0.35 * np.sqrt(minimum(array(w) / 100, 1)))


def dynamic_factor_b(
    N: ArrayLike,
    N_S: ArrayLike,
    eps_gamma: ArrayLike,
    B_p: ArrayLike,
    B_f: ArrayLike,
    B_k: ArrayLike,
    *,
    limit: float = 2,
) -> Array:
    """K_V by method B in all speed ranges: at least 1, and within ``limit`` away from resonance."""
    N, eps, B_p, B_f, B_k = (array(value) for value in (N, eps_gamma, B_p, B_f, B_k))
    low, high = eps <= 2, maximum(eps, 2)
    deviations = 0.32 * B_p + where(low, 0.34, 0.57 / (high - 0.3)) * B_f
    C_v3 = where(low, 0.23, 0.096 / (high - 1.56))
    subcritical = minimum(1 + N * (deviations + C_v3 * B_k), limit)
    if everywhere(array(N_S) >= N):
        return array(subcritical)

    C_v4 = where(low, 0.9, (0.57 - 0.05 * high) / (high - 1.44))
    C_v6 = where(low, 0.47, 0.12 / (high - 1.74))
    C_v7 = 0.875 + 0.125 * np.sin(np.pi * (clip(eps, 1.5, 2.5) - 2))
    resonant = 1 + deviations + C_v4 * B_k
    supercritical = minimum(0.47 * B_p + C_v6 * B_f + C_v7, limit)
    above = supercritical + (resonant - supercritical) * clip((1.5 - N) / 0.35, 0, 1)
    return array(maximum(where(array(N_S) >= N, subcritical, above), 1))


def speed_parameter(v: ArrayLike, z_1: ArrayLike, u: ArrayLike) -> Array:
    """(v z_1 / 100) √(u² / (1 + u²)) in m/s, the speed as method C sees it."""
    return array(v) * array(z_1) / 100 / np.sqrt(1 + 1 / array(u) ** 2)


def dynamic_factor_c(
    X: ArrayLike, w: ArrayLike, accuracy: ArrayLike, eps_beta: ArrayLike, *, limit: float = 2
) -> Array:
    """K_V by method C, within ``limit``, for classes 3 to 11 and a ``speed_parameter`` X up to 3.

    K_3 is held at 1 beyond X = 3, where its line would make K_V fall as the speed rises.
    """
    constants, X, overlap = table("method_c"), array(X), minimum(array(eps_beta), 1)
    spur, helical = (
        np.interp(array(accuracy), constants["classes"], teeth["K_1"]) / maximum(array(w), 100)
        + teeth["K_2"]
        for teeth in (constants["spur"], constants["helical"])
    )
    K_3 = where(X <= 0.2, 2, maximum(2.071 - 0.357 * X, 1))
    return array(minimum(1 + (spur + overlap * (helical - spur)) * X * K_3, limit))


def shaft_misalignment(
    w_m: ArrayLike,
    b: ArrayLike,
    d_1: ArrayLike,
    bending: ArrayLike = 0.0,
    *,
    share: ArrayLike = 1.0,
    double_helical: bool = False,
) -> Array:
    """f_sh of a steel pinion. ``b`` holds both helices.

    ``bending`` is K' (l s / d_1²) (d_1 / d_sh)⁴, and ``share`` the part of the pinion's torque
    that passes this mesh.
    """
    B_star = 2 / array(share) - (0.5 if double_helical else 1)
    slenderness = (array(b) / array(d_1)) ** 2 / (2 if double_helical else 1)
    return 0.023 * (abs(B_star + array(bending) - 0.3) + 0.3) * slenderness * array(w_m)


def face_load_factor(F_betay: ArrayLike, c_gamma_beta: ArrayLike, w_m: ArrayLike) -> Array:
    """K_Hbeta by method C. Above 2, only a part of the face carries load."""
    ratio = array(F_betay) * array(c_gamma_beta) / (2 * array(w_m))
    return where(ratio < 1, 1 + ratio, 2 * np.sqrt(ratio))


def root_face_load_factor(K_Hbeta: ArrayLike, b_over_h: ArrayLike) -> Array:
    """K_Fbeta, from the smaller ratio of face width (of one helix) to tooth depth."""
    ratio = maximum(array(b_over_h), 3)
    return array(array(K_Hbeta) ** (ratio**2 / (1 + ratio + ratio**2)))


def transverse_load_factor(
    eps_gamma: ArrayLike, c_gamma_alpha: ArrayLike, f: ArrayLike, w_H: ArrayLike, limit: ArrayLike
) -> Array:
    """K_Halpha or K_Falpha by method B, from the run-in deviation f and w_H = w_m K_Hbeta.

    The ``limit``, at which one pair of teeth carries all, is eps_gamma / (eps_alpha Z_eps²) for
    the flank and eps_gamma / (0.25 eps_alpha + 0.75) for the root.
    """
    eps, q = array(eps_gamma), 0.4 * array(c_gamma_alpha) * array(f) / array(w_H)
    spread = np.sqrt(2 - 2 / maximum(eps, 2))
    return array(maximum(minimum(minimum(eps / 2, 1) * (0.9 + spread * q), limit), 1))
