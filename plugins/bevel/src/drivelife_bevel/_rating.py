"""What the methods have in common: the facts of one gear in its mesh, and how they are asked."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from typing import Any, cast

import numpy as np

from drivelife import InputError, Material
from drivelife.plugin import (
    Contact,
    Extension,
    GearMethod,
    Setting,
    Symbol,
    Trace,
    elastic_constants,
)

from ._cones import Num
from ._geometry import Cone, Pair
from ._missing import missing
from ._seat_rules import is_overhung, rim_doubts

# Fully reversed bending leaves 70 % of the strength.
REVERSAL = 1 / 0.7 - 1
# 58 HRC and 660 HV name the same limit, and convert 1 % apart.
CONVERSION = 0.02
# Only a hardened surface has more, in HV.
HARDENED = 500

Entries = Mapping[str, tuple[str, str]]

_GEOMETRY = {
    "delta": ("deg", "= pitch angle"),
    "R_e": ("mm", "= outer cone distance"),
    "R_m": ("mm", "= mean cone distance"),
    "m_et": ("mm", "= outer transverse module"),
    "m_mn": ("mm", "= mean normal module"),
    "d_e": ("mm", "= outer pitch diameter"),
    "d_m": ("mm", "= mean pitch diameter"),
    "b": ("mm", "= face width that both gears share"),
    "alpha_n": ("deg", "= normal pressure angle of the loaded flank"),
    "beta_m": ("deg", "= mean spiral angle"),
    "x_hm": ("", "= profile shift"),
    "x_sm": ("", "= thickness shift, with the backlash"),
    "h_am": ("mm", "= mean addendum"),
    "h_fm": ("mm", "= mean dedendum"),
    "safety": ("", "= strength over stress, under one load"),
    "rho_a0": ("mm", "= edge radius of the tool"),
}


# What a given value cannot go beyond, on the side where it would flatter. The limits are our own.
_BOUNDS = {
    (0, 1): "Y_M J",
    (0, 1.1): "Z_X Y_X",
    (0, 1.5): "Z_L Z_v Z_R Z_W Z_W_static Y_RrelT Y_deltarelT C_H",
    (0, 2): "Z_NT Z_NT_static C_L C_L_static",
    (0, 3): "Y_ST Y_NT Y_NT_static K_L K_L_static",
    (0, 1000): "sigma_Flim s_at",
    (0, 2500): "sigma_Hlim s_ac",
}
_LIMITS = {symbol: limits for limits, symbols in _BOUNDS.items() for symbol in symbols.split()}


def declared(
    documents: Mapping[str, Entries], parts: Mapping[str, str], equations: Mapping[str, str]
) -> dict[str, Symbol]:
    """Symbols from (unit, meaning) by document, and from the symbols that play each part.

    A leading "=" marks a result, which cannot be given, and a "0" a value that may be zero.
    """
    roles = {symbol: role for role, symbols in parts.items() for symbol in symbols.split()}
    return {
        name: Symbol(
            unit,
            f"{document}, {meaning.lstrip('=0 ')}",
            positive=meaning[0] != "0",
            result=meaning[0] == "=",
            role=roles.get(name, ""),
            equation=equations.get(name, ""),
            limits=_LIMITS.get(name),
        )
        for document, entries in {"ISO 23509": _GEOMETRY, **documents}.items()
        for name, (unit, meaning) in entries.items()
    }


class BevelMethod(GearMethod):
    kind = "bevel"
    modes = {
        "bending": "root",
        "pitting": "flank",
        "static-bending": "static-root",
        "static-pitting": "static-flank",
    }
    reliability = 0.99


class Member:
    """One gear. Its values go on its own ``trace``, and warnings on the check.

    What the project says of its material for cylindrical gears, under the options of ``sibling``,
    holds here too.
    """

    def __init__(self, contact: Contact, cone: Cone, trace: Trace, sibling: Extension) -> None:
        self.cone, self.gear, self.trace, self.warn = cone, cone.gear, trace, contact.trace.warn
        self.material: Material = contact.case.project.materials[cone.gear.material]
        self._case, self._sibling = contact.case, trace.of(sibling)

    def needs(self, fact: str, instead: str = "") -> Any:
        """A fact of the gear or of its material, unless the symbol ``instead`` is given."""
        of_gear = hasattr(self.gear, fact)
        owner, table = (self.gear, "gears") if of_gear else (self.material, "materials")
        if (value := getattr(owner, fact)) is None:
            other = f", or {instead} under options.{self.trace.extension.namespace}"
            remedy = f"Give it{other if instead else ''}."
            return missing(self._case, f"{table}.{owner.name}.{fact}", remedy)
        return value

    def of_material(self, symbol: str, value: Any, origin: str = "computed") -> Any:
        """Trace a value that the sibling's options may also give."""
        if self.trace.given(symbol) is None and (stated := self._sibling.given(symbol)) is not None:
            value, origin = stated, "given"
        return self.trace(symbol, value, origin=origin)

    def setting(self, name: str) -> Any:
        """A setting that the sibling's options may also make."""
        own = self.trace.setting(name)
        if is_stated(self.trace, name):
            return own
        theirs = self._sibling.setting(name)
        self.trace.include(self._sibling)
        return theirs

    def is_softer_than(self, least: float, scale: str = "HV") -> bool:
        hardness = self.material.hardness
        return bool(hardness and hardness.to(scale) < (1 - CONVERSION) * least)


