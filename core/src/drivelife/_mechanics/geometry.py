"""Involute geometry of cylindrical gears, with the symbols and signs of ISO 21771.

Lengths are in mm and angles in radians. A ring's tooth count and diameters are negative here, and
so are the ratio and centre distance of an internal pair: one set of formulas then serves both.
"""

from __future__ import annotations

import math
from math import atan, cos, pi, sin, sqrt, tan

import attrs
import numpy as np
from numpy.typing import ArrayLike

from .._base.errors import InputError
from .._base.lazy import lazy
from .._base.numerics import Array
from .._model.gears import Gear
from .tool_tip import USUAL_ROOT_RADIUS, fitted_radius


def involute(angle: ArrayLike) -> Array:
    """inv a = tan a - a."""
    return np.asarray(np.tan(angle) - angle, dtype=float)


def inverse_involute(value: ArrayLike) -> Array:
    """The angle whose involute function is ``value`` > 0."""
    value = np.asarray(value, dtype=float)[()]
    # Both bounds lie above the root, from where Newton's method converges monotonically.
    angle = np.minimum(np.cbrt(3 * value), np.arctan(value + pi / 2))
    for _ in range(8):
        tangent = np.tan(angle)
        step = (tangent - angle - value) / (tangent * tangent)
        angle = angle - step
        if not step.ndim and step < 1e-10 * angle:
            break
    return np.asarray(angle, dtype=float)


def inv(angle: float) -> float:
    return tan(angle) - angle


