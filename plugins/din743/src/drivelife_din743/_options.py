"""What users may write under ``options.din743``, and what a check reports."""

from __future__ import annotations

import math

import attrs

from drivelife.plugin import Setting, Symbol

from ._equations import EQUATIONS


@attrs.frozen
class Component:
    """One of the three nominal stresses, with its subscript and the symbol of its total factor."""

    tag: str
    name: str
    kind: str
    total_factor: str

    def stress(self, subscript: str) -> str:
        """The symbol of one of its stresses or strengths, such as sigma_bWK or tau_ta."""
        return f"{self.kind}_{self.tag}{subscript}"


AXIAL = Component("zd", "axial", "sigma", "K_sigma_zd")
BENDING = Component("b", "bending", "sigma", "K_sigma")
TORSION = Component("t", "torsion", "tau", "K_tau")
COMPONENTS = (AXIAL, BENDING, TORSION)


def _factor(part: int, name: str, unit: str = "", role: str = "") -> Symbol:
    return Symbol(unit, f"DIN 743-{part}, {name}", role=role)


def _result(part: int, name: str, unit: str = "", role: str = "") -> Symbol:
    return Symbol(unit, f"DIN 743-{part}, {name}", result=True, role=role)


def _of_component(c: Component) -> dict[str, Symbol]:
    tag = c.tag
    symbols = {
        f"alpha_{tag}": _factor(2, "stress concentration factor", role="stress concentration"),
        f"G_{tag}": _factor(2, "related stress gradient", "1/mm"),
        f"n_{tag}": _factor(2, "support factor", role="support"),
        f"r_f_{tag}": _factor(2, "corner radius with the structural radius", "mm"),
        f"beta_{tag}_dBK": _factor(2, "notch factor of the specimen"),
        f"K3_{tag}_d": _factor(2, "size factor of the notch in the part"),
        f"K3_{tag}_dBK": _factor(2, "size factor of the notch in the specimen"),
        f"beta_{tag}": _factor(2, "notch factor", role="notch"),
        c.total_factor: _factor(1, "total influence factor", role="design factor"),
        c.stress("W"): _factor(3, "material fatigue limit, with K1", "MPa", "material"),
        c.stress("WK"): _factor(1, "component fatigue limit, reversed", "MPa", "fatigue limit"),
        f"psi_{tag}": Symbol(
            "", "DIN 743-1, mean stress sensitivity", positive=False, role="mean stress"
        ),
        f"K2F_{tag}": _factor(1, "static support factor", role="plastic support"),
        f"gamma_F_{tag}": _factor(1, "rise of the yield point in a notch", role="plastic support"),
        c.stress("FK"): _factor(1, "component yield point", "MPa", "static strength"),
        c.stress("a"): _result(1, "amplitude of the highest step", "MPa", "stress"),
        c.stress("m"): _result(1, "mean stress of that step", "MPa"),
        c.stress("ADK"): _factor(1, "endurable amplitude at that step's mean", "MPa"),
        f"N_{tag}": _result(4, "cycles in the life"),
        f"q_{tag}": _factor(4, "exponent of the S-N curve"),
        f"nu_{tag}": _result(4, "shape of the spectrum"),
        f"K_K_{tag}": _factor(4, "spectrum factor", role="life"),
        f"K_N_{tag}": _factor(4, "rise of the strength at finite life", role="life"),
        c.stress("ANK"): _result(4, "endurable amplitude in the life", "MPa", "fatigue strength"),
        c.stress("max"): _result(1, "nominal stress under the worst load", "MPa", "stress"),
        f"a_{tag}": _result(
            1, "stress over strength, times the required safety", "", "utilisation"
        ),
    }
    return {key: attrs.evolve(s, source=f"{s.source}, {c.name}") for key, s in symbols.items()}


_SYMBOLS = {
    "d": _result(1, "diameter of the nominal stresses", "mm"),
    "d_i": _result(1, "bore", "mm"),
    "D": _result(2, "larger diameter at the notch", "mm"),
    "r": _result(2, "notch radius", "mm"),
    "Rz": _result(2, "roughness", "µm"),
    "d_eff": _factor(2, "diameter at heat treatment; by default the shaft's largest", "mm"),
    "sigma_B_dB": _factor(3, "tensile strength at the reference diameter", "MPa"),
    "sigma_S_dB": _factor(3, "yield strength at the reference diameter", "MPa"),
    "K1_tensile": _factor(2, "technological size factor of the tensile strength", role="size"),
    "K1_yield": _factor(2, "technological size factor of the yield strength", role="size"),
    "sigma_B": _factor(2, "tensile strength in the component", "MPa", "material"),
    "sigma_S": _factor(2, "yield strength in the component", "MPa", "material"),
    "rho": _factor(2, "structural radius", "mm"),
    "K2": _factor(2, "geometric size factor of bending and torsion", role="size"),
    "K_F_sigma": _factor(2, "roughness factor, normal stress", role="surface"),
    "K_F_tau": _factor(2, "roughness factor, shear stress", role="surface"),
    "K_V": _factor(2, "surface treatment factor", role="surface"),
    "sigma_mv": _result(1, "equivalent mean stress of the highest step", "MPa", "mean stress"),
    "tau_mv": _result(1, "equivalent mean shear stress of the highest step", "MPa", "mean stress"),
    "N_D": _factor(4, "cycles at the knee of the S-N curve"),
    "D_M": _factor(4, "effective damage sum"),
    "sigma_B_Rand": _factor(1, "tensile strength of the hard layer", "MPa"),
    "safety": _result(1, "strength over stress, all stresses combined"),
    "S_yield": _result(1, "safety against yield under a hard layer"),
    "S_crack": _result(1, "safety against a crack in the hard layer"),
    **{name: symbol for c in COMPONENTS for name, symbol in _of_component(c).items()},
}
# What a given value cannot go beyond, on the side where it would flatter. The limits are our own.
_BOUNDS = {
    (1, math.inf): "alpha_zd alpha_b alpha_t",
    (0.8, math.inf): "beta_zd beta_b beta_t beta_zd_dBK beta_b_dBK beta_t_dBK",
    (0, 1.1): "K1_tensile K1_yield K2 K_F_sigma K_F_tau",
    (0, 1.4): "K2F_zd K2F_b K2F_t gamma_F_zd gamma_F_b gamma_F_t",
    (0, 2): "D_M",
    (0, 3.5): "K_V",
}
_LIMITS = {symbol: limits for limits, symbols in _BOUNDS.items() for symbol in symbols.split()}
SYMBOLS = {
    name: attrs.evolve(s, equation=EQUATIONS.get(name, ""), limits=_LIMITS.get(name))
    for name, s in _SYMBOLS.items()
}

SETTINGS = {
    "load_case": Setting(2, choices=(1, 2)),
    "steel_group": Setting(
        choices=(
            "structural",
            "quenched-tempered",
            "case-hardening",
            "case-hardening-CrNiMo",
            "nitriding",
        )
    ),
}
