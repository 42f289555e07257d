"""What the method traces, and what a project may set under options.lowcycle."""

import math

import attrs

from drivelife.plugin import Setting, Symbol

from ._equations import EQUATIONS

MODE = "crack-initiation"
_PAPER = "Li, Pan and Wang"
_ELEMENTS = "finite elements"


def _result(unit: str, source: str) -> Symbol:
    return Symbol(unit, source, result=True)


_SYMBOLS = {
    "F_bn": _result("N", "nominal force along the line of action"),
    "b": Symbol("mm", "face width, up to one module beyond each side of the mate"),
    "K_A": Symbol("", "application factor"),
    "K_gamma": Symbol("", "load sharing among planets"),
    "K_V": Symbol("", "dynamic factor"),
    "K_Fbeta": Symbol("", "load distribution over the face width"),
    "K_Falpha": Symbol("", "load distribution among the teeth, from their errors"),
    "eps_alpha": _result("", "contact ratio of the involutes as cut"),
    "r_A": _result("mm", "start of contact, near the root"),
    "r_B": _result("mm", "inner point of single contact"),
    "r_C": _result("mm", "outer point of single contact"),
    "r_D": _result("mm", "end of contact, near the tip"),
    "sigma_root": _result("MPa", f"{_ELEMENTS}: elastic, the whole load at C, no load factors"),
    "sigma_peak": _result("MPa", f"{_ELEMENTS}: the fillet's largest, elastic, with load factors"),
    "E": Symbol("MPa", "Young's modulus"),
    "nu": Symbol("", "Poisson's ratio"),
    "G": Symbol("MPa", "shear modulus"),
    "sigma_f": Symbol("MPa", "axial fatigue strength coefficient"),
    "eps_f": Symbol("", "axial fatigue ductility coefficient"),
    "tau_f": Symbol("MPa", "shear fatigue strength coefficient (sigma_f / √3)"),
    "gamma_f": Symbol("", "shear fatigue ductility coefficient (√3 eps_f)"),
    "b_0": Symbol("", "fatigue strength exponent", positive=False),
    "c_0": Symbol("", "fatigue ductility exponent", positive=False),
    "sigma_y": Symbol("MPa", "yield strength (if computed, the cyclic one)"),
    "k": Symbol("", "weight of the normal stress, Fatemi and Socie", positive=False),
    "K_prime": Symbol("MPa", "cyclic strength coefficient, for Neuber's rule"),
    "n_prime": Symbol("", "cyclic strain hardening exponent"),
    "w_reversal": Symbol("", "weight of the other flank's stress, from the fully reversed cycle"),
    "w_compression": Symbol("", "weight of a load on the other flank alone"),
    "r_crit": _result("mm", "radius of the fillet's point with the largest P_FS"),
    "sigma_max": _result("MPa", "largest elastic stress at the critical point"),
    "sigma_min": _result("MPa", "smallest elastic stress at the critical point"),
    "phi": _result("deg", f"{_PAPER}: the critical plane's normal, from x towards the tip"),
    "plane_angle": _result("deg", "between the critical plane and the fillet's surface"),
    "gamma_a": _result("", "shear strain amplitude on the critical plane"),
    "sigma_n_max": _result("MPa", "largest normal stress on the critical plane"),
    "P_FS": _result("", "Fatemi and Socie's parameter"),
    "N_i": _result("", "cycles to a crack under this bin's load alone"),
}

# The symbols that play each part, by which methods are compared and build on each other
_PARTS = {
    "application": "K_A",
    "sharing among planets": "K_gamma",
    "dynamics": "K_V",
    "load distribution": "K_Fbeta K_Falpha",
}
_ROLES = {symbol: role for role, symbols in _PARTS.items() for symbol in symbols.split()}
# What a given value cannot go beyond, on the side where it would flatter. The limits are our own.
_BOUNDS = {
    (1, math.inf): "K_A K_gamma K_V K_Fbeta K_Falpha",
}
_LIMITS = {symbol: limits for limits, symbols in _BOUNDS.items() for symbol in symbols.split()}
SYMBOLS = {
    name: attrs.evolve(
        s, role=_ROLES.get(name, ""), equation=EQUATIONS.get(name, ""), limits=_LIMITS.get(name)
    )
    for name, s in _SYMBOLS.items()
}

SETTINGS = {
    "load_model": Setting("moving", choices=("moving", "single")),
    "plane": Setting("stress", choices=("stress", "strain")),
    "refinement": Setting(1.0),
}