@attrs.frozen(eq=False, slots=False, kw_only=True)
class GearGeometry:
    """One gear with all defaults filled in. Rack dimensions and shifts are in modules."""

    gear: Gear
    z: int
    m_n: float
    alpha_n: float
    beta: float
    x: float
    x_E: float
    d_a: float
    h_fP: float
    rho_fP: float

    @classmethod
    def of(cls, gear: Gear) -> GearGeometry:
        """The geometry of a gear. Raises InputError if no such gear can exist."""
        z = -gear.teeth if gear.internal else gear.teeth
        m_n = gear.module or 25.4 / (gear.diametral_pitch or math.nan)
        beta = math.radians(gear.helix_angle or 0)
        x = gear.profile_shift or 0.0
        d_a = z * m_n / cos(beta) + 2 * m_n * ((gear.rack.addendum or 1) + x)
        nominal = cls(
            gear=gear,
            z=z,
            m_n=m_n,
            alpha_n=math.radians(gear.pressure_angle or 20),
            beta=beta,
            x=x,
            x_E=x,
            d_a=math.copysign(gear.tip_diameter or d_a, z),
            h_fP=gear.rack.dedendum or 1.25,
            rho_fP=USUAL_ROOT_RADIUS if gear.rack.root_radius is None else gear.rack.root_radius,
        )
        rho_fP = nominal.rho_fP if gear.cutter else nominal.rho_a0
        x_E, geometry = _generating_shift(nominal), nominal
        if (x_E, rho_fP) != (x, nominal.rho_fP):
            geometry = attrs.evolve(nominal, x_E=x_E, rho_fP=rho_fP)
        _check(geometry)
        return geometry

    @property
    def sign(self) -> int:
        """1 for an external gear, -1 for a ring."""
        return 1 if self.z > 0 else -1

    @property
    def b(self) -> float:
        """Face width; both helices of a double helical gear, without the gap."""
        return self.gear.face_width

    @lazy
    def alpha_t(self) -> float:
        return atan(tan(self.alpha_n) / cos(self.beta))

    @lazy
    def beta_b(self) -> float:
        return math.asin(sin(self.beta) * cos(self.alpha_n))

    @lazy
    def z_n(self) -> float:
        return self.z / (cos(self.beta_b) ** 2 * cos(self.beta))

    @lazy
    def d(self) -> float:
        return self.z * self.m_n / cos(self.beta)

    @lazy
    def d_b(self) -> float:
        return self.d * cos(self.alpha_t)

    @lazy
    def d_f(self) -> float:
        """Root diameter at the nominal profile shift."""
        return self.d - 2 * self.m_n * (self.h_fP - self.x)

    @property
    def d_fE(self) -> float:
        """Root diameter at the generating shift."""
        return self.d - 2 * self.m_n * (self.h_fP - self.x_E)

    @property
    def x_EV(self) -> float:
        """Generating shift before the grinding stock comes off."""
        return self.x_E + self.gear.grinding_stock / (self.m_n * sin(self.alpha_n))

    @lazy
    def rho_a0(self) -> float:
        """Tip radius of the tool: the cutter's or else the rack's, but no more than fits on it."""
        cutter = self.gear.cutter
        rho = self.rho_fP if cutter is None or cutter.tip_radius is None else cutter.tip_radius
        return fitted_radius(self.gear, rho, self.m_n, self.alpha_n, self.h_fP, self.z_n / self.z)

    @property
    def d_Ff(self) -> float:
        """Root form diameter, where the involute starts."""
        return self.sign * math.hypot(2 * self.form_roll, self.d_b)

    @property
    def d_Fa(self) -> float:
        """Tip form diameter: where the involute ends, below any chamfer."""
        return self.d_a - 2 * self.gear.tip_chamfer

    @property
    def h(self) -> float:
        return (self.d_a - self.d_f) / 2

    @property
    def root_form_roll(self) -> float:
        """Roll length at which a rack-cut involute starts. Negative means undercut."""
        depth = self.h_fP - self.x_E - self.rho_fP * (1 - sin(self.alpha_n))
        return self.d * sin(self.alpha_t) / 2 - self.m_n * depth / sin(self.alpha_t)

    @lazy
    def generated_roll(self) -> float:
        """``root_form_roll`` for any tool. A ring without a cutter counts as cut to its root."""
        cutter, m_n = self.gear.cutter, self.m_n
        if cutter is None:
            to_root = -sqrt(max(self.d_fE**2 - self.d_b**2, 0)) / 2
            return self.root_form_roll if self.z > 0 else to_root
        shifts, teeth = cutter.profile_shift + self.x_E, cutter.teeth + self.z
        inv_w0 = inv(self.alpha_t) + 2 * tan(self.alpha_n) * shifts / teeth
        r_0 = cutter.teeth * self.d / (2 * self.z)
        r_b0 = r_0 * cos(self.alpha_t)
        centre = r_0 + m_n * (self.h_fP + cutter.profile_shift - self.rho_a0)
        if inv_w0 <= 0 or centre <= r_b0:
            raise InputError(
                "cannot generate this gear",
                key="cutter",
                remedy="Check its teeth and profile_shift.",
            )
        rounding = m_n * self.rho_a0 * sin(self.alpha_n) / sin(self.alpha_t)
        line = (r_b0 + self.d_b / 2) * tan(float(inverse_involute(inv_w0)))
        return line - sqrt(centre**2 - r_b0**2) - rounding

    @lazy
    def form_roll(self) -> float:
        """Roll length at which the involute starts, above what the tool's tip cuts away.

        A shaper cutter that undercuts is taken as a hob, which cuts away a little more.
        """
        undercut = (self.gear.rack.protuberance - self.gear.grinding_stock) / self.m_n
        if self.z < 0 or (self.generated_roll >= 0 and undercut <= 0):
            return self.generated_roll
        alpha, rho, r, r_b = self.alpha_n, self.rho_a0, self.d / 2, self.d_b / 2
        # Points of the tool's tip radius and of the protuberance's flank above it, in modules
        flank = math.radians(self.gear.rack.protuberance_angle or 0) if undercut > 0 else alpha
        arc, rise = np.linspace(flank, pi / 2, 200), np.linspace(0, self.h_fP * (undercut > 0), 200)
        half = np.append(rho * np.cos(arc), rho * cos(flank) + rise * tan(flank)) + pi / 4
        half += (max(undercut, 0) - rho) / cos(alpha) - (self.h_fP - rho) * tan(alpha)
        depth = np.append(rho * np.sin(arc), rho * sin(flank) - rise) + self.h_fP - rho - self.x_E
        # How far, as an angle, their paths cut below the involute on each circle
        roll = np.linspace(0, self.tip_roll, 400)
        height = r - self.m_n * depth
        square = r_b**2 + roll[:, None] ** 2 - height**2
        along = np.sqrt(np.maximum(square, 0))
        left = (pi - 2 * half) / self.z - np.abs(np.arctan2(along, height) - along / r)
        whole = self.thickness(self.d_b) / self.d_b - involute(np.arctan(roll / r_b))
        cut = whole - np.where(square >= 0, left, pi).min(axis=1)
        last = int(np.flatnonzero(cut[:-1] > 0).max(initial=0))
        return float(np.interp(0, cut[[last + 1, last]], roll[[last + 1, last]])) if last else 0.0

    @lazy
    def tip_roll(self) -> float:
        """Roll length from the base circle to the tip form circle."""
        return self.sign * sqrt(self.d_Fa**2 - self.d_b**2) / 2

    def thickness(self, diameter: float) -> float:
        """Transverse tooth thickness on a (signed) diameter, as cut."""
        half_angle = (pi / 2 + 2 * self.x_E * tan(self.alpha_n)) / self.z + inv(self.alpha_t)
        return diameter * (half_angle - inv(math.acos(self.d_b / diameter)))


