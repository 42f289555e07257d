"""What users may write under ``options.fkm``, and what a check reports."""

from __future__ import annotations

import math

import attrs

from drivelife.plugin import Setting, Symbol

from ._equations import EQUATIONS


@attrs.frozen
class Component:
    """One of the four nominal stresses, with the subscript that the guideline gives it."""

    tag: str
    name: str
    shear: bool

    @property
    def kind(self) -> str:
        return "tau" if self.shear else "sigma"

    def stress(self, subscript: str) -> str:
        """The symbol of one of its stresses or strengths, such as S_WK_b or T_WK_t."""
        return f"{'T' if self.shear else 'S'}_{subscript}_{self.tag}"


AXIAL = Component("zd", "axial", False)
BENDING = Component("b", "bending", False)
TORSION = Component("t", "torsion", True)
TRANSVERSE = Component("s", "shear", True)
COMPONENTS = (AXIAL, BENDING, TORSION, TRANSVERSE)


def _factor(name: str, unit: str = "", *, positive: bool = True) -> Symbol:
    return Symbol(unit, f"FKM 2020, {name}", positive=positive)


def _result(name: str, unit: str = "") -> Symbol:
    return Symbol(unit, f"FKM 2020, {name}", result=True)


def _of_component(c: Component) -> dict[str, Symbol]:
    tag, name = c.tag, c.name
    return {
        f"K_t_{tag}": _factor(f"stress concentration factor, {name}"),
        f"K_f_{tag}": _factor(f"fatigue notch factor, {name}"),
        f"K_WK_{tag}": _factor(f"design factor, {name}"),
        c.stress("WK"): _factor(f"component fatigue limit, fully reversed, {name}", "MPa"),
        c.stress("a"): _result(f"amplitude of the highest step, {name}", "MPa"),
        c.stress("mv"): _result(f"equivalent mean stress of that step, {name}", "MPa"),
        f"K_AK_{tag}": _factor(f"mean stress factor of that step, {name}"),
        c.stress("AK"): _result(f"component fatigue limit at that mean stress, {name}", "MPa"),
        f"N_{tag}": _result(f"cycles in the life, {name}"),
        f"A_ele_{tag}": _factor(f"distance of life curve and S-N curve, elementary, {name}"),
        f"A_kon_{tag}": _factor(f"distance of life curve and S-N curve, consistent, {name}"),
        f"D_m_{tag}": _factor(f"effective damage sum, {name}"),
        f"K_BK_{tag}": _factor(f"variable amplitude factor, {name}"),
        c.stress("BK_max"): _factor(f"cap on the amplitude, 0.75 R_p n_pl K_AK, {name}", "MPa"),
        c.stress("BK"): _result(f"variable amplitude strength, {name}", "MPa"),
        f"K_p_{tag}": _factor(f"plastic shape factor, {name}"),
        f"R_p_max_{tag}": _factor(f"limit of plastic support, {name}", "MPa"),
        f"n_pl_{tag}": _factor(f"plastic support factor, {name}"),
        c.stress("max"): _result(f"nominal stress under the worst load, {name}", "MPa"),
        c.stress("SK"): _factor(f"static component strength, {name}", "MPa"),
        f"a_{tag}": _result(f"degree of utilisation, {name}"),
    }


def _of_kind(kind: str, name: str) -> dict[str, Symbol]:
    return {
        f"G_{kind}": _factor(f"related stress gradient of the notch, {name}", "1/mm"),
        f"n_{kind}_r": _factor(f"support factor of the notch, {name}"),
        f"n_{kind}_d": _factor(f"support factor of the diameter, {name}"),
        f"K_R_{kind}": _factor(f"roughness factor, {name}; 1 where a measured K_f holds it"),
        f"M_{kind}": _factor(f"mean stress sensitivity, {name}", positive=False),
        f"k_{kind}": _factor(f"exponent of the S-N curve, {name}"),
    }