def is_stated(trace: Trace, setting: str) -> bool:
    found = trace.settings.get(setting)
    return found is not None and found.origin == "given"


def sibling(namespace: str, symbols: Mapping[str, Symbol], settings: Mapping[str, Setting]) -> Any:
    """Reads some keys of another plugin's options, where that plugin is installed."""
    facts = {"name": namespace, "namespace": namespace, "symbols": symbols, "settings": settings}
    return type("Sibling", (Extension,), facts)()


class Mesh:
    """One gear's side of a mesh under arrays of loads. Calling it traces a value of both gears."""

    def __init__(self, contact: Contact, mode: str) -> None:
        self.contact, self.trace, self.warn = contact, contact.trace, contact.trace.warn
        self.pair, self.cone = cast(Pair, contact.pair), cast(Cone, contact.gear)
        self.static = mode.startswith("static")
        engagement = contact.case.train.engagements(self.cone.name)[contact.mesh.name]
        concave = self.cone.concave(1) * engagement.torque(*contact.operating_points)
        # Where the coast side is loaded: the pinion's convex flank, and the wheel's concave one
        self.coasts = concave < 0 if contact.is_pinion else concave > 0
        self.alpha_n = self.by_side(*self.pair.alphas)
        self._trace_geometry()
        if mode.endswith("bending"):
            for doubt in rim_doubts(contact.case.project, self.pair, self.cone):
                self.warn(doubt)

    def __call__(self, symbol: str, value: Any, origin: str = "computed") -> Any:
        given = self.contact.given(symbol)
        if given is None:
            return self.trace(symbol, value, origin=origin)
        if (symbol.startswith("K_") or symbol == "C_xc") and np.any(given < 1):
            self.trace.block(
                "factor-below-1",
                f"the given {symbol} is below 1; if it comes from a source that divides by it, "
                "give its reciprocal",
            )
        return given

    def curvature_factor(self, symbol: str, value: Num, origin: str = "computed") -> Num:
        """It divides the root's load, so it is a high one that flatters."""
        factor = self(symbol, value, origin)
        if np.any(factor > 1.15):
            raise InputError(
                f"is {np.max(factor):g}, and divides the root's stress",
                key=f"options.{self.trace.extension.namespace}.{symbol}",
                remedy="Give 1 to 1.15.",
            )
        return factor

    def warn_of_options_for(self, namespace: str, shared: Collection[str] = ()) -> None:
        """Factors under that ``namespace`` that would seem to hold here, but do not."""
        project, own = self.contact.case.project, self.trace.extension
        owners = (project, project.materials[self.cone.gear.material], self.cone.gear)
        stated = {key for o in (*owners, self.pair.mesh) for key in o.options.get(namespace, ())}
        ours = {key for o in (*owners, self.pair.mesh) for key in o.options.get(own.namespace, ())}
        if lost := sorted(stated.intersection(own.symbols).difference(shared, ours)):
            self.warn(
                f"bevel gears do not take {', '.join(lost)} from options.{namespace}; theirs "
                f"stand under options.{own.namespace}"
            )

    def by_side(self, drive: Num, coast: Num) -> Num:
        return drive if drive == coast else np.where(self.coasts, coast, drive)

    def setting(self, name: str) -> Any:
        """One of the mesh, which either gear may make."""
        own, mate = self.trace.setting(name), self.contact.mate_trace
        mates = mate.setting(name)
        return mates if is_stated(mate, name) and not is_stated(self.trace, name) else own

    def application(self, symbol: str) -> Num:
        """The application factor, or what takes its place under the peak, times K_gamma."""
        K_A, K_gamma = self.contact.load_factors(symbol)
        return (self.contact.static_factor(K_A) if self.static else K_A) * K_gamma

    def overhung(self) -> int:
        """How many of both gears are."""
        found = {c.name: is_overhung(self.contact.case.project, c.gear) for c in self.pair.cones}
        for name in (name for name, known in found.items() if known is None):
            self.warn(
                f"'{name}' is taken as overhung; give its position and bearings, or overhung = "
                "true or false"
            )
        for cone in self.pair.cones:
            if cone.gear.overhung is False and found[cone.name]:
                self.warn(
                    f"'{cone.name}' says overhung = false, but lies outside its bearings, and is "
                    "taken as overhung"
                )
        return sum(known is not False for known in found.values())

    def elasticity_factor(self, *members: Member) -> Num:
        """Z_E in √MPa."""
        constants = [elastic_constants(m.material, m.trace) for m in members]
        if any(np.any(nu > 0.5) for _, nu in constants):
            key = f"options.{self.trace.extension.namespace}.nu"
            raise InputError("is above 0.5", key=key, remedy="Steel has 0.3.")
        return 1 / np.sqrt(np.pi * sum((1 - nu**2) / E for E, nu in constants))

    def metric(self, symbol: str, value: Num, largest: float, inch_unit: str) -> Num:
        """Refuse a figure in inch units that was given without its unit."""
        if np.any(value > largest):
            raise InputError(
                f"{np.max(value):g} is too large for a metric value",
                key=f"options.{self.trace.extension.namespace}.{symbol}",
                remedy=f'If it is in {inch_unit}, write "{np.max(value):g} {inch_unit}".',
            )
        return value

    def _trace_geometry(self) -> None:
        pair, cone = self.pair, self.cone
        gears = [c.gear for c in pair.cones]

        def origin(key: str) -> str:
            if getattr(cone.gear, key) is not None:
                return "given"
            return "computed" if any(getattr(g, key) is not None for g in gears) else "default"

        for symbol, value in (
            ("delta", math.degrees(cone.delta)),
            ("R_e", pair.R_e),
            ("R_m", pair.R_m),
            ("m_et", pair.m_et),
            ("m_mn", pair.m_mn),
            ("d_e", cone.diameter(pair.R_e)),
            ("d_m", cone.d),
            ("b", pair.b),
            ("h_am", cone.h_am),
            ("h_fm", cone.h_fm),
        ):
            self.trace(symbol, value)
        self.trace("alpha_n", np.degrees(self.alpha_n), origin=origin("pressure_angle"))
        self.trace("beta_m", math.degrees(pair.beta_m), origin=origin("spiral_angle"))
        self.trace("x_hm", cone.x_hm, origin=origin("profile_shift"))
        thinned = pair.mesh.backlash or pair.mesh.transverse_backlash
        self.trace("x_sm", cone.x_sm, origin="computed" if thinned else origin("thickness_shift"))

    def warn_of_usual_shift(self) -> None:
        pinion = self.pair.pinion
        if pinion.x_hm > 0.01 and all(c.gear.profile_shift is None for c in self.pair.cones):
            self.warn(
                f"'{pinion.name}' is taken to have the usual profile shift of {pinion.x_hm:.3f}; "
                "give its profile_shift"
            )