def _generating_shift(g: GearGeometry) -> float:
    gear, z, m_n, alpha_n = g.gear, g.z, g.m_n, g.alpha_n
    if gear.span:
        # A ring's span lies across its spaces, so it grows as the teeth get thinner.
        zero = m_n * cos(alpha_n) * (pi * (gear.span.teeth - 0.5) + abs(z) * inv(g.alpha_t))
        return g.sign * (gear.span.length - zero) / (2 * m_n * sin(alpha_n))
    if gear.balls:
        D = gear.balls.diameter
        d_K = (g.sign * gear.balls.dimension - D) / (cos(pi / (2 * z)) if z % 2 else 1)
        if not 0 < g.d_b / d_K < 1:
            return math.inf
        angle = inv(math.acos(g.d_b / d_K)) - inv(g.alpha_t)
        return (z * angle - D / (m_n * cos(alpha_n)) + pi / 2) / (2 * tan(alpha_n))
    if gear.thickness_allowance is not None:
        return g.x + gear.thickness_allowance / (2 * m_n * tan(alpha_n))
    return g.x if gear.generating_shift is None else gear.generating_shift


def _check(g: GearGeometry) -> None:
    gear = g.gear
    if not -0.6 < g.x_E - g.x < 0.1:
        keys = ("span", "balls", "thickness_allowance", "generating_shift")
        raise InputError(
            f"means a generating shift of {g.x_E:.4g}, far from the nominal {g.x:g}",
            key=next(key for key in keys if getattr(gear, key) is not None),
            remedy="Check both: the generating shift lies a little below the profile shift.",
        )
    if abs(g.d_Fa) <= abs(g.d_b):
        raise InputError(
            f"the tip circle ({abs(g.d_Fa):.6g} mm) lies inside the base circle "
            f"({abs(g.d_b):.6g} mm)",
            key="tip_diameter",
            remedy="Give a larger tip diameter, or more teeth.",
        )
    if not g.m_n <= g.h <= 4 * g.m_n:
        raise InputError(
            f"makes the tooth {g.h / g.m_n:.3g} modules high",
            key="tip_diameter",
            remedy=f"Check it against the reference diameter, {abs(g.d):.6g} mm.",
        )
    if gear.internal and gear.cutter and gear.cutter.teeth >= gear.teeth:
        raise InputError(
            "does not fit into the ring", key="cutter.teeth", remedy="Give it fewer teeth."
        )
    _ = g.generated_roll  # refuses a cutter that cannot mesh with the gear
