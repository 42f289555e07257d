"""What users may write under ``options.agma``, and what a check reports."""

import math

import attrs

from drivelife.plugin import Setting, Symbol

from ._equations import EQUATIONS

_STANDARD, _GEOMETRY = "ANSI/AGMA 2001-D04", "AGMA 908-B89"


def _factor(name: str, unit: str = "", source: str = _STANDARD) -> Symbol:
    return Symbol(unit, f"{source}, {name}")


def _result(name: str, unit: str = "", source: str = _STANDARD) -> Symbol:
    return Symbol(unit, f"{source}, {name}", result=True)


_SYMBOLS = {
    "safety": _result("strength over stress, under one load"),
    "d_w1": _result("operating pitch diameter of the pinion", "mm"),
    "b": _result("net face width of the narrower gear", "mm"),
    "F_t": _result("transmitted load at the operating pitch circle", "N"),
    "v_t": _result("pitch line velocity", "m/s"),
    "K_o": _factor("overload factor"),
    "K_gamma": _factor("mesh load factor", source="ANSI/AGMA 2101-E25"),
    "A_v": _factor("transmission accuracy number; by default the ISO 1328 class"),
    "Q_v": _factor("quality number of earlier editions, 17 - A_v"),
    "A_v_mesh": _result("curve of K_v: the coarser gear's A_v, and at least 6"),
    "K_v": _factor("dynamic factor"),
    "K_s": _factor("size factor"),
    "C_mc": _factor("lead correction factor"),
    "C_pf": _factor("pinion proportion factor"),
    "C_pm": _factor("pinion proportion modifier"),
    "C_ma": _factor("mesh alignment factor"),
    "C_e": _factor("mesh alignment correction factor"),
    "K_m": _factor("load distribution factor, empirical method"),
    "m_B": _result("backup ratio of the rim"),
    "K_B": _factor("rim thickness factor"),
    "C_f": _factor("surface condition factor"),
    "E_1": _result("Young's modulus of the pinion", "MPa"),
    "E_2": _result("Young's modulus of the wheel", "MPa"),
    "nu_1": _result("Poisson's ratio of the pinion"),
    "nu_2": _result("Poisson's ratio of the wheel"),
    "Z_E": _factor("elastic coefficient C_p", "√MPa"),
    "m_p": _result("transverse contact ratio", source=_GEOMETRY),
    "m_F": _result("axial contact ratio", source=_GEOMETRY),
    "m_N": _result("load sharing ratio", source=_GEOMETRY),
    "C_psi": _result("helical overlap factor", source=_GEOMETRY),
    "rho_1": _result("radius of curvature of the pinion", "mm", _GEOMETRY),
    "rho_2": _result("radius of curvature of the wheel", "mm", _GEOMETRY),
    "I": _factor("pitting resistance geometry factor", source=_GEOMETRY),
    "s_F": _result("tooth thickness at the critical section", "mm", _GEOMETRY),
    "h_F": _result("height of the Lewis parabola", "mm", _GEOMETRY),
    "rho_F": _result("least radius of the fillet", "mm", _GEOMETRY),
    "K_f": _result("stress correction factor", source=_GEOMETRY),
    "C_h": _result("helical factor", source=_GEOMETRY),
    "Y": _result("tooth form factor", source=_GEOMETRY),
    "J": _factor("bending strength geometry factor", source=_GEOMETRY),
    "K_u": Symbol("", "I or J as tabulated, over that of the pair as it runs", result=True),
    "sigma_F": _result("bending stress number s_t", "MPa"),
    "sigma_H": _result("contact stress number s_c", "MPa"),
    "material_grade": _result("metallurgical grade; by default 1, 2, 3 for ML, MQ, ME"),
    "s_at": _factor("allowable bending stress number", "MPa"),
    "s_ac": _factor("allowable contact stress number", "MPa"),
    "Y_N": _factor("stress cycle factor for bending, at N_L"),
    "Z_N": _factor("stress cycle factor for pitting, at N_L"),
    "Y_N_static": _factor("level start of the Y_N curve, up to 1e3 cycles; no yield check"),
    "Z_N_static": _factor("level start of the Z_N curve, up to 1e4 cycles"),
    "R_a1": _factor("flank roughness of the pinion; by default Rz / 6", "µm"),
    "C_H": _factor("hardness ratio factor"),
    "K_T": _factor("temperature factor"),
    "K_R": _factor("reliability factor"),
    "P": _result("transmitted power, at the load's shaft", "kW"),
    "P_at": _result("allowable power for bending at the required safety", "kW"),
    "P_ac": _result("allowable power for pitting at the required safety", "kW"),
    "P_atu": _result("allowable power for bending at unity service factor", "kW"),
    "P_acu": _result("allowable power for pitting at unity service factor", "kW"),
    "K_SF": _result("service factor for bending"),
    "C_SF": _result("service factor for pitting"),
}

# The symbols that play each part, by which methods are compared and build on each other
_PARTS = {
    "nominal force": "F_t",
    "application": "K_o",
    "sharing among planets": "K_gamma",
    "dynamics": "K_v",
    "load distribution": "K_m",
    "tooth form": "J I",
    "rim": "K_B",
    "elasticity": "Z_E",
    "stress": "sigma_F sigma_H",
    "material": "s_at s_ac",
    "life": "Y_N Z_N",
    "size": "K_s",
    "surface and film": "C_f",
    "hardness ratio": "C_H",
    "temperature and reliability": "K_T K_R",
}
_ROLES = {symbol: role for role, symbols in _PARTS.items() for symbol in symbols.split()}
# What a given value cannot go beyond, on the side where it would flatter. The limits are our own.
_BOUNDS = {
    (1, math.inf): "K_T K_B K_SF C_SF",
    (0.7, math.inf): "K_R",
    (0, 1): "J",
    (0, 1.5): "C_H Z_N Z_N_static",
    (0, 4): "Y_N Y_N_static",
    (0, 900): "s_at",
    (0, 2500): "s_ac",
}
_LIMITS = {symbol: limits for limits, symbols in _BOUNDS.items() for symbol in symbols.split()}
SYMBOLS = {
    name: attrs.evolve(
        s, role=_ROLES.get(name, ""), equation=EQUATIONS.get(name, ""), limits=_LIMITS.get(name)
    )
    for name, s in _SYMBOLS.items()
}

SETTINGS = {
    "grade": Setting(choices=(1, 2, 3)),
    "service": Setting("general", choices=("general", "critical")),
    "alignment_class": Setting(
        "commercial", choices=("open", "commercial", "precision", "extra-precision")
    ),
    "adjusted_at_assembly": Setting(False),
    "tip_load": Setting(False),
    "buttressed": Setting(False),
    "hardening_pattern": Setting(choices=("A", "B")),
    "nitriding_steel": Setting(
        "nitrided-alloy",
        choices=("nitrided-alloy", "nitrided-chrome", "nitralloy-135m", "nitralloy-n"),
    ),
}
