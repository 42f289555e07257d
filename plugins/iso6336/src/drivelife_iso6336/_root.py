"""Stress and strength of a root."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from drivelife import InputError
from drivelife.fatigue import SNCurve
from drivelife.geometry import GearGeometry
from drivelife.plugin import NotRatedError, ToothStress

from . import _life, bending, root_geometry
from ._distribution import LoadFactors
from ._kept import fixed
from ._mesh import Mesh
from ._numbers import anywhere, everywhere
from ._tables import properties

_BY_HAND = "give Y_F, Y_S and q_s under options.iso6336"

# Stock in the fillet counts up to this many modules. More leaves a step like a notch.
_SMALL_STEP = 0.05


def rate(mesh: Mesh, *, static: bool) -> ToothStress:
    root = _Root(mesh)
    # First, so that nothing else that keeps the root from being rated hides a thin rim
    _ = root.Y_B
    stress, K_V = mesh.at_load(_stress, _stress, mesh, root)
    key = _strength, static or (float(mesh.contact.cycles),)
    curve, reversal = mesh.once(key, _strength, mesh, root, static)
    return ToothStress(mesh.each(stress), curve, reversal=reversal, dynamic_factor=mesh.each(K_V))


def _stress(mesh: Mesh, root: _Root) -> tuple[Any, Any]:
    """sigma_F, and the K_V in it."""
    F_t, K, K_V = mesh.for_both(_load)
    nominal = mesh.trace("sigma_F0", F_t * root.stress_per_force)
    return mesh.trace("sigma_F", nominal * K), K_V


def _load(mesh: Mesh) -> tuple[Any, Any, Any]:
    """F_t, the product of the load factors, and the K_V in it."""
    loads = LoadFactors(mesh)
    return mesh.F_t, loads.root, loads.K_V


def _strength(mesh: Mesh, root: _Root, static: bool) -> tuple[SNCurve, Any]:
    """The curve, and the weight of a load on the other flank."""
    trace, gear = mesh.trace, mesh.contact.gear
    limit = mesh.own.sigma_Flim * trace("Y_ST", 2.0)
    influences: dict[str, _life.Influence] = {
        "Y_deltarelT": (root.notch_sensitivity, root.static_notch_sensitivity),
        "Y_RrelT": (root.surface_factor, None),
        "Y_X": (lambda: bending.size_factor(mesh.own.kind, gear.m_n), None),
    }
    # A given Y_M holds for every cycle. Otherwise the core finds each cycle's own from `reversal`.
    Y_M = trace("Y_M", root.static_mean_stress_factor) if static else trace.given("Y_M")
    reversal = bending.reversal_weight(root.mean_stress_ratio(static=False)) if Y_M is None else 0.0
    strength = _life.static_strength if static else _life.fatigue_strength
    curve = strength(mesh, "root", limit if Y_M is None else limit * Y_M, influences)
    return _life.read_only(curve), reversal


def _shift(g: GearGeometry, edition: int) -> float:
    """In 2006 the nominal shift serves, unless the tooth is thinned by more than 0.05 modules."""
    return g.x_E if edition == 2019 or 2 * (g.x - g.x_E) * math.tan(g.alpha_n) > 0.05 else g.x


def _section(g: GearGeometry, edition: int, s_pr: float) -> root_geometry.Section:
    cutter = g.gear.cutter
    tooth = (g.z_n, _shift(g, edition), g.alpha_n, g.h_fP, g.rho_a0, s_pr / g.m_n)
    if cutter and edition == 2019:
        z_0 = cutter.teeth * g.z_n / g.z
        return root_geometry.shaped_section(*tooth, z_0=z_0, x_0=cutter.profile_shift)
    if cutter and g.z < 0:
        return root_geometry.ring_section(*tooth, z_0=cutter.teeth, x_0=cutter.profile_shift)
    return root_geometry.hobbed_section(*tooth)


class _Root:
    """The factors of one gear's root in one mesh, and the dimensions that they share."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh, self._trace, self._g = mesh, mesh.trace, mesh.contact.gear
        self.name, self.once = mesh.own.name, mesh.once
        self._eps_alpha_n = mesh.pair.eps_alpha / math.cos(self._g.beta_b) ** 2

    @fixed
    def Y_B(self) -> Any:
        rim = self.rim
        origin = "computed" if rim else "default"
        return self._trace("Y_B", lambda: self.rim_factor(rim), origin=origin)

    @fixed
    def stress_per_force(self) -> Any:
        """sigma_F0 / F_t."""
        mesh, pair, gear, trace = self._mesh, self._mesh.pair, self._g, self._trace
        beside, shift = (gear.b - pair.b) / 2, pair.face_centre(gear)
        left, right = min(max(beside - shift, 0), gear.m_n), min(max(beside + shift, 0), gear.m_n)
        b_F = trace("b_F", min(gear.b, pair.b + (left + right)))
        Y = trace("Y_F", self.form_factor) * self.Y_S
        Y = Y * trace(
            "Y_beta", bending.helix_angle_factor(pair.eps_beta, gear.beta, edition=mesh.edition)
        )
        return Y * self.Y_B * trace("Y_DT", self.deep_tooth_factor) / (b_F * gear.m_n)

    @fixed
    def _dimensions(self) -> tuple[Any, Any, Any, Any]:
        """s_Fn, rho_F and h_Fe in mm, and alpha_Fen."""
        g, trace, edition = self._g, self._trace, self._mesh.edition
        gear = g.gear
        if gear.internal and gear.cutter is None:
            thin = self.rim is not None and self.rim < 3.5 * g.m_n
            raise NotRatedError(
                ("its thin rim weakens the root, and " if thin else "")
                + "a ring's root has the shape that its cutter leaves; give cutter = "
                f"{{ teeth = …, tip_radius = … }} in [gears.{gear.name}]",
                code="thin-rim" if thin else None,
            )
        if gear.cutter:
            stated = gear.cutter.tip_radius is not None
            trace("rho_a0", g.rho_a0, origin="given" if stated else "default")
        section = _section(g, edition, self._undercut())
        addendum = (self._mesh.pair.d_Na(g) - g.d) / (2 * g.m_n)
        load = root_geometry.load_point(
            g.z_n, _shift(g, edition), g.alpha_n, addendum, self._eps_alpha_n
        )
        s_Fn, rho_F = trace("s_Fn", g.m_n * section.s_Fn), trace("rho_F", g.m_n * section.rho_F)
        h_Fe = trace("h_Fe", g.m_n * (load.radius - section.radius))
        alpha_Fen = np.radians(trace("alpha_Fen", np.degrees(load.alpha_Fen)))
        if not everywhere((s_Fn > 0) & (rho_F > 0) & (h_Fe > 0) & (np.cos(alpha_Fen) > 0)):
            raise NotRatedError(
                f"method B finds no critical section in this root; check the tool, or {_BY_HAND}",
                code="tooth-form",
            )
        return s_Fn, rho_F, h_Fe, alpha_Fen

    def _undercut(self) -> float:
        """s_pr. It is negative where the fillet keeps stock, unless a notch is ground into it."""
        gear, trace = self._g.gear, self._trace
        kept = _SMALL_STEP * self._g.m_n if trace.given("t_g") is None else 0.0
        s_pr = max(gear.rack.protuberance - gear.grinding_stock, -kept)
        return float(trace("s_pr", s_pr)) if gear.rack.protuberance or s_pr else 0.0

    @fixed
    def _q_s(self) -> Any:
        def of_section() -> Any:
            s_Fn, rho_F, _, _ = self._dimensions
            return s_Fn / (2 * rho_F)

        return self._trace("q_s", of_section)

    def form_factor(self) -> Any:
        s_Fn, _, h_Fe, alpha_Fen = self._dimensions
        Y_F = bending.form_factor(h_Fe, s_Fn, alpha_Fen, self._g.alpha_n, self._g.m_n)
        if self._mesh.edition == 2006:
            return Y_F
        f_eps = bending.load_distribution_factor(self._eps_alpha_n, self._mesh.pair.eps_beta)
        return Y_F * self._mesh("f_eps", f_eps)

    @fixed
    def Y_S(self) -> Any:
        def from_fillet() -> Any:
            (s_Fn, _, h_Fe, _), q_s = self._dimensions, self._q_s
            if not everywhere((q_s >= 1) & (q_s < 8)):
                self._trace.warn(
                    f"the notch parameter q_s is {np.max(q_s):.3g}, and Y_S holds for 1 to 8"
                )
            if anywhere(q_s >= 8):
                self._trace.block(
                    "sharp-fillet",
                    "the fillet is sharper than ISO 6336-3 covers; round the tool's tip, or give "
                    "Y_S from an analysis",
                )
            return bending.stress_correction_factor(h_Fe, s_Fn, q_s) * self._grinding_notch()

        return self._trace("Y_S", from_fillet)

    def _grinding_notch(self) -> Any:
        gear, t_g, rho_g = self._g.gear, self._trace.given("t_g"), self._trace.given("rho_g")
        if t_g is None and rho_g is None:
            if gear.grinding_stock > gear.rack.protuberance:
                self._trace.warn(
                    "the grinding stock exceeds the protuberance, which may leave a notch in the "
                    "fillet; give its depth t_g and radius rho_g under options.iso6336"
                )
            return 1.0
        if t_g is None or rho_g is None or anywhere(t_g >= 4 * rho_g):
            raise InputError(
                f"the grinding notch of '{gear.name}' needs both t_g and rho_g, with t_g < 4 rho_g",
                key="options.iso6336.t_g",
                remedy="Give both, or Y_S.",
            )
        return bending.grinding_notch_factor(t_g, rho_g)

    @property
    def rim(self) -> float | None:
        mesh = self._mesh
        rim: float | None = mesh.own.blank.rim_thickness
        if rim is None and mesh.own in mesh.pinions and mesh.trace.setting("keyed_pinion"):
            mounting = mesh.contact.mounting
            if mounting and mounting.shaft_diameter:
                return float(max((self._g.d_f - mounting.shaft_diameter) / 2, 0.01 * self._g.m_n))
        return rim

    def rim_factor(self, rim: float | None) -> Any:
        g = self._g
        for warning in self._mesh.own.blank.warnings:
            self._trace.warn(warning)
        if rim is None:
            return 1.0
        unit, least = (g.m_n, 1.75) if g.gear.internal else (g.h, 0.5)
        if self._trace("s_R", rim) <= least * unit:
            raise NotRatedError(
                f"its rim has {rim:.3g} mm, and ISO 6336-3 needs one of more than "
                f"{least * unit:.4g} mm; thicken it, or give Y_B from an analysis under "
                "options.iso6336",
                code="thin-rim",
            )
        return bending.rim_thickness_factor(rim / unit, internal=g.gear.internal)

    def deep_tooth_factor(self) -> Any:
        mesh, factor = self._mesh, bending.deep_tooth_factor(self._eps_alpha_n)
        earned = factor < 1 and mesh.setting("relief_suits_load") and mesh.accuracy("Y_DT") <= 4
        return factor if earned else 1.0

    def _by_strength(self, factor: Callable[[Any], Any]) -> Any:
        """The material's strength; if unknown, the end of the table with the lower ``factor``."""
        material, layer = self._mesh.own.material, properties(self._mesh.own.kind)["slip_layer"]
        if "by" not in layer:
            return math.nan
        if (known := getattr(material, layer["by"])) is not None:
            return known
        worst = min(layer["at"][0], layer["at"][-1], key=lambda end: float(np.min(factor(end))))
        self._trace.warn(
            f"Y_deltarelT takes the worst {layer['by']} of its kind; give that of '{material.name}'"
        )
        return worst

    def notch_sensitivity(self) -> Any:
        kind = self._mesh.own.kind

        def factor(strength: float) -> Any:
            return bending.notch_sensitivity_factor(self._q_s, bending.slip_layer(kind, strength))

        rho = self._trace("rho_prime", lambda: bending.slip_layer(kind, self._by_strength(factor)))
        return bending.notch_sensitivity_factor(self._q_s, rho)

    def static_notch_sensitivity(self) -> Any:
        kind = self._mesh.own.kind

        def factor(strength: float) -> Any:
            return bending.static_notch_sensitivity_factor(kind, self.Y_S, strength)

        ductile = "ductile" in properties(kind)["static_notch"]
        return factor(self._by_strength(factor) if ductile else math.nan)

    def surface_factor(self) -> Any:
        Rz = self._mesh.own.needs("root_roughness", "Y_RrelT")
        if Rz > 1000:
            raise InputError(
                f"{Rz:g} µm is no roughness of a gear",
                key=f"gears.{self._g.gear.name}.root_roughness",
                remedy="Give Rz in µm.",
            )
        if Rz > 40:
            self._trace.warn(f"Y_RrelT ends at Rz = 40 µm, and is extended to {Rz:g} µm")
            self._trace.block(
                "rough-root",
                "the root is rougher than ISO 6336-3 covers; finish it, or give Y_RrelT from tests",
            )
        return bending.surface_factor(self._mesh.own.kind, Rz)

    def mean_stress_ratio(self, *, static: bool) -> Any:
        own, symbol = self._mesh.own, "M_static" if static else "M"
        peened = own.material.shot_peened
        M = self._trace(
            symbol, bending.mean_stress_ratio(own.kind, self.Y_S, shot_peened=peened, static=static)
        )
        if anywhere((M < 0) | (M > 1)):
            raise InputError(
                "is out of range", key=f"options.iso6336.{symbol}", remedy="Give 0 to 1."
            )
        return M

    def static_mean_stress_factor(self) -> Any:
        """An idler's or a planet's root meets the peak load from both sides."""
        contact = self._mesh.contact
        engagements = contact.case.train.engagements(self._g.gear.name)
        loads = {
            name: e.unit_torques[0] / contact.case.train.pairs[name].b
            for name, e in engagements.items()
            if e.ratio
        }
        own = loads.get(contact.mesh.name, 0)
        opposite = [-load / own for load in loads.values() if load * own < 0]
        if not opposite:
            return 1.0
        ratio = self._trace("r_M", max(opposite))
        return bending.mean_stress_factor(self.mean_stress_ratio(static=True), ratio)