_SYMBOLS = {
    "safety": _result("strength over stress, all stresses combined"),
    "d": _result("diameter of the nominal stresses", "mm"),
    "d_i": _result("bore", "mm"),
    "D": _result("larger diameter at the notch", "mm"),
    "r": _result("notch radius", "mm"),
    "Rz": _result("roughness", "µm"),
    "T": _result("temperature; by default the lubricant's, or 20 °C", "°C"),
    "d_eff": _factor("diameter at heat treatment; by default the section's, or the bar's", "mm"),
    "d_eff_N": _factor("diameter up to which the standard strengths hold", "mm"),
    "R_m_N": _factor("standard tensile strength", "MPa"),
    "R_p_N": _factor("standard yield strength", "MPa"),
    "a_d_m": _factor("constant of K_d_m", positive=False),
    "a_d_p": _factor("constant of K_d_p", positive=False),
    "K_d_m": _factor("technological size factor of the tensile strength"),
    "K_d_p": _factor("technological size factor of the yield strength"),
    "R_m": _factor("tensile strength in the component", "MPa"),
    "R_p": _factor("yield strength in the component", "MPa"),
    "f_W_sigma": _factor("fatigue strength factor"),
    "sigma_W_zd": _factor("material fatigue limit, fully reversed axial stress", "MPa"),
    "tau_W_s": _factor("material fatigue limit, fully reversed shear stress", "MPa"),
    "beta_sigma": Symbol("", "DIN 743-2, notch factor of the hub seat, normal stress"),
    "beta_tau": Symbol("", "DIN 743-2, notch factor of the hub seat, shear stress"),
    "K_f_sigma_p": _factor("notch factor of the splined specimen, normal stress"),
    "K_f_tau_p": _factor("notch factor of the splined specimen, shear stress"),
    "K_f": _factor("fatigue notch factor, given for all four stresses"),
    "K_V": _factor("surface treatment factor"),
    "K_S": _factor("coating factor"),
    "N_D": _factor("cycles at the knee of the S-N curve"),
    "D_m": _factor("effective damage sum, given for all four stresses"),
    "f_R": _factor("hardening factor, (1 + R_m / R_p) / 2"),
    "q": _factor("share of the normal stress hypothesis; 0 is von Mises", positive=False),
    "K_T_D": _factor("temperature factor of the fatigue limit"),
    "K_T_m": _factor("temperature factor of the tensile strength"),
    "K_T_p": _factor("temperature factor of the yield strength"),
    "R_m_Tt": _factor("creep strength of the component, at its temperature and life", "MPa"),
    "R_p_Tt": _factor("1 % creep limit of the component, at its temperature and life", "MPa"),
    "f_T": _result("effect of temperature, on the safety since the project sets the requirement"),
    "j_S": _factor("load factor; 1 for loads that are on the safe side"),
    "j_F": _factor("material safety factor for fatigue"),
    "j_D": _factor("total safety factor for fatigue, j_S j_F / K_T_D"),
    "j_m": _factor("safety factor against the tensile strength"),
    "j_p": _factor("safety factor against the yield strength"),
    "j_mt": _factor("safety factor against the creep strength"),
    "j_pt": _factor("safety factor against the creep limit"),
    "j_ges": _factor("total static safety factor, referred to R_p"),
    "a_W1": _result("combined utilisation at W1, where bending is largest"),
    "a_W2": _result("combined utilisation at W2, where transverse shear is largest"),
    "a_v": _result("combined utilisation, the larger of W1 and W2"),
    **_of_kind("sigma", "normal stress"),
    **_of_kind("tau", "shear stress"),
    **{name: symbol for c in COMPONENTS for name, symbol in _of_component(c).items()},
    "K_f_s": Symbol("", "own estimate: torsion's notch factor on the peak of the transverse shear"),
}

# The symbols that play each part, by which methods are compared and build on each other
_PARTS = {
    "material": "R_m R_p sigma_W_zd tau_W_s",
    "size": "K_d_m K_d_p",
    "stress concentration": "K_t_zd K_t_b K_t_t K_t_s",
    "support": "n_sigma_r n_sigma_d n_tau_r n_tau_d",
    "notch": "K_f K_f_zd K_f_b K_f_t K_f_s",
    "surface": "K_R_sigma K_R_tau K_V K_S",
    "design factor": "K_WK_zd K_WK_b K_WK_t K_WK_s",
    "fatigue limit": "S_WK_zd S_WK_b T_WK_t T_WK_s",
    "fatigue strength": "S_BK_zd S_BK_b T_BK_t T_BK_s",
    "plastic support": "n_pl_zd n_pl_b n_pl_t n_pl_s",
    "static strength": "S_SK_zd S_SK_b T_SK_t T_SK_s",
    "stress": "S_a_zd S_a_b T_a_t T_a_s S_max_zd S_max_b T_max_t T_max_s",
    "utilisation": "a_zd a_b a_t a_s",
    "mean stress": "K_AK_zd K_AK_b K_AK_t K_AK_s",
    "life": "K_BK_zd K_BK_b K_BK_t K_BK_s",
    "temperature": "K_T_D K_T_m K_T_p",
}
_ROLES = {symbol: role for role, symbols in _PARTS.items() for symbol in symbols.split()}
# What a given value cannot go beyond, on the side where it would flatter. The limits are our own.
_BOUNDS = {
    (1, math.inf): "K_t_zd K_t_b K_t_t K_t_s j_S j_F j_D j_m j_p j_mt j_pt j_ges",
    (0.8, math.inf): "K_f K_f_zd K_f_b K_f_t K_f_s beta_sigma beta_tau",
    (0, 1): "K_S K_T_D K_T_m K_T_p",
    (0, 1.1): "K_d_m K_d_p K_R_sigma K_R_tau",
    (0, 2): "D_m D_m_zd D_m_b D_m_t D_m_s",
    (0, 3.5): "K_V",
}
_LIMITS = {symbol: limits for limits, symbols in _BOUNDS.items() for symbol in symbols.split()}
SYMBOLS = {
    name: attrs.evolve(
        s, role=_ROLES.get(name, ""), equation=EQUATIONS.get(name, ""), limits=_LIMITS.get(name)
    )
    for name, s in _SYMBOLS.items()
}

SETTINGS = {
    "spectra": Setting("separate", choices=("separate", "type-b")),
    "miner": Setting("elementary", choices=("elementary", "consistent")),
    "overload_case": Setting("F2", choices=("F1", "F2")),
    "consequences": Setting("severe", choices=("severe", "medium", "low")),
    "inspection": Setting(False),
    "peak_probability": Setting("high", choices=("high", "low")),
    "plastic_support": Setting("flat", choices=("flat", "notch", "none")),
    "steel_group": Setting(
        choices=(
            "structural",
            "fine-grain",
            "normalised",
            "quenched-tempered",
            "case-hardening",
            "nitriding",
            "large-forging",
            "stainless",
        )
    ),
}
